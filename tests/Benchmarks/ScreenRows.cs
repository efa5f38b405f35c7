namespace Workbench.Benchmarks;

/// <summary>The screen on an 80x24 pseudo-terminal: its start beside wuzz, and what it costs over SSH.</summary>
internal sealed class ScreenRows(Site site, Report report)
{
    /// <summary>The end of the status bar, which is the last thing that a frame draws.</summary>
    private const string Drawn = "Quit";

    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(500);

    public async Task RunAsync()
    {
        await FirstFrameAsync("an empty store", () => Task.FromResult(site.WorkbenchIn("empty")));
        await FirstFrameAsync("10,000 requests", () => site.StoreAsync("full", 10_000));
        if (report.Wants("screen: idle, a typed key"))
        {
            Typing();
        }

        Viewing("a 200 MB body", "200m", "00000000");
        Viewing("20 MB of JSON on one line", "20m.json", "\"item\"");
    }

    private static Task<double> FirstFrame(Executable program, string text)
    {
        using var terminal = new PtySession(program, []);
        return Task.FromResult(terminal.WaitFor(text).TotalSeconds);
    }

    private async Task FirstFrameAsync(string store, Func<Task<Executable>> setUp)
    {
        var target = new Target($"screen: first frame with {store}", 4, Rounds: 21);
        if (report.Wants(target.Name))
        {
            var workbench = await setUp();
            var wuzz = Executable.Find("wuzz")! with { Home = site.Folder.Path };
            await Report.CompareAsync(target, () => FirstFrame(workbench, Drawn), () => FirstFrame(wuzz, "search>"));
        }
    }

    private void Typing()
    {
        using var terminal = new PtySession(site.WorkbenchIn("typing"), []);
        terminal.WaitFor(Drawn);
        terminal.Settle(Quiet);
        var keys = "http://example.test/users?page=2".Select(key =>
        {
            var (echo, bytes) = terminal.MeasureKey(key);
            return (Echo: echo, Bytes: bytes, InAll: bytes + terminal.Settle(Quiet));
        }).ToList();
        var (echo, bytes) = (Report.Median(keys.Select(key => key.Echo.TotalSeconds)), keys.Max(key => key.Bytes));
        var (usual, most) = (Report.Median(keys.Select(key => (double)key.InAll)), keys.Max(key => key.InAll));
        Report.Row(
            "screen: a typed key", $"{Report.Time(echo)}, at most {bytes} B", "15 ms, 100 B", echo <= 0.015 && bytes <= 100);
        Report.Row("screen: the same, with what follows a pause", $"usually {usual} B, at most {most} B", "100 B", most <= 100);
        terminal.Settle(Quiet * 4);
        var idle = terminal.MeasureIdle(TimeSpan.FromSeconds(10));
        Report.Row("screen: idle for 10 s", $"{idle.Bytes} B, {idle.Core * 100:0.0}% of a core", "0 B, 1%",
            idle is { Bytes: 0, Core: < 0.01 });
    }

    private void Viewing(string what, string path, string shown)
    {
        var name = $"screen: viewing {what}";
        if (!report.Wants(name))
        {
            return;
        }

        using var terminal = new PtySession(site.WorkbenchIn($"viewing-{path}"), [$"{site.Http}/{path}"]);
        var start = terminal.WaitFor(Drawn);
        terminal.Send("\r");
        var opened = terminal.WaitFor(shown) - start;
        terminal.Settle(Quiet * 4);
        terminal.Process.Refresh();
        var megabytes = terminal.Process.PeakWorkingSet64 / 1e6;
        Report.Row(name, $"shown in {Report.Time(opened.TotalSeconds)}", "150 MB", megabytes < 150, memory: $"{megabytes:0} MB");
    }
}
