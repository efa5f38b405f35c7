using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.App.Tests.Cli;

/// <summary>The executable with a home of its own, and that home's store as the test's process sees it.</summary>
public abstract class CommandTest : IDisposable
{
    private protected CommandTest()
    {
        Program = Executable.Workbench with { Home = Temp.Path };
        Store = new(WorkbenchHome.At(Temp.PathOf("store")));
    }

    private protected TempFolder Temp { get; } = new();
    private protected Executable Program { get; }
    private protected Store Store { get; }

    public void Dispose()
    {
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static SavedRequest Get(string name, string url) =>
        new(name, new() { Url = url, Redirects = new() { Follow = true } });

    private protected void Save(params Item[] items) =>
        Store.Collections.Import(new(new("Shop") { Items = [.. items] }), merge: true);

    private protected async Task<Outcome> RunAsync(int exitCode, params string[] arguments)
    {
        var outcome = await Program.RunAsync(arguments);
        Assert.True(outcome.ExitCode == exitCode, $"exit {outcome.ExitCode}\n{outcome.Output}\n{outcome.Error}");
        return outcome;
    }
}
