using System.Diagnostics;
using System.Threading.Channels;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Tui.Timeline;

/// <summary>The outcome of one check, as the timeline lists it.</summary>
internal sealed record CheckLine(bool Passed, string Text);

/// <summary>
/// One transfer as the screen knows it, running or finished. The engine's thread writes and the screen's thread reads, so
/// every property holds a value that is replaced whole.
/// </summary>
internal sealed class LiveTransfer : TransferObserver, IDisposable
{
    private readonly CancellationTokenSource _cancel = new();
    private readonly Channel<string> _messages = Channel.CreateUnbounded<string>();
    private TaskCompletionSource<Request?>? _decision;
    private long _origin = Stopwatch.GetTimestamp();
    private volatile bool _disposed;

    public LiveTransfer(Request request)
    {
        Source = Request = request;
        Options = new() { Observer = this, Capture = true, Gate = PauseAsync, Messages = _messages.Reader };
    }

    /// <summary>Raised on any thread, and very often while bytes flow.</summary>
    public event Action? Changed;

    /// <summary>The request as it was composed, before variables and inherited settings.</summary>
    public Request Source { get; }

    public Request Request { get; private set; }

    /// <summary>What the engine needs in order to report here.</summary>
    public TransferOptions Options { get; private set; }

    public CancellationToken Token => _cancel.Token;

    /// <summary>Whether to pause before each follow-up. Switching it off lets a paused transfer go on.</summary>
    public bool Stepping
    {
        get;
        set
        {
            field = value;
            if (!value)
            {
                Continue();
            }
        }
    }

    public ValueList<Hop> Hops { get; private set; }

    /// <summary>The hop that the user picked. Null stays with the newest.</summary>
    public Hop? Chosen { get; set; }

    public Hop? Selected => Chosen ?? (Hops is [.., var last] ? last : null);
    public bool IsRunning { get; private set; } = true;

    /// <summary>The retry whose wait is counting down.</summary>
    public RetryNotice? Retry { get; private set; }

    /// <summary>The follow-up that step mode holds back.</summary>
    public PendingStep? Pending { get; private set; }

    public TransferError? Error { get; private set; }
    public bool Stopped { get; private set; }
    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    /// <summary>The values of secret variables, which are masked wherever they turn up.</summary>
    public IReadOnlyCollection<string> SecretValues { get; set; } = [];

    public IReadOnlyList<CheckLine> Checks
    {
        get;
        set
        {
            field = value;
            Changed?.Invoke();
        }
    } = [];

    /// <summary>Something that the user must do for the transfer to go on, such as entering a device code.</summary>
    public string? Notice
    {
        get;
        set
        {
            field = value;
            Changed?.Invoke();
        }
    }

    /// <summary>The present on the clock of <see cref="HopTimes"/>. It stands still while paused and once finished.</summary>
    public TimeSpan Now => IsRunning && Pending is null
        ? Stopwatch.GetElapsedTime(_origin)
        : Hops is [.., var last] ? last.Times.End ?? last.Times.Start : default;

    /// <summary>A transfer that carries on from this one's last hop, and takes over its hops.</summary>
    public LiveTransfer Resume(PendingStep step)
    {
        var next = new LiveTransfer(Source) { Hops = Hops, SecretValues = SecretValues, Stepping = Stepping };
        next.Options = next.Options with { EarlierHops = Hops, Resumes = step };
        next.SetClock(Now);
        Hops = [];
        return next;
    }

    /// <param name="sent">The request with its variables and inherited settings filled in.</param>
    public void Finish(TransferResult result, Request? sent = null)
    {
        Request = sent ?? Request;
        (Hops, Error, Stopped) = ([.. result.Hops], result.Error, result.Stopped);
        Findings = Diagnoser.Examine(Request, result.Hops, result.Error);
        End();
    }

    /// <summary>Ends a transfer that could not be sent, as when a variable is not set.</summary>
    public void Fail(string message)
    {
        Error = new(ErrorCode.BadUsage, message);
        Findings = [new(FindingKind.Failure, Severity.Error, Hops.Count, message)];
        End();
    }

    public void Cancel() => _cancel.Cancel();

    /// <summary>Lets the pending request go, or an edited one in its place.</summary>
    public void Continue(Request? edited = null)
    {
        if (Pending is { } step)
        {
            _decision?.TrySetResult(edited ?? step.Request);
        }
    }

    public void Stop() => _decision?.TrySetResult(null);

    public void SendMessage(string text) => _messages.Writer.TryWrite(text);

    public void EndConversation() => _messages.Writer.TryComplete();

    public override void OnHopStarted(Hop hop)
    {
        SetClock(hop.Times.Start);
        Retry = null;
        Hops = Hops.Add(hop);
        Changed?.Invoke();
    }

    public override void OnHopChanged(Hop hop) => Changed?.Invoke();

    public override void OnHopEnded(Hop hop) => Changed?.Invoke();

    public override void OnOutput(Hop hop, ReadOnlySpan<byte> bytes) => Changed?.Invoke();

    public override void OnRetry(RetryNotice notice)
    {
        SetClock(notice.Start);
        Retry = notice;
        Changed?.Invoke();
    }

    /// <summary>Cancels the transfer and frees its bytes.</summary>
    public void Dispose()
    {
        _disposed = true;
        Cancel();
        FreeCaptures();
    }

    private void SetClock(TimeSpan now) => _origin = Stopwatch.GetTimestamp() - (long)(now.TotalSeconds * Stopwatch.Frequency);

    private void End()
    {
        (Retry, Pending, IsRunning) = (null, null, false);
        Notice = null;
        if (_disposed)
        {
            FreeCaptures();
        }
    }

    private void FreeCaptures()
    {
        foreach (var hop in Hops)
        {
            hop.Capture?.Dispose();
        }
    }

    private async Task<Request?> PauseAsync(PendingStep step, CancellationToken token)
    {
        if (!Stepping)
        {
            return step.Request;
        }

        _decision = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Pending = step;
        Changed?.Invoke();
        try
        {
            return await _decision.Task.WaitAsync(token).ConfigureAwait(false);
        }
        finally
        {
            SetClock(Now);
            Pending = null;
            Changed?.Invoke();
        }
    }
}
