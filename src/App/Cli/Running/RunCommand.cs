using System.CommandLine;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;

namespace Workbench.App.Cli.Running;

/// <summary>The arguments of <c>workbench run</c>.</summary>
internal static class RunCommand
{
    private const int MostParallel = 256;
    private const int DefaultParallel = 8;
    private const int BytesBeforeFirstCollection = 24 << 20;

    public static Command Create()
    {
        var target = new Argument<string>("COLLECTION[/PATH]|FILE")
        {
            Description = "What to replay. A file is run without the store",
        };
        var environment = Valued<string?>("--env", "NAME", "Use an environment, or an exported environment's file");
        var variables = Valued<string[]>("--var", "K=V", "Set a variable; may be repeated");
        var files = Valued<string[]>("--env-file", "FILE", "Set the variables of a .env file; may be repeated");
        var failFast = Flag("--fail-fast", "Stop after the first failure");
        var parallel = Valued<int?>(
            "--parallel", "N", $"Send up to N requests at once ({DefaultParallel} if left out); those that capture run alone");
        var maxTime = Valued<double?>("--max-time", "SECONDS", "Limit each request that has no time limit of its own");
        var verbose = Flag("--verbose", "Print each request's hops and checks");
        var json = Flag("--json", "Print the report as JSON");
        var junit = Valued<string?>("--junit", "FILE", "Write a JUnit XML report");
        var har = Valued<string?>("--har", "FILE", "Write every hop as HAR");
        var pin = Flag("--pin", "Make this run the baseline, if it passes");
        var compare = Flag("--compare", "Fail when the run differs from the baseline");
        var baseline = Valued<string?>("--baseline", "FILE", "Keep the baseline in this file instead of the store");
        var ignore =
            Valued<string[]>("--ignore", "RULE", "Leave a header, JSON key or JSONPath out of the comparison; may be repeated");
        var noHistory = Flag("--no-history", "Do not record the run");
        var withSecrets = Flag("--with-secrets", "Leave secrets in the output and reports (never in history)");
        var command = new Command("run", "Replay saved requests and check them; exits 1 if any fails")
        {
            target, environment, variables, files, failFast, parallel, maxTime, verbose, json, junit, har, pin, compare, baseline,
            ignore, noHistory, withSecrets,
        };
        command.SetAction(parsed =>
        {
            var arguments = new RunArguments(parsed.GetRequiredValue(target))
            {
                Environment = parsed.GetValue(environment),
                FileVariables = [.. (parsed.GetValue(files) ?? []).SelectMany(path => NamedFile.Read(path, DotEnv.Read))],
                Variables = [.. (parsed.GetValue(variables) ?? []).Select(text => Assignment.Parse(text, "--var"))],
                FailFast = parsed.GetValue(failFast),
                Parallel = parsed.GetValue(parallel) ?? 1,
                MaxSeconds = parsed.GetValue(maxTime),
                Verbose = parsed.GetValue(verbose),
                Json = parsed.GetValue(json),
                JUnitFile = parsed.GetValue(junit),
                HarFile = parsed.GetValue(har),
                Pin = parsed.GetValue(pin),
                Compare = parsed.GetValue(compare),
                BaselineFile = parsed.GetValue(baseline),
                Ignored = [.. parsed.GetValue(ignore) ?? []],
                NoHistory = parsed.GetValue(noHistory),
                WithSecrets = parsed.GetValue(withSecrets),
            };
            Validate(arguments);
            WarmUp();
            return StoreAccess.Use(store => new RunJob(arguments, RunSource.Find(arguments, store), store).Execute());
        });
        return command;
    }

    /// <summary>The parser would take the collection after a bare <c>--parallel</c> for its number.</summary>
    public static string[] WithParallelCount(string[] args) =>
    [
        .. args.Select((word, at) => word == "--parallel" && !int.TryParse(args.ElementAtOrDefault(at + 1), out _)
            ? $"--parallel={DefaultParallel}"
            : word),
    ];

    public static void ValidateIgnored(IEnumerable<string> rules)
    {
        try
        {
            IgnoreRules.Validate(rules);
        }
        catch (FormatException error)
        {
            throw new UsageException($"--ignore: {error.Message}.");
        }
    }

    /// <summary>
    /// A run of small requests is over in milliseconds, of which a collection of garbage and building the JSON metadata would
    /// take a third. The first is put off, and another thread does the second while this one opens the store.
    /// </summary>
    private static void WarmUp()
    {
        GC.TryStartNoGCRegion(BytesBeforeFirstCollection);
        new Thread(() => _ = (CollectionJson.Default.SavedRequest, RunJson.Default.RecordedSend)) { IsBackground = true }.Start();
    }

    private static void Validate(RunArguments arguments)
    {
        ValidateIgnored(arguments.Ignored);
        var problem = arguments switch
        {
            { Parallel: < 1 or > MostParallel } => $"--parallel takes a number from 1 to {MostParallel}.",
            { MaxSeconds: not (null or (> 0 and < int.MaxValue)) } => "--max-time takes a number of seconds above 0.",
            { Ignored.Count: > 0, Compare: false } => "--ignore has no effect without --compare.",
            { BaselineFile: not null, Compare: false, Pin: false } =>
                "--baseline needs --pin to write the file, or --compare to read it.",
            _ when arguments.StandardOutputClaims > 1 => "only one report can go to standard output.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new UsageException(problem);
        }
    }

    private static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    private static Option<T> Valued<T>(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };
}
