using System.Globalization;
using System.Text.Json;

namespace Workbench.Benchmarks;

/// <summary>A command line that is measured as a whole process.</summary>
internal sealed record Command(Executable Program, params string[] Arguments)
{
    /// <summary>Text that the output must end with, to show that the work was really done.</summary>
    public string Expected { get; init; } = "";

    /// <summary>Runs before each timed run.</summary>
    public string Prepare { get; init; } = "true";

    public async Task CheckAsync() => Check(await Program.RunAsync(Arguments));

    public async Task<double> PeakMegabytesAsync()
    {
        var outcome = Check(await Via("time").RunAsync(["-f", "%M", Program.Path, .. Arguments]));
        return double.Parse(outcome.Error.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) * 1024 / 1e6;
    }

    /// <summary>The median of a few runs. hyperfine starts them, as it adds far less to each than .NET would.</summary>
    public async Task<double> SecondsAsync(int runs)
    {
        var line = string.Join(' ', Arguments.Prepend(Program.Path).Select(word => $"'{word}'"));
        var outcome = await Via("hyperfine")
            .RunAsync("-N", "--style=none", $"--runs={runs}", $"--prepare={Prepare}", "--export-json=/dev/stdout", line);
        using var json = JsonDocument.Parse(outcome.ExitCode == 0 ? outcome.Output : throw Failed(outcome));
        return json.RootElement.GetProperty("results")[0].GetProperty("median").GetDouble();
    }

    private Executable Via(string wrapper) => Program with { Path = Executable.Find(wrapper)!.Path };

    private Outcome Check(Outcome outcome) =>
        outcome.ExitCode == 0 && outcome.Output.EndsWith(Expected, StringComparison.Ordinal) ? outcome : throw Failed(outcome);

    private InvalidOperationException Failed(Outcome outcome) =>
        new($"{Program.Path} {string.Join(' ', Arguments.Take(8))} ended with {outcome.ExitCode}: {outcome.Error}");
}
