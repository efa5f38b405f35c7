namespace Workbench.Benchmarks;

/// <summary>Replay beside curl, and how the time grows with ten times the input.</summary>
internal sealed class StoreRows(Site site, Report report)
{
    public async Task RunAsync()
    {
        await RowAsync(
            new("`workbench run`, 200 requests with history", 3, 60),
            async () =>
                (await RunOfAsync(200), new(Executable.Find("curl")!, "-sSf", "-o", "/dev/null", $"{site.Http}/small?[1-200]")),
            runs: 5);
        await GrowthAsync("requests", 200, count => RunOfAsync(count));
        await GrowthAsync("history", 100, async count =>
        {
            var run = await RunOfAsync(count);
            await run.CheckAsync();
            return new(run.Program, "history", "--search", "Item", "--limit", "1000");
        });
        await GrowthAsync("body", 20, megabytes => RunOfAsync(1, $"{megabytes}m"));
        await GrowthAsync("imported file", 1000, count =>
        {
            var workbench = site.WorkbenchIn($"import-{count}");
            return Task.FromResult(
                new Command(workbench, "import", site.RequestFile(count)) { Prepare = $"rm -rf {workbench.Home}/store" });
        });
    }

    private async Task<Command> RunOfAsync(int count, string path = "small") =>
        new(await site.StoreAsync($"{Guid.NewGuid()}", count, path), "run", "Bench");

    private Task GrowthAsync(string what, int size, Func<int, Task<Command>> commandFor) =>
        RowAsync(new($"ten times the {what}", 12, Rounds: 5), async () => (await commandFor(size * 10), await commandFor(size)),
            runs: 1);

    private async Task RowAsync(Target target, Func<Task<(Command Ours, Command Peer)>> setUp, int runs)
    {
        if (report.Wants(target.Name))
        {
            var (ours, peer) = await setUp();
            await report.CompareAsync(target, ours, peer, runs);
        }
    }
}
