using Workbench.App.Cli.Curl.Output;
using Workbench.App.Cli.Curl.Progress;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl;

/// <summary>
/// One transfer of a curl command. It hands each event to the output, the -D file, the trace and the progress display.
/// </summary>
internal sealed class TransferRun(CommandRun command, OperationRun operation, CurlTransfer transfer, long number)
    : TransferObserver
{
    /// <summary>As much of a body as diagnosis looks at.</summary>
    private const int SampleSize = 64 * 1024;

    private readonly CurlConsole _console = command.Console;
    private readonly BodyOutput _output = new(transfer.Request, command.Console);
    private readonly bool _showsHeaders = operation.ShowsHeaders;
    private TransferProgress? _progress;
    private Hop? _pastHeaders;
    private long _headerBytes;

    private Request Request { get; set; } = transfer.Request;

    /// <summary>False when it failed before the engine got it, which ends the whole command.</summary>
    public bool WasStarted { get; private set; }

    public override bool WantsTrace => command.Trace is not null;

    public Task<TransferResult> StartAsync(TransferSession session, CancellationToken token)
    {
        try
        {
            Request = _output.Prepare();
            CheckUpload();
        }
        catch (TransferException failure)
        {
            var hop = new Hop
            {
                Number = 1,
                Method = Request.EffectiveMethod(),
                Url = Secrets.MaskUrl(Request.Url),
                Error = failure.Error,
            };
            return Task.FromResult(new TransferResult { Hops = [hop], Error = failure.Error, EffectiveUrl = Request.Url });
        }

        WasStarted = true;
        _progress = command.Progress is { } display && !WouldMixWithProgress() ? display.Begin(Request.Content.ResumeFrom) : null;
        var options = new TransferOptions
        {
            Observer = this,
            StandardInput = Request.Body.Kind is BodyKind.None or BodyKind.Upload ? () => _console.Input : _console.ReplayInput,
            WantsFileTime = Request.CommandOptions.Has("remote-time"),
        };
        return session.RunAsync(Request, options, token);
    }

    public ErrorCode Finish(TransferResult result)
    {
        _progress?.End();
        var (bodyError, headerError) = (_output.Finish(result), FlushHeaders());
        result = result with { Error = bodyError ?? headerError };

        // The engine itself may have written a cookie jar or an ETag there.
        _console.Output.Print("");
        if (command.OnFinished is { } onFinished)
        {
            onFinished(Request, result);
        }
        else
        {
            if (result.Error is { } error && !_output.RefusedBinary)
            {
                _console.Report(error);
            }

            if (WasToldToWaitTooLong(result))
            {
                _console.Warn("The Retry-After: time would make this command line exceed the maximum allowed time for retries.");
            }

            operation.WriteOut?.Write(new(transfer, number, result, _output.Path, _headerBytes));
        }

        return result.Error?.Code ?? ErrorCode.None;
    }

    public override void OnHopStarted(Hop hop) => _progress?.Follow(hop);

    public override void OnHopChanged(Hop hop) => _progress?.Touch();

    public override void OnInfo(string text) => command.Trace!.Info(text);

    public override void OnWire(WireKind kind, ReadOnlySpan<byte> bytes) => command.Trace!.Wire(kind, bytes, _output.IsTerminal);

    public override void OnHeaderLine(Hop hop, ReadOnlySpan<byte> line)
    {
        // Neither trailers nor the description of a file count as headers received.
        var isFile = hop.Url.StartsWith("file:", StringComparison.Ordinal);
        _headerBytes += isFile || hop == _pastHeaders ? 0 : line.Length;
        _pastHeaders = line.Length <= 2 && hop is { Kind: HopKind.Http, Response.Status: >= 200 } ? hop : _pastHeaders;
        if (hop.Kind == HopKind.Tunnel && Request.CommandOptions.Has("suppress-connect-headers"))
        {
            return;
        }

        Dump(line, flush: line.Length <= 2);
        if (hop.Kind == HopKind.Http)
        {
            _output.LookForName(line);
        }

        // The replies of FTP and the mail protocols count as headers for -D alone.
        if (_showsHeaders && (hop.Kind != HopKind.Step || isFile))
        {
            _output.WriteHeader(line);
        }
    }

    public override void OnOutput(Hop hop, ReadOnlySpan<byte> bytes)
    {
        _output.WriteBody(bytes, isLive: hop.Kind == HopKind.Step || hop.Status == 101 || IsEventStream(hop));
        if (command.OnFinished is not null && hop.Capture is null)
        {
            hop.Capture = new();
            hop.Capture.Body.Append(bytes[..Math.Min(bytes.Length, SampleSize)]);
        }
    }

    public override void OnRetry(RetryNotice notice)
    {
        _progress?.EndAttempt();
        _headerBytes = 0;
        if (command.OnFinished is null)
        {
            if (notice.Error is { } error)
            {
                _console.Report(error);
            }

            var seconds = (long)notice.Delay.TotalSeconds;
            _console.Warn($"Problem {notice.Problem}. Will retry in {seconds} seconds. {notice.Left} retries left.");
        }

        _output.Rewind();
    }

    private static bool IsEventStream(Hop hop) => hop.BodyBytesExpected is null
        && hop.Response?.Header("Content-Type")?.StartsWith("text/event-stream", StringComparison.OrdinalIgnoreCase) == true;

    private bool WasToldToWaitTooLong(TransferResult result) =>
        result.Retries < Request.Retry.Count
        && result.Last.Notes.Any(note => note.Kind == NoteKind.RetriesUsedUp)
        && result.Last.Response?.Header("Retry-After") is not null;

    /// <summary>An upload by any protocol but HTTP prints nothing, so its progress can show even on the terminal.</summary>
    private bool WouldMixWithProgress() =>
        _output.IsTerminal && (Request.Body.Kind != BodyKind.Upload || UrlParser.TryParse(Request.Url) is not { IsHttp: false });

    private void CheckUpload()
    {
        if (Request.Body is { Kind: BodyKind.Upload, Path: { } path and not "-" } && !Path.Exists(path))
        {
            _console.Say($"curl: Can't open '{path}'!");
            throw new TransferException(ErrorCode.ReadFailed, "Failed to open/read local data from file/application");
        }
    }

    private void Dump(ReadOnlySpan<byte> line, bool flush)
    {
        try
        {
            operation.HeaderFile?.Write(line);
            if (flush)
            {
                operation.HeaderFile?.Flush();
            }
        }
        catch (IOException)
        {
            throw new TransferException(ErrorCode.WriteFailed, "Failed writing header");
        }
    }

    private TransferError? FlushHeaders()
    {
        try
        {
            Dump([], flush: true);
            return null;
        }
        catch (TransferException failure)
        {
            return failure.Error;
        }
    }
}
