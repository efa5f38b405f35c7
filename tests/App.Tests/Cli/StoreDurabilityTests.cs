using Workbench.Storage.Database.Files;

namespace Workbench.App.Tests.Cli;

/// <summary>
/// LiteDB loses writes only in native code, so these count most, and run at full size, when WORKBENCH_EXE is set.
/// </summary>
public class StoreDurabilityTests : CommandTest
{
    private const int RequestsInAnImport = 20;

    private static readonly bool IsNative = Environment.GetEnvironmentVariable("WORKBENCH_EXE") is not null;

    private string Requests => Temp.Write("requests.http", string.Concat(Enumerable.Repeat(
        $"POST http://a.test/\n\n{new string('x', 4000)}\n\n###\n", RequestsInAnImport)));

    [Fact]
    public async Task Four_writers_at_once_lose_nothing()
    {
        var (each, file) = (IsNative ? 40 : 3, Requests);

        await Task.WhenAll(Enumerable.Range(0, 4).Select(async writer =>
        {
            for (var write = 0; write < each; write++)
            {
                await RunAsync(0, "import", file, "--collection", $"{writer}-{write}");
            }
        }));

        Assert.Equal(4 * each, WholeCollections().Count);
    }

    [Fact]
    public async Task Kills_in_the_middle_of_a_write_lose_nothing_that_was_acknowledged()
    {
        var (wanted, file, random) = (IsNative ? 200 : 8, Requests, new Random(1));
        var (acknowledged, log) = (new List<string>(), new FileInfo(Records.LogOf(Store.CollectionFile.Path)));
        var kills = 0;
        for (var attempt = 0; kills < wanted; attempt++)
        {
            Assert.True(attempt < 50 * wanted, "The writer keeps ending before it can be killed.");

            // This write also recovers from the last kill, so a log that has content below is the next writer's.
            acknowledged.Add(Store.Collections.Import(new(new($"between {attempt}"))).Name);
            using var writer = Program.Start("import", file, "--collection", $"{attempt}");
            for (log.Refresh(); !writer.HasExited && log is not { Exists: true, Length: > 0 }; log.Refresh())
            {
                Thread.Yield();
            }

            Thread.SpinWait(random.Next(20_000));
            writer.Kill();
            await writer.WaitForExitAsync();
            kills += File.Exists(log.FullName) ? 1 : 0;
            acknowledged.AddRange(writer.ExitCode == 0 ? [$"{attempt}"] : []);
        }

        Assert.Empty(acknowledged.Except(WholeCollections()));
    }

    /// <summary>
    /// A limit on file size stands in for a full disk. Which one it is decides whether the log or the data file hits it.
    /// </summary>
    [Theory]
    [InlineData(20)]
    [InlineData(150)]
    [InlineData(250)]
    public async Task A_full_disk_loses_nothing_that_was_saved(int kilobytes)
    {
        var file = Requests;
        await RunAsync(0, "import", file, "--collection", "before");
        var limited = Program with
        {
            Path = "/bin/bash",
            Variables = new Dictionary<string, string> { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        var script = $"trap '' XFSZ; ulimit -f {kilobytes}; exec \"$@\"";
        var (acknowledged, refusal) = (new List<string> { "before" }, (Outcome)null);

        for (var write = 0; refusal is null; write++)
        {
            var outcome = await limited.RunAsync("-c", script, "-", Program.Path, "import", file, "--collection", $"{write}");
            refusal = outcome.ExitCode == 0 ? null : outcome;
            acknowledged.AddRange(outcome.ExitCode == 0 ? [$"{write}"] : []);
        }

        Assert.Contains("What was saved before is safe", refusal.Error);
        Assert.Equal(acknowledged, WholeCollections());
    }

    /// <summary>The names of the collections, each of which must hold a whole import or, if made empty, nothing.</summary>
    private List<string> WholeCollections()
    {
        var collections = Store.Collections.Outline().Collections;
        Assert.All(collections, collection => Assert.Equal(
            collection.Name.StartsWith("between", StringComparison.Ordinal) ? 0 : RequestsInAnImport,
            Store.Collections.Plan(collection.Id).Count));
        return [.. collections.Select(collection => collection.Name)];
    }
}
