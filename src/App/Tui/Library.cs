using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui;

/// <summary>The screen's copy of what the store lists: the tree of collections and the latest history.</summary>
internal sealed class Library(Shell shell)
{
    private const int RecentRuns = 30;

    private bool _wasAwaited;

    public Outline Outline { get; private set; } = new();
    public IReadOnlyList<RunSummary> Recent { get; private set; } = [];

    /// <summary>False for the first frames: the screen does not wait for the store.</summary>
    public bool IsLoaded { get; private set; }

    /// <summary>Why the store cannot be read.</summary>
    public string? Problem { get; private set; }

    /// <summary>The item under the sidebar's cursor.</summary>
    public Entry? Selected => SelectedId is { } id ? Outline.Find(id) : null;

    public long? SelectedId { get; set; }

    /// <summary>The item that the draft is an edit of.</summary>
    public Entry? Opened => shell.Draft.Id is { } id ? Outline.Find(id) : null;

    /// <summary>
    /// What a command on "this item" means: the sidebar's while it has the keyboard, and otherwise the open one.
    /// </summary>
    public Entry? Target => shell.FocusedPane?.Context == Sidebar.SidebarPane.SidebarContext ? Selected : Opened ?? Selected;

    /// <summary>Reads the store again, for changes made here or by another process.</summary>
    public void Reload()
    {
        var id = shell.Draft.Id;
        shell.Queue.Later(() => Read(id), snapshot => Take(snapshot, null), Fail);
    }

    /// <summary>
    /// For a key that outruns the first reading, and would otherwise act without the requests or the environment.
    /// </summary>
    public void EnsureLoaded()
    {
        if (!IsLoaded && !_wasAwaited)
        {
            _wasAwaited = true;
            ReloadNow();
        }
    }

    /// <summary>Reads the store again for the user, who is waiting for what <paramref name="then"/> does.</summary>
    public void ReloadNow(Action? then = null)
    {
        var id = shell.Draft.Id;
        shell.Queue.Run(() => Read(id), snapshot => Take(snapshot, then), Fail);
    }

    /// <summary>Changes the store, and shows the change by the time that <paramref name="done"/> runs.</summary>
    public void Change<T>(Func<CollectionStore, T> change, Action<T> done, Action<StoreException>? failed = null)
    {
        var id = shell.Draft.Id;
        shell.Queue.Run(
            () => (Result: change(shell.Store.Collections), Snapshot: Read(id)),
            outcome => Take(outcome.Snapshot, () => done(outcome.Result)),
            failed);
    }

    public void ReloadHistory() => shell.Queue.Later(
        () => shell.Store.History.IsOn ? shell.Store.History.List(RecentRuns) : [], recent => Recent = recent);

    private Snapshot Read(long? draftId)
    {
        var collections = shell.Store.Collections;
        var outline = collections.Outline();
        var open = draftId is { } id && outline.Find(id) is not null ? collections.Load(id) : null;
        return new(outline, shell.Store.Environments.List(), open, open is null ? [] : collections.FoldersAround(open.Id));
    }

    private void Take(Snapshot snapshot, Action? then)
    {
        (Outline, shell.Environments.All, IsLoaded, Problem) = (snapshot.Outline, snapshot.Environments, true, null);
        if (snapshot.Open is { } open && open.Id == shell.Draft.Id)
        {
            shell.Draft.Refresh(open.Item, open.Revision, snapshot.Folders);
        }

        then?.Invoke();
        ReloadHistory();
    }

    private void Fail(StoreException failure)
    {
        if (failure.Message != Problem)
        {
            shell.Dialogs.Show("The saved requests cannot be read", failure.Message);
        }

        (IsLoaded, Problem) = (true, failure.Message);
    }

    private sealed record Snapshot(
        Outline Outline, IReadOnlyList<StoredEnvironment> Environments, StoredItem? Open, ValueList<Folder> Folders);
}
