using System.Runtime.InteropServices;
using System.Text;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Replay.OAuth;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;
using Workbench.Storage.Formats.Har;

namespace Workbench.App.Cli.Running;

/// <summary>One <c>workbench run</c>: it finds the baseline, replays, records and reports.</summary>
internal sealed class RunJob(RunArguments arguments, RunSource source, Store store)
{
    /// <summary>How much of a body a report or a baseline file gets.</summary>
    private const int ReportedBodyBytes = 1 << 20;

    private readonly TextReport _text = new(arguments.StandardOutputClaims > 0 ? TextWriter.Null : Console.Out, source.Plan.Select(planned => planned.Path))
    {
        Verbose = arguments.Verbose,
    };

    /// <summary>The redacted results, when the reports get others.</summary>
    private readonly SortedList<int, SendResult> _redacted = [];

    private RunRecorder? _recorder;

    private bool PinsInStore => arguments is { Pin: true, BaselineFile: null };
    private bool NeedsBodies => arguments.Compare || arguments.HarFile is not null || (arguments.Pin && !PinsInStore);
    private int BodyLimit => source.IsFile ? ReportedBodyBytes : Math.Max(ReportedBodyBytes, store.Settings.HistoryBodyBytes);

    public int Execute()
    {
        using var baseline = Prepare();
        using var interruption = new CancellationTokenSource();
        using var run = Replay(interruption) with { ItemId = source.ItemId };
        using var redacted = arguments.WithSecrets ? run with { Results = [.. _redacted.Values] } : run;
        var comparison = baseline is null ? null : RunComparison.Of(baseline, redacted, arguments.Ignored);
        RunSummary? recorded = null;
        Record(() => recorded = _recorder?.Finish(run));

        Report(run, comparison, recorded?.Id);
        if (arguments.Pin)
        {
            Pin(redacted, recorded);
        }

        return interruption.IsCancellationRequested ? ExitCode.Interrupted
            : run.Passed && comparison?.HasDrift != true ? ExitCode.Success
            : ExitCode.Failed;
    }

    /// <summary>Whatever is wrong with the arguments shows before the first request is sent. Returns the baseline.</summary>
    private Run? Prepare()
    {
        if (source.IsFile && arguments is { BaselineFile: null } and ({ Pin: true } or { Compare: true }))
        {
            throw new UsageException("a run of a file does not use the store, so name a file for its baseline with --baseline FILE.");
        }

        foreach (var path in new[] { arguments.JUnitFile, arguments.HarFile, arguments.Pin ? arguments.BaselineFile : null }.OfType<string>())
        {
            NamedFile.CheckWritable(path);
        }

        if (!source.IsFile && (PinsInStore || (!arguments.NoHistory && store.History.IsOn)))
        {
            _recorder = store.History.Begin(source.Title, source.ItemId, source.Environment?.Name);
        }

        return !arguments.Compare ? null
            : arguments.BaselineFile is { } file ? NamedFile.Read(file, BaselineFile.Read)
            : store.History.Baseline(source.Title, source.ItemId, source.Environment?.Name) is { } pinned ? store.History.Load(pinned.Id)
            : throw new UsageException($"'{source.Title}' has no baseline to compare with. Run it with --pin first.");
    }

    /// <summary>The first Ctrl+C or SIGTERM cancels, so that the reports still get written. A second one ends the process.</summary>
    private Run Replay(CancellationTokenSource interruption)
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
        using var session = new TransferSession { Blocking = arguments.Parallel == 1 };
        var cookies = source.JarId is null ? [] : store.Environments.LoadJar(source.JarId);
        var sender = CreateSender(session, new(cookies));
        var runner = new Runner(sender) { Parallel = arguments.Parallel, FailFast = arguments.FailFast, Finished = Keep };
        var run = runner.RunAsync(source.Title, WithTimeLimit(source.Plan), interruption.Token).GetAwaiter().GetResult();
        if (source.JarId is not null)
        {
            Record(() => store.Environments.UpdateJar(source.JarId, cookies, sender.Cookies!.Snapshot()));
        }

