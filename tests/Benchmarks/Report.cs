namespace Workbench.Benchmarks;

/// <summary>Measures rows and prints them as the table that docs/performance.md holds.</summary>
internal sealed class Report
{
    private readonly string _filter;

    public Report(string filter)
    {
        _filter = filter;
        Console.WriteLine("| work | Workbench | peer | ratio | peak memory | target | met |\n|---|---|---|---|---|---|---|");
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    public static string Time(double seconds) => seconds < 1 ? $"{seconds * 1000:0.0} ms" : $"{seconds:0.00} s";

    public static void Row(
        string name, string ours, string target, bool isMet, string peer = "", string ratio = "", string memory = "") =>
        Console.WriteLine($"| {name} | {ours} | {peer} | {ratio} | {memory} | {target} | {(isMet ? "yes" : "**no**")} |");

    public bool Wants(string name) => name.Contains(_filter, StringComparison.OrdinalIgnoreCase);

    public async Task CompareAsync(Target target, Command ours, Command peer, int runs = 1)
    {
        if (Wants(target.Name))
        {
            await peer.CheckAsync();
            await CompareAsync(
                target, () => ours.SecondsAsync(runs), () => peer.SecondsAsync(runs), await ours.PeakMegabytesAsync());
        }
    }

    /// <summary>Takes turns, so that both sides meet the same noise, and reports the median of the rounds' ratios.</summary>
    public static async Task CompareAsync(
        Target target, Func<Task<double>> ours, Func<Task<double>> peer, double? megabytes = null)
    {
        var rounds = new List<(double Ours, double Peer)>();
        for (var round = 0; round < target.Rounds; round++)
        {
            rounds.Add((await ours(), await peer()));
        }

        var ratio = Math.Round(Median(rounds.Select(round => round.Ours / round.Peer)), 2);
        Row(
            target.Name,
            Time(Median(rounds.Select(round => round.Ours))),
            $"{target.Ratio} x" + (target.Megabytes is null ? "" : $", {target.Megabytes} MB"),
            ratio <= target.Ratio && !(megabytes > target.Megabytes),
            Time(Median(rounds.Select(round => round.Peer))),
            $"{ratio:0.00}",
            megabytes is null ? "" : $"{megabytes:0} MB");
    }
}

internal sealed record Target(string Name, double Ratio, double? Megabytes = null, int Rounds = 15);
