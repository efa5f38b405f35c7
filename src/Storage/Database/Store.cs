using System.Collections.Concurrent;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Storage.Database.Files;
using Workbench.Storage.Database.History;

namespace Workbench.Storage.Database;

/// <summary>
/// Everything that is kept. No file stays open between operations, so there is nothing to dispose, and any number of threads
/// and processes may use one home at once. Each operation is all or nothing, and fails with a <see cref="StoreException"/>.
/// </summary>
internal sealed class Store
{
    private readonly ConcurrentQueue<string> _notices = new();
    private readonly Lazy<Settings> _settings;

    /// <summary>Touches no file yet.</summary>
    public Store(WorkbenchHome home)
    {
        Home = home;
        _settings = new(() => Settings.Read(home, _notices.Enqueue));

        // History has a file of its own, so that its bulk never slows the collections and its damage never costs them.
        CollectionFile = new(Path.Combine(home.Data, "collections.db"));
        HistoryFile = new(Path.Combine(home.Data, "history.db")) { RecoversWith = _notices.Enqueue };
        Collections = new(CollectionFile);
        Environments = new(CollectionFile);
        History = new(HistoryFile, () => Settings);
        State = new(home.Data, _notices.Enqueue);
    }

    public WorkbenchHome Home { get; }
    public CollectionStore Collections { get; }
    public EnvironmentStore Environments { get; }
    public HistoryStore History { get; }
    public StateFiles State { get; }
    public Settings Settings => _settings.Value;
    public RecordFile CollectionFile { get; }
    public RecordFile HistoryFile { get; }

    /// <summary>Opens a store for the screen, which can go on after damage: that becomes a notice.</summary>
    /// <exception cref="StoreException">The store is from a newer release, or cannot be reached.</exception>
    public static Store Open(WorkbenchHome home)
    {
        var store = new Store(home);
        try
        {
            store.Collections.Outline();
        }
        catch (StoreException failure) when (failure.Fault == StoreFault.Damaged)
        {
            store._notices.Enqueue(failure.Message);
        }

        return store;
    }

    /// <summary>
    /// A request from history, ready to send again. Its secrets come from this process's memory or from the saved request;
    /// <see cref="Redaction.IsIncomplete"/> says whether one must still be typed in.
    /// </summary>
    public PlannedRequest Reopen(SendResult recorded)
    {
        var current = recorded.ItemId is { } id && Collections.Outline().Find(id) is { IsFolder: false }
            ? Collections.Plan(id)[0]
            : null;
        var saved = History.OriginalOf(recorded)
            ?? (current is null ? recorded.Saved : SecretRecovery.Restore(recorded.Saved, current.Saved));
        return new(
            saved with { Description = saved.Description ?? current?.Saved.Description }, current?.Folders ?? [], current?.Id);
    }

    /// <summary>What the user should be told since the last call, such as that a damaged file was set aside.</summary>
    public IReadOnlyList<string> TakeNotices()
    {
        var notices = new List<string>();
        while (_notices.TryDequeue(out var notice))
        {
            notices.Add(notice);
        }

        return notices;
    }
}
