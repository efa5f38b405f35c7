using System.CommandLine;
using System.Globalization;
using Workbench.App.Cli.Running;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Text;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;
using Workbench.Storage.Formats.Har;

namespace Workbench.App.Cli;

/// <summary><c>workbench history</c>: past runs and sends without the screen.</summary>
internal sealed class HistoryCommand
{
    private readonly Argument<long> _run = new("RUN") { Description = "A run's number, as the list shows it" };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON" };

    public static Command Create()
    {
        var history = new HistoryCommand();
        var search = new Option<string?>("--search")
        {
            Description = "Words of a path, method, URL, status or failure",
            HelpName = "WORDS",
        };
        var limit = new Option<int>("--limit")
        {
            Description = "How many to list",
            HelpName = "N",
            DefaultValueFactory = _ => 20,
        };
        var command = new Command("history", "List, show, compare and pin past runs")
        {
            search, limit, history._json, history.Show(), history.Compare(),
            Changing(
                new("pin", "Make a run the baseline of what it replayed") { history._run },
                (parsed, runs) => runs.Pin(parsed.GetValue(history._run))),
            Changing(
                new("unpin", "Let a baseline age out like any other run") { history._run },
                (parsed, runs) => runs.Unpin(parsed.GetValue(history._run))),
            Changing(new("clear", "Remove every run but the baselines"), (_, runs) => runs.Clear()),
        };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            Print(store.History.List(parsed.GetValue(limit), parsed.GetValue(search)), parsed.GetValue(history._json));
            return ExitCode.Success;
        }));
        return command;
    }

    private static void Print(IReadOnlyList<RunSummary> runs, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Print(json => json.WriteObjects("runs", runs, run =>
            {
                json.WriteNumber("run", run.Id);
                json.WriteString("name", run.Title);
                json.WriteString("environment", run.Environment);
                json.WriteString("startedAt", run.StartedAt);
                json.WriteMilliseconds("durationMs", run.Duration);
                json.WriteNumber("passed", run.Passed);
                json.WriteNumber("failed", run.Failed);
                json.WriteNumber("skipped", run.Skipped);
                json.WriteBoolean("baseline", run.IsBaseline);
            }));
            return;
        }

        foreach (var run in runs)
        {
            var time = run.StartedAt.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
            string?[] columns =
            [
                $"{run.Id,4}", time, run.Failed + run.Skipped == 0 ? "PASS" : "FAIL", run.Title,
                run.IsSingle
                    ? $"{run.Method} {run.Url} {(run.Status == 0 ? run.Error : run.Status)}"
                    : $"{run.Passed} passed, {run.Failed} failed",
                run.Environment is null ? null : $"env {run.Environment}", run.IsBaseline ? "baseline" : null,
            ];
            Console.WriteLine(Printable.Of(string.Join("  ", columns.Where(column => !string.IsNullOrEmpty(column)))));
        }
    }

    private static Command Changing(Command command, Action<ParseResult, HistoryStore> change)
    {
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            change(parsed, store.History);
            return ExitCode.Success;
        }));
        return command;
    }

    private Command Show()
    {
        var har = new Option<string?>("--har")
        {
            Description = "Write it as HAR instead; - is standard output",
            HelpName = "FILE",
        };
        var command = new Command("show", "Print a run with its hops and checks") { _run, _json, har };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            using var run = store.History.Load(parsed.GetValue(_run), new BodyShelf());
            if (parsed.GetValue(har) is { } path)
            {
                NamedFile.Write(path, output => HarWriter.Write(output, run, withSecrets: false));
            }
            else if (parsed.GetValue(_json))
            {
                JsonOutput.Print(json => JsonReport.Write(json, run, null, parsed.GetValue(_run)));
            }
            else
            {
                var report = new TextReport(Console.Out, run.Results.Select(result => result.Path)) { Verbose = true };
                run.Results.ToList().ForEach(report.Write);
                report.Finish(run, null);
            }

            return ExitCode.Success;
        }));
        return command;
    }

    private Command Compare()
    {
        var later = new Argument<long>("LATER") { Description = "The run to compare with it" };
        var ignore = new Option<string[]>("--ignore")
        {
            Description = "Leave out a header, JSON key or JSONPath; may be repeated",
            HelpName = "RULE",
        };
        var command = new Command("compare", "Print what changed from one run to another; exits 1 on drift")
        {
            _run, later, ignore, _json,
        };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            RunCommand.ValidateIgnored(parsed.GetValue(ignore) ?? []);
            using var before = store.History.Load(parsed.GetValue(_run), new BodyShelf());
            using var after = store.History.Load(parsed.GetValue(later), new BodyShelf());
            var comparison = RunComparison.Of(before, after, parsed.GetValue(ignore));
            if (parsed.GetValue(_json))
            {
                JsonOutput.Print(json => JsonReport.Write(json, comparison));
            }
            else
            {
                new TextReport(Console.Out, []).Write(comparison, $"run {parsed.GetValue(_run)}");
            }

            return comparison.HasDrift ? ExitCode.Failed : ExitCode.Success;
        }));
        return command;
    }
}
