using System.Diagnostics;
using System.Threading.Channels;
using Workbench.App.Cli.Curl.Progress;
using Workbench.App.Cli.Curl.Reports;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Curl;
using Workbench.Engine.Curl.Options;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl;

/// <summary>Runs the transfers of one command, in turn or with -Z at once, and works out its exit code.</summary>
internal sealed class CommandRun : IDisposable
{
    private const int DefaultParallel = 50;
    private const int MostParallel = 300;

    private readonly CurlCommand _command;
    private readonly TransferSession _session;
    private readonly List<OperationRun> _operations = [];
    private readonly bool _isParallel;
    private readonly bool _failsEarly;

    /// <param name="onFinished">Gets each result, and takes the place of progress, -v, -w and the error lines.</param>
    public CommandRun(CurlCommand command, CurlConsole console, Action<Request, TransferResult>? onFinished = null)
    {
        var globals = command.Globals;
        (_command, Console, OnFinished) = (command, console, onFinished);
        (_isParallel, _failsEarly) = (globals.Has("parallel"), globals.Has("fail-early"));
        (console.IsSilent, console.ShowsErrors) = (globals.Has("silent"), globals.Has("show-error"));
        _session = new() { Blocking = !_isParallel, StandardOutput = () => console.Output, Warn = console.Warn };
        if (onFinished is null)
        {
            Trace = TraceWriter.For(globals, console);
            Progress = ProgressDisplay.For(globals, console);
        }
    }

    public CurlConsole Console { get; }
    public TraceWriter? Trace { get; }
    public ProgressDisplay? Progress { get; }
    public Action<Request, TransferResult>? OnFinished { get; }

    /// <exception cref="CurlUsageException">A part of the command turned out unusable when its turn came.</exception>
    public ErrorCode Execute(CancellationToken token = default)
    {
        _operations.AddRange(Passwords.Complete(_command.Operations).Select(operation => new OperationRun(operation, Console)));
        if (_command.Operations.Any(operation => operation.Settings.Network.Resolve.Count > 0))
        {
            DnsCache.Of(_session).SharesEntries = true;
        }

        return _isParallel ? RunAtOnceAsync(token).GetAwaiter().GetResult() : RunInTurn(token);
    }

    public void Dispose()
    {
        Progress?.Dispose();
        _session.Dispose();
        _operations.ForEach(operation => operation.Dispose());
        Trace?.Dispose();
    }

    private IEnumerable<TransferRun> Transfers()
    {
        var number = 0L;
        foreach (var operation in _operations)
        {
            foreach (var transfer in operation.Transfers())
            {
                yield return new(this, operation, transfer, number++);
            }

            if (!_isParallel)
            {
                operation.Dispose();
            }
        }
    }

    private bool Ends(TransferRun transfer, ErrorCode code) =>
        code is ErrorCode.BadUsage or ErrorCode.BadArgument or ErrorCode.Cancelled
        || (code != ErrorCode.None && (_failsEarly || !transfer.WasStarted));

    /// <summary>The last transfer decides the exit code.</summary>
    private ErrorCode RunInTurn(CancellationToken token)
    {
        var interval = _command.Globals.ValueOf("rate") is { } rate ? OptionValue.Interval(rate) : default;
        var (code, started) = (ErrorCode.None, 0L);
        foreach (var transfer in Transfers())
        {
            if (started != 0 && interval - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } wait)
            {
                token.WaitHandle.WaitOne(wait);
            }

            started = Stopwatch.GetTimestamp();
            code = transfer.Finish(transfer.StartAsync(_session, token).GetAwaiter().GetResult());
            if (Ends(transfer, code))
            {
                break;
            }
        }

        return code;
    }

    /// <summary>The last failure decides the exit code. Results are handled one at a time, so that reports never mix.</summary>
    private async Task<ErrorCode> RunAtOnceAsync(CancellationToken token)
    {
        var asked = OptionValue.Count(_command.Globals.ValueOf("parallel-max") ?? "0");
        var most = asked == 0 ? DefaultParallel : Math.Min(asked, MostParallel);
        var ended = Channel.CreateUnbounded<(TransferRun, Task<TransferResult>)>(new() { SingleReader = true });
        using var abort = CancellationTokenSource.CreateLinkedTokenSource(token);
        using var waiting = Transfers().GetEnumerator();
        var (code, running, stopped) = (ErrorCode.None, 0, false);
        while (true)
        {
            while (running < most && !stopped && StartNext())
            {
                running++;
            }

            if (running-- == 0)
            {
                return code;
            }

            var (transfer, task) = await ended.Reader.ReadAsync(CancellationToken.None);
            var own = transfer.Finish(await task);
            code = own == ErrorCode.None || (own == ErrorCode.Cancelled && code != ErrorCode.None) ? code : own;
            stopped |= Ends(transfer, own);
            if (stopped && _failsEarly)
            {
                await abort.CancelAsync();
            }
        }

        bool StartNext()
        {
            try
            {
                if (!waiting.MoveNext())
                {
                    return false;
                }
            }
            catch (CurlUsageException error)
            {
                // The transfers that are under way still get to finish.
                Console.Report(error);
                (code, stopped) = (error.Code, true);
                return false;
            }

            var transfer = waiting.Current;
            _ = Task.Run(() => transfer.StartAsync(_session, abort.Token), CancellationToken.None)
                .ContinueWith(task => ended.Writer.TryWrite((transfer, task)), TaskScheduler.Default);
            return true;
        }
    }
}
