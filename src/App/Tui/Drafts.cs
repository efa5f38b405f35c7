namespace Workbench.App.Tui;

/// <summary>
/// The draft on the screen, and every other one with unsaved changes. Opening a request never costs the one before.
/// </summary>
internal sealed class Drafts(Shell shell)
{
    private readonly List<Draft> _aside = [];

    /// <summary>Raised when another draft comes on the screen.</summary>
    public event Action? Switched;

    public Draft Current { get; private set; } = new(Draft.Blank);

    /// <summary>Drafts that were left with unsaved changes. One stays here when it is opened again, until it is saved.</summary>
    public IEnumerable<Draft> Aside => _aside.Where(draft => draft.IsDirty);

    public bool HasChanges(long id) =>
        (Current.Id == id && Current.IsDirty) || _aside.Exists(draft => draft.Id == id && draft.IsDirty);

    public void SetAside(Draft draft)
    {
        _aside.RemoveAll(other => !other.IsDirty);
        if (draft.IsDirty && !_aside.Contains(draft))
        {
            _aside.Add(draft);
        }
    }

    public void Show(Draft draft)
    {
        SetAside(Current);
        Current = draft;
        shell.Environments.Refresh();
        Switched?.Invoke();
    }

    /// <summary>Opens a saved request or folder, with any changes that were left unsaved in it.</summary>
    public void Open(long id, Action? then = null) => shell.Queue.Run(
        () => (Stored: shell.Store.Collections.Load(id), Folders: shell.Store.Collections.FoldersAround(id)),
        loaded =>
        {
            var (item, revision) = (loaded.Stored.Item, loaded.Stored.Revision);
            var draft = Aside.Prepend(Current).FirstOrDefault(other => other.Id == id)
                ?? new Draft(item).Attach(id, revision, item);
            draft.Refresh(item, revision, loaded.Folders);
            Show(draft);
            then?.Invoke();
        });
}
