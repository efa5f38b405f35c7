using System.Runtime.InteropServices;
using Workbench.App.Posix;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;
using Workbench.Storage.Formats.Har;

namespace Workbench.App.Cli.Running;

/// <summary>One <c>workbench run</c>: it finds the baseline, replays, records and reports.</summary>
internal sealed class RunJob(RunArguments arguments, RunSource source, Store store)
{
    private readonly TextReport _text = new(
        arguments.StandardOutputClaims > 0 ? TextWriter.Null : new StreamWriter(Console.OpenStandardOutput(), bufferSize: 8192),
        source.Plan.Select(planned => planned.Path))
    {
        Verbose = arguments.Verbose,
    };

    public int Execute()
    {
        using var baseline = Prepare();
        using var interruption = new CancellationTokenSource();
        using var keeper = new ResultKeeper(arguments, _text, BeginRecording(), BodyLimit());
        var (run, redacted, recorded) = keeper.Finish(Replay(keeper, interruption) with { ItemId = source.ItemId });
        var comparison = baseline is null ? null : RunComparison.Of(baseline, redacted, arguments.Ignored);

        Report(run, comparison, recorded?.Id);
        if (arguments.Pin)
        {
            Pin(redacted, recorded);
        }

        return interruption.IsCancellationRequested ? ExitCode.Interrupted
            : run.Passed && comparison?.HasDrift != true ? ExitCode.Success
            : ExitCode.Failed;
    }

    /// <summary>Reports get as much of a body as history does, and never less than its default.</summary>
    private int BodyLimit() => Math.Max(new Settings().HistoryBodyBytes, source.IsFile ? 0 : store.Settings.HistoryBodyBytes);

    private RunRecorder? BeginRecording() =>
        !source.IsFile && (arguments is { Pin: true, BaselineFile: null } || (!arguments.NoHistory && store.History.IsOn))
            ? store.History.Begin(source.Title, source.ItemId, source.Environment?.Name)
            : null;

    /// <summary>Whatever is wrong with the arguments shows before the first request is sent. Returns the baseline.</summary>
    private Run? Prepare()
    {
        if (source.IsFile && arguments is { BaselineFile: null } and ({ Pin: true } or { Compare: true }))
        {
            throw new UsageException(
                "a run of a file does not use the store, so name a file for its baseline with --baseline FILE.");
        }

        string?[] outputs = [arguments.JUnitFile, arguments.HarFile, arguments.Pin ? arguments.BaselineFile : null];
        foreach (var path in outputs.OfType<string>())
        {
            NamedFile.CheckWritable(path);
        }

        return !arguments.Compare ? null
            : arguments.BaselineFile is { } file ? NamedFile.Read(file, BaselineFile.Read)
            : PinnedBaseline();
    }

    private Run PinnedBaseline() => store.History.Baseline(source.Title, source.ItemId, source.Environment?.Name) is { } pinned
        ? store.History.Load(pinned.Id, new BodyShelf())
        : throw new UsageException($"'{source.Title}' has no baseline to compare with. Run it with --pin first.");

    /// <summary>
    /// The first Ctrl+C or SIGTERM cancels, so that the reports still get written. A second one ends the process.
    /// </summary>
    private Run Replay(ResultKeeper keeper, CancellationTokenSource interruption)
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
        using var session = new TransferSession { Blocking = arguments.Parallel == 1, Warn = Complaint.Write };
        var cookies = source.JarId is null ? [] : store.Environments.LoadJar(source.JarId);
        var sender = CreateSender(session, new(cookies));
        var runner = new Runner(sender) { Parallel = arguments.Parallel, FailFast = arguments.FailFast, Finished = keeper.Add };
        var run = runner.RunAsync(source.Title, [.. source.Plan.Select(WithTimeLimit)], interruption.Token)
            .GetAwaiter().GetResult();
        SaveCookies(cookies, sender.Cookies!.Snapshot());
        return run;

        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }
    }

    private void SaveCookies(IReadOnlyList<Cookie> before, IReadOnlyList<Cookie> after)
    {
        try
        {
            if (source.JarId is not null)
            {
                store.Environments.UpdateJar(source.JarId, before, after);
            }
        }
        catch (StoreException error)
        {
            Complaint.Write($"the cookies of this run are not saved: {error.Message}");
        }
    }

    private Sender CreateSender(TransferSession session, CookieJar cookies)
    {
        var passwords = new Dictionary<string, string>();
        return new(session)
        {
            Environment = source.Environment,
            Overrides = [.. arguments.FileVariables, .. arguments.Variables],
            ProcessVariables = new(name => FromEnvFiles(name) ?? session.GetVariable(name), source.DotEnvPath),
            Cookies = cookies,
            ShowDeviceCode = prompt => Complaint.Write($"to sign in, open {prompt.Url} and enter the code {prompt.Code}"),
            AskPassword = (prompt, _) => Task.FromResult(Console.IsInputRedirected ? null : AskOnce(prompt)),
        };

        string? FromEnvFiles(string name) => arguments.FileVariables.LastOrDefault(variable => variable.Name == name)?.Value;

        string AskOnce(string prompt)
        {
            lock (passwords)
            {
                return passwords.GetValueOrDefault(prompt)
                    ?? (passwords[prompt] = PasswordPrompt.Ask($"{Printable.Of(prompt)}: "));
            }
        }
    }

    /// <summary>The limit becomes a default of the collection, so that any nearer one wins.</summary>
    private PlannedRequest WithTimeLimit(PlannedRequest planned)
    {
        if (arguments.MaxSeconds is null || planned.Folders[0].Defaults?.Limits.MaxSeconds is not null)
        {
            return planned;
        }


        var defaults = planned.Folders[0].Defaults ?? new Request { Url = "" };
        var limited = defaults with { Limits = defaults.Limits with { MaxSeconds = arguments.MaxSeconds } };
        return planned with { Folders = planned.Folders.SetItem(0, planned.Folders[0] with { Defaults = limited }) };
    }

    private void Report(Run run, RunComparison? comparison, long? runId)
    {
        _text.Finish(run, comparison);
        _text.Flush();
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
            NamedFile.Write(har, output => HarWriter.Write(output, run, arguments.WithSecrets));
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
            NamedFile.Write(file, output => BaselineFile.Write(output, run, BodyLimit()));
        }
        else
        {
            store.History.Pin(recorded?.Id ?? throw new UsageException("the run could not be recorded, so it is not pinned."));
        }

        _text.Note($"Pinned as the baseline{(arguments.BaselineFile is null ? "" : $" in {arguments.BaselineFile}")}.");
        _text.Flush();
    }
}
