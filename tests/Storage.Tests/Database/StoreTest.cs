using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.Storage.Tests.Database;

/// <summary>An empty store in a folder of its own.</summary>
public abstract class StoreTest : IDisposable
{
    private protected StoreTest() => Store = Reopened();

    private protected TempFolder Temp { get; } = new();
    private protected Store Store { get; }
    private protected CollectionStore Collections => Store.Collections;

    public void Dispose()
    {
        Temp.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static SavedRequest Get(string name, string url = "http://a.test/") => new(name, new() { Url = url });

    private protected static StoreException Fails(StoreFault fault, Action action)
    {
        var error = Assert.Throws<StoreException>(action);
        Assert.Equal(fault, error.Fault);
        return error;
    }

    /// <summary>The same home as another process would see it.</summary>
    private protected Store Reopened() => new(WorkbenchHome.At(Temp.PathOf("home")));

    private protected List<string> Paths() => [.. Reopened().Collections.Outline().Requests.Select(entry => entry.Path)];

    private protected long IdOf(string path) => Assert.Single(Collections.Outline().Resolve(path)).Id;

    private protected void Seed(params string[] paths) => Array.ForEach(paths, path => Collections.AddAt(path, Get("")));
}