        return run;

        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }
    }

    private Sender CreateSender(TransferSession session, CookieJar cookies)
    {
        return new(session)
        {
            Environment = source.Environment,
            Overrides = [.. arguments.FileVariables, .. arguments.Variables],
            ProcessVariables = new(
                name => arguments.FileVariables.LastOrDefault(variable => variable.Name == name)?.Value ?? session.GetVariable(name), source.DotEnvPath),
            Cookies = cookies,
            ShowDeviceCode = ShowDeviceCode,
        };

        static void ShowDeviceCode(DevicePrompt prompt) => Complaint.Write($"to sign in, open {prompt.Url} and enter the code {prompt.Code}");
    }

    private IReadOnlyList<PlannedRequest> WithTimeLimit(IReadOnlyList<PlannedRequest> plan) => arguments.MaxSeconds is null ? plan :
    [
        .. plan.Select(planned =>
        {
            var root = planned.Folders[0];
            var defaults = root.Defaults ?? new Request { Url = "" };
            var limits = defaults.Limits with { MaxSeconds = defaults.Limits.MaxSeconds ?? arguments.MaxSeconds };
            return planned with { Folders = planned.Folders.SetItem(0, root with { Defaults = defaults with { Limits = limits } }) };
        }),
    ];

    /// <summary>Bodies are let go as soon as nothing needs them, so memory does not grow with the size of the responses.</summary>
    private SendResult Keep(int index, SendResult result)
    {
        var redacted = Redaction.Of(result, BodyLimit);
        Record(() => _recorder?.Add(index, redacted));
        var shown = arguments.WithSecrets ? result : redacted;
        _text.Write(shown);
        if (arguments.WithSecrets)
        {
            _redacted[index] = redacted;
        }

        foreach (var copy in new[] { result, redacted }.Where(copy => !NeedsBodies || (!copy.IsRedacted && !arguments.WithSecrets)))
        {
            copy.Dispose();
        }

        return shown;
    }

    /// <summary>A store that cannot be written costs the history, but not the run or its verdict.</summary>
    private void Record(Action write)
    {
        try
        {
            write();
        }
        catch (StoreException error)
        {
            _recorder = null;
            Complaint.Write($"this run is not recorded: {error.Message}");
        }
    }

    private void Report(Run run, RunComparison? comparison, long? runId)
    {
        _text.Finish(run, comparison);
        if (source.OtherEnvironments is [_, ..] names && run.Results.Any(result => result.Unset.Count > 0))
        {
            Complaint.Write($"no environment was chosen. Pass --env with one of: {string.Join(", ", names)}.");
        }

        if (arguments.Json)
        {
            JsonOutput.Print(json => JsonReport.Write(json, run, comparison, runId));
        }

        if (arguments.JUnitFile is { } junit)
        {
            NamedFile.Write(junit, output => JUnitReport.Write(output, run, comparison));
        }

        if (arguments.HarFile is { } har)
        {
            NamedFile.Write(har, output => output.Write(Encoding.UTF8.GetBytes(HarWriter.Write(run, arguments.WithSecrets))));
        }
    }

    private void Pin(Run run, RunSummary? recorded)
    {
        if (!run.Passed)
        {
            Complaint.Write("the run did not pass, so the baseline stays as it was.");
            return;
        }

        if (arguments.BaselineFile is { } file)
        {
            NamedFile.Write(file, output => BaselineFile.Write(output, run, ReportedBodyBytes));
        }
        else
        {
            store.History.Pin(recorded?.Id ?? throw new UsageException("the run could not be recorded, so it is not pinned."));
        }

        _text.Note($"Pinned as the baseline{(arguments.BaselineFile is null ? "" : $" in {arguments.BaselineFile}")}.");
    }
}
