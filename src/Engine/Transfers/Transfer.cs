using System.Net.Sockets;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Http;
using Workbench.Engine.Protocols;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>The outer loop: runs attempts until the retry policy has had enough, and turns every failure into a result.</summary>
internal sealed class Transfer(TransferContext context, CancellationToken cancellation)
{
    private readonly DateTimeOffset _startedAt = context.Session.Time.GetUtcNow() - context.Elapsed;
    private int _retries;
    private int _attemptStart;

    public async Task<TransferResult> RunAsync()
    {
        context.Chain = new(context, cancellation);
        var error = await AttemptAsync();
        while (NextRetry(error) is { } retry)
        {
            var failure = await WaitAsync(retry);
            if (failure is not null || context.Chain.Stopped)
            {
                error = failure ?? error;
                break;
            }

            _retries++;
            error = await AttemptAsync();
        }

        context.Session.Files.Save(context);
        return new()
        {
            Hops = context.Hops,
            Error = error,
            StartedAt = _startedAt,
            Duration = context.Elapsed,
            LastAttempt = _attemptStart,
            EffectiveUrl = context.Url?.ToString() ?? context.Request.Url,
            Status = context.Status,
            Redirects = context.Chain.Redirects,
            Retries = _retries,
            Stopped = context.Chain.Stopped,
            ConditionUnmet = context.ConditionUnmet,
            FileTime = context.FileTime,
            EntryPath = context.EntryPath,
        };
    }

    private static TransferError Cancelled() => new(ErrorCode.Cancelled, "Cancelled");

    private async Task<TransferError?> AttemptAsync()
    {
        (_attemptStart, context.Status) = (context.Hops.Count, 0);
        using var deadlines = new Deadlines(context, cancellation);
        context.Deadlines = deadlines;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            context.Chain.Restart();
            DnsCache.Load(context);
            deadlines.Resume();
            await ExchangeAsync();
            context.EndHop();
            return null;
        }
        catch (Exception failure)
            when (context.Token.IsCancellationRequested || failure is TransferException or IOException or SocketException)
        {
            return Fail(failure switch
            {
                _ when cancellation.IsCancellationRequested => Cancelled(),
                _ when deadlines.Expired is { } expired => expired,
                TransferException known => known.Error,
                _ when failure.Message.StartsWith("Send", StringComparison.Ordinal) => new(ErrorCode.SendFailed, failure.Message),
                _ => new(ErrorCode.ReceiveFailed, failure.Message),
            });
        }
    }

    private async Task ExchangeAsync()
    {
        if (HttpConversation.Speaks(context))
        {
            using var conversation = new HttpConversation(context);
            if (await conversation.RunAsync())
            {
                return;
            }
        }

        var scheme = context.Url.Scheme;
        var protocol = scheme == "file" ? new FileProtocol() : ProtocolTable.Find(scheme) ?? throw Schemes.Unsupported(scheme);
        await protocol.RunAsync(context);
    }

    /// <summary>
    /// A failure before anything was sent, such as a bad URL or a refused redirect, still needs a hop to show it.
    /// </summary>
    private TransferError Fail(TransferError error)
    {
        if (!context.HasOpenHop && (context.Hops.Count == _attemptStart || context.HasAnnouncement))
        {
            var url = context.Url?.Public ?? Secrets.MaskUrl(context.Request.Url);
            context.BeginHop(HopKind.Http, context.Request.EffectiveMethod(), url);
        }

        context.Hop.Error = error;
        context.Info(error.Message);
        context.EndHop();
        return error;
    }

    private RetryNotice? NextRetry(TransferError? error)
    {
        if (!context.Request.Retry.Enabled || context.Chain.Stopped || cancellation.IsCancellationRequested)
        {
            return null;
        }

        var outcome = new AttemptOutcome(context.Url?.Scheme, context.Status, context.Hop.Response?.Header("Retry-After"), error);
        var now = context.Session.Time.GetUtcNow();
        var (retry, refusal) = RetryPolicy.Decide(context.Request.Retry, outcome, _retries, context.Elapsed, now);
        if (refusal is not null)
        {
            context.Hop.Notes = context.Hop.Notes.Add(new(NoteKind.RetriesUsedUp, refusal));
        }

        return retry;
    }

    private async Task<TransferError?> WaitAsync(RetryNotice retry)
    {
        try
        {
            var changes = await context.Chain.ConfirmRetryAsync(retry.Reason);
            if (!context.Chain.Stopped)
            {
                context.Observer.OnRetry(retry);
                await Task.Delay(retry.Delay, context.Session.Time, cancellation);
                context.Announce(HopCause.Retry, retry.Reason, changes, retry.Delay);
            }

            return null;
        }
        catch (Exception failure) when (failure is OperationCanceledException or TransferException)
        {
            return (failure as TransferException)?.Error ?? Cancelled();
        }
    }
}
