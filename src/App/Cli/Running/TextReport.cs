using Workbench.App.Cli.Trace;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Text;

namespace Workbench.App.Cli.Running;

/// <summary>A run for people: a line for each request as it ends, the reasons under each failure, and a total.</summary>
internal sealed class TextReport(TextWriter output, IEnumerable<string> paths)
{
    private const string Indent = "      ";
    private const int WidestAligned = 50;

    private readonly int _width = paths.Select(path => path.Length).Where(length => length <= WidestAligned)
        .DefaultIfEmpty().Max();
    private readonly bool _colour = !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
        && Environment.GetEnvironmentVariable("TERM") is not (null or "dumb");

    /// <summary>Print the hops and the checks of requests that passed too.</summary>
    public bool Verbose { get; init; }

    public void Write(SendResult result)
    {
        var transfer = result.Transfer;
        var status = transfer.Status == 0 ? "---" : $"{transfer.Status}";
        var hops = transfer.Hops.Count > 1 ? $"  {transfer.Hops.Count} hops" : "";
        var checks = result.Checks.Count > 0
            ? $"  {result.Checks.Count(check => check.Passed)}/{result.Checks.Count} checks"
            : "";
        var line =
            $"{result.Path.PadRight(_width)}  {result.Label,-6} {status} {Units.Time(transfer.Duration),7}{hops}{checks}";
        output.WriteLine($"{(result.Passed ? Paint("PASS", Colour.Green) : Paint("FAIL", Colour.Red))}  {Printable.Of(line)}");
        Details(result.Failures());
        if (Verbose)
        {
            Details(result.Checks.Where(check => check.Passed).Select(check => $"ok: {check}"));
            Details(result.Captures.Where(capture => capture.Value is not null).Select(capture => $"ok: {capture}"));
        }

        if (Verbose || (!result.Passed && transfer.Hops.Count > 1))
        {
            TimelineText.Write(output, transfer.Hops, Indent);
        }
    }

    public void Finish(Run run, RunComparison? comparison)
    {
        foreach (var path in run.Skipped)
        {
            output.WriteLine($"{Paint("SKIP", Colour.Yellow)}  {Printable.Of(path)}");
        }

        var skipped = run.Skipped.Count > 0 ? $", {run.Skipped.Count} skipped" : "";
        output.WriteLine();
        output.WriteLine($"{run.Results.Count - run.Failed} passed, {run.Failed} failed{skipped} in {Units.Time(run.Duration)}");
        if (comparison is not null)
        {
            output.WriteLine();
            Write(comparison, "the baseline");
        }
    }

    public void Write(RunComparison comparison, string earlier)
    {
        foreach (var request in comparison.Requests.Where(request => request.Differences.Count > 0))
        {
            output.WriteLine(
                $"{(request.HasDrift ? Paint("DIFF", Colour.Red) : Paint("NOTE", Colour.Yellow))}  {Printable.Of(request.Path)}");
            Details(request.Differences.Select(difference => difference.ToString()));
        }

        var drifted = comparison.Requests.Count(request => request.HasDrift);
        output.WriteLine(drifted == 0
            ? $"No drift from {earlier}."
            : $"{Units.Count(drifted, "request")} drifted from {earlier}. Leave out what may change with --ignore.");
    }

    public void Flush() => output.Flush();

    public void Note(string text) => output.WriteLine(Printable.Of(text));

    private void Details(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            output.WriteLine(Indent + Printable.Of(line));
        }
    }

    private string Paint(string word, Colour colour) => _colour ? $"\e[{(int)colour}m{word}\e[0m" : word;

    private enum Colour { Red = 31, Green = 32, Yellow = 33 }
}
