using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui;

/// <summary>
/// A request, or a folder's defaults, as it is being edited: what it is now, what was saved, and the steps between.
/// </summary>
internal sealed class Draft(Item saved)
{
    private const int MostSteps = 200;

    private readonly List<Item> _undo = [];
    private readonly Stack<Item> _redo = [];
    private object? _lastBurst;
    private (Item? Item, ValueList<Folder> Folders) _effectiveFor;

    /// <summary>What a new request starts as.</summary>
    public static SavedRequest Blank { get; } = new("", new Request { Url = "", Redirects = new() { Follow = true } });

    public Item Item { get; private set; } = saved;

    /// <summary>The item as the store has it, or as it started out.</summary>
    public Item Original { get; private set; } = saved;

    /// <summary>The store's name for the item. Null until it is first saved.</summary>
    public long? Id { get; private set; }

    public long Revision { get; private set; }

    /// <summary>The folders around it, from the collection inwards.</summary>
    public ValueList<Folder> Folders { get; set; }

    /// <summary>Changes made under the same value here, such as the field being typed in, are undone as one.</summary>
    public object? Burst { get; set; }

    public bool IsFolder => Item is Folder;
    public bool IsDirty => Item != Original;
    public bool CanUndo => _undo.Count > 0;
    public bool CanRedo => _redo.Count > 0;

    /// <summary>A folder's defaults look like a request here, so that one form edits both.</summary>
    public SavedRequest Saved => Item as SavedRequest ?? new(Item.Name, ((Folder)Item).Defaults ?? new Request { Url = "" });

    /// <summary>Setting it is a step that can be undone.</summary>
    public Request Request
    {
        get => Saved.Request;
        set => Change(Item is Folder folder
            ? folder with { Defaults = value == new Request { Url = "" } ? null : value }
            : Saved with { Request = value });
    }

    /// <summary>The request with what its folders pass down.</summary>
    public Inheritance Effective
    {
        get
        {
            if (field is null || !ReferenceEquals(_effectiveFor.Item, Item) || _effectiveFor.Folders != Folders)
            {
                (field, _effectiveFor) = (Inheritance.Of(Saved, Folders), (Item, Folders));
            }

            return field;
        }
    }

    public IEnumerable<string> Path => Folders.Select(folder => folder.Name).Append(Item.Name);

    public void Change(Item item)
    {
        if (item == Item)
        {
            return;
        }

        if (Burst is null || Burst != _lastBurst)
        {
            _undo.Add(Item);
            _undo.RemoveRange(0, Math.Max(0, _undo.Count - MostSteps));
        }

        _redo.Clear();
        (Item, _lastBurst) = (item, Burst);
    }

    public void Undo()
    {
        _redo.Push(Item);
        (Item, _lastBurst) = (_undo[^1] with { Name = Item.Name }, null);
        _undo.RemoveAt(_undo.Count - 1);
    }

    public void Redo()
    {
        _undo.Add(Item);
        (Item, _lastBurst) = (_redo.Pop() with { Name = Item.Name }, null);
    }

    /// <summary>
    /// Takes in what the store holds now. Unsaved changes stay, with their old revision, so that saving them asks first.
    /// </summary>
    public void Refresh(Item stored, long revision, ValueList<Folder> folders)
    {
        Folders = folders;
        if (IsDirty)
        {
            Attach(Id, Revision, Original with { Name = stored.Name });
        }
        else
        {
            (Item, Original, Revision) = (stored, stored, revision);
        }
    }

    /// <summary>Records what the store now holds. Edits are kept, under the stored name.</summary>
    public Draft Attach(long? id, long revision, Item stored)
    {
        (Id, Revision, Item, Original) = (id, revision, Item with { Name = stored.Name }, stored);
        return this;
    }
}
