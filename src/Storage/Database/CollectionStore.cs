using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>Collections, folders and requests. Items may share a name; only collections have names of their own.</summary>
internal sealed partial class CollectionStore(RecordFile file)
{
    /// <summary>Where a request goes that is saved under a bare name.</summary>
    public const string DefaultCollection = "My requests";

    /// <summary>A fresh snapshot of the tree.</summary>
    public Outline Outline() => file.Read(Database.Outline.Read, () => new());

    public StoredItem Load(long id) => Read((records, outline) => ItemRecords.Load(records, [outline[id]])[id]);

    /// <summary>The folders that pass values down to an item, from the collection inwards.</summary>
    public ValueList<Folder> FoldersAround(long id) =>
        Read((records, outline) => Around(outline[id], ItemRecords.Load(records, outline[id].Ancestors)));

    /// <summary>Every request in those items, ready for a <see cref="Runner"/>.</summary>
    public IReadOnlyList<PlannedRequest> Plan(params IReadOnlyList<long> ids) => Read((records, outline) =>
    {
        var entries = ids.SelectMany(id => outline[id].Subtree()).ToList();
        var items = ItemRecords.Load(records, entries.Concat(ids.SelectMany(id => outline[id].Ancestors)));
        return entries.Where(entry => !entry.IsFolder)
            .Select(entry => new PlannedRequest((SavedRequest)items[entry.Id].Item, Around(entry, items), entry.Id)).ToList();
    });

    /// <summary>A whole collection or folder, with the environments that belong to its collection.</summary>
    public Collection Export(long id) => Read((records, outline) =>
    {
        var (entry, item) = (outline[id], ItemRecords.LoadTree(records, outline[id]));
        var environments = EnvironmentRecords.All(records).Where(stored => stored.CollectionId == entry.Collection.Id);
        return new Collection(
            item as Folder ?? new(entry.Collection.Name) { Items = [item] }, [.. environments.Select(stored => stored.Set)]);
    });

    /// <summary>
    /// Adds a collection, all or nothing. If its name is taken it is numbered, unless <paramref name="merge"/> asks to add its
    /// contents to the one that is there. One that holds only environments adds those as shared ones, and gives null.
    /// </summary>
    public Entry? Import(Collection collection, bool merge = false) => Change((records, outline) =>
    {
        var root = collection.Root;
        var target = merge ? outline.Collections.FirstOrDefault(entry => entry.Name == root.Name) : null;
        if (target is not null)
        {
            Merge(records, outline, root, target);
        }
        else if (merge || collection.Environments.Count == 0 || root != new Folder(root.Name) { Description = root.Description })
        {
            target = ItemRecords.Add(records, outline, root, null);
        }

        EnvironmentRecords.Add(records, collection.Environments, target?.Id);
        return target;
    });

    /// <summary>Adds a request or a folder, with all that is in it. A null parent makes a folder a collection.</summary>
    public StoredItem Add(long? parentId, Item item) => Change((records, outline) =>
        Added(ItemRecords.Add(records, outline, item with { Name = Names.Checked(item.Name) }, Parent(outline, parentId)), item));

    /// <summary>
    /// Saves at <c>Collection/Folder/Name</c>, making the folders that are missing. <c>\/</c> is a slash in a name.
    /// </summary>
    public StoredItem AddAt(string path, Item item) => Change((records, outline) =>
    {
        var names = Separator().Split(path).Select(name => name.Replace(@"\/", "/").Trim()).Where(name => name != "").ToList();
        var name = Names.Checked(names.LastOrDefault() ?? "");
        Entry? parent = null;
        foreach (var folder in names.Count == 1 && item is SavedRequest ? [DefaultCollection] : names[..^1])
        {
            parent = (parent?.Children ?? outline.Collections).FirstOrDefault(entry => entry.IsFolder && entry.Name == folder)
                ?? ItemRecords.Add(records, outline, new Folder(folder), parent);
        }

        return Added(ItemRecords.Add(records, outline, item with { Name = name }, parent), item);
    });

    /// <summary>Replaces a request, or a folder's own settings. The name and a folder's contents stay as they are.</summary>
    /// <param name="revision">The one that was loaded, or null to overwrite whatever is there.</param>
    /// <exception cref="StoreException">A conflict, when the item has been saved since that revision.</exception>
    public StoredItem Save(long id, Item item, long? revision) => file.Write(records =>
    {
        var outline = Database.Outline.Read(records);
        var current = ItemRecords.Load(records, [outline[id]])[id];
        if (current.Entry.IsFolder != item is Folder)
        {
            throw new StoreException(StoreFault.Refused, "A folder and a request cannot take each other's place.");
        }

        if (revision is not null && revision != current.Revision)
        {
            throw new StoreException(
                StoreFault.Conflict, $"{current.Entry.Path} was changed elsewhere after it was opened here.");
        }

        var saved = new StoredItem(current.Entry, item with { Name = current.Entry.Name }, Stamp.After(current.Revision));
        records.Put(ItemRecords.Table, id, ItemRecords.Encode(saved.Item, saved.Revision));
        if (ItemRecords.Describe(saved.Entry, item))
        {
            outline.Write(records);
        }

        return saved;
    });

    public Entry Rename(long id, string name) => Change((_, outline) =>
    {
        var entry = outline[id];
        entry.Name = Names.Checked(name);
        return entry.IsCollection && outline.Collections.Count(other => other.Name == entry.Name) > 1
            ? throw new StoreException(StoreFault.Refused, $"There is already a collection named {entry.Name}.")
            : entry;
    });

    /// <summary>Moves an item into a folder, or within its own. A null parent makes a folder a collection.</summary>
    /// <param name="index">The place that it is to have there; null is last.</param>
    public Entry Move(long id, long? parentId, int? index = null) => Change((records, outline) =>
    {
        var (entry, parent) = (outline[id], Parent(outline, parentId));
        if (parent is not null && (parent == entry || parent.Ancestors.Contains(entry)))
        {
            throw new StoreException(StoreFault.Refused, $"{entry.Path} cannot be moved into itself.");
        }

        outline.Detach(entry);
        outline.Attach(entry, parent, index);
        if (!entry.IsCollection)
        {
            EnvironmentRecords.Add(
                records, EnvironmentRecords.Remove(records, id).Select(stored => stored.Set), entry.Collection.Id);
        }

        return entry;
    });

    /// <summary>Puts a copy named "… copy" right after the item.</summary>
    public Entry Duplicate(long id) => Change((records, outline) =>
    {
        var entry = outline[id];
        var name = Names.Unused($"{entry.Name} copy", entry.Parent?.Children ?? outline.Collections);
        var item = ItemRecords.LoadTree(records, entry) with { Name = name };
        var copy = ItemRecords.Add(records, outline, item, entry.Parent, outline.IndexOf(entry) + 1);
        var owned = EnvironmentRecords.All(records).Where(stored => stored.CollectionId == id);
        EnvironmentRecords.Add(records, owned.Select(stored => stored.Set), copy.Id);
        return copy;
    });

    /// <summary>Removes an item with all that is in it, and returns what <see cref="Undo"/> needs.</summary>
    public Deletion Delete(long id) => Change((records, outline) =>
    {
        var entry = outline[id];
        var (path, parentId) = (entry.Path, entry.Parent?.Id);
        var items = records.Find(ItemRecords.Table, entry.Subtree().Select(inner => inner.Id));
        records.Delete(ItemRecords.Table, items.Keys);
        return new Deletion(path, entry, parentId, outline.Detach(entry), items, EnvironmentRecords.Remove(records, id));
    });

    /// <summary>Puts a deleted item back as it was. If its folder has gone since, it goes to the default collection.</summary>
    public Entry Undo(Deletion deletion) => Change((records, outline) =>
    {
        if (outline.Find(deletion.Entry.Id) is { } alreadyBack)
        {
            return alreadyBack;
        }

        var parent = deletion.ParentId is not { } parentId ? null : outline.Find(parentId)
            ?? outline.Collections.FirstOrDefault(entry => entry.Name == DefaultCollection)
            ?? ItemRecords.Add(records, outline, new Folder(DefaultCollection), null);
        outline.Attach(deletion.Entry, parent, deletion.Index);
        records.Add(ItemRecords.Table, deletion.Items.Select(item => (item.Key, item.Value)));
        foreach (var environment in deletion.Environments)
        {
            EnvironmentRecords.Put(records, environment);
        }

        return deletion.Entry;
    });

    /// <summary>
    /// What has defaults or variables of its own goes into a folder, so that it keeps them and changes nothing else.
    /// </summary>
    private static void Merge(Records records, Outline outline, Folder root, Entry target)
    {
        var own = (Folder)ItemRecords.Load(records, [target])[target.Id].Item;
        var fits = (root.Defaults is null || root.Defaults == own.Defaults) && root.Variables.All(own.Variables.Contains);
        foreach (var item in fits ? root.Items : [root with { Name = Names.Unused("Imported", target.Children) }])
        {
            ItemRecords.Add(records, outline, item, target);
        }
    }

    private static ValueList<Folder> Around(Entry entry, Dictionary<long, StoredItem> items) =>
        [.. entry.Ancestors.Select(folder => (Folder)items[folder.Id].Item)];

    private static StoredItem Added(Entry entry, Item item) => new(entry, item with { Name = entry.Name }, Revision: entry.Id);

    private static Entry? Parent(Outline outline, long? id) => id is null ? null : outline[id.Value];

    [GeneratedRegex(@"(?<!\\)/")]
    private static partial Regex Separator();

    private T Read<T>(Func<Records, Outline, T> work) => file.Read(
        records => work(records, Database.Outline.Read(records)),
        () => throw new StoreException(StoreFault.NotFound, "The store is empty."));

    private T Change<T>(Func<Records, Outline, T> work) => file.Write(records =>
    {
        var outline = Database.Outline.Read(records);
        var result = work(records, outline);
        outline.Write(records);
        return result;
    });
}

/// <summary>What was deleted and where it was. It lives in memory only.</summary>
internal sealed record Deletion(
    string Path, Entry Entry, long? ParentId, int Index, IReadOnlyDictionary<long, byte[]> Items,
    IReadOnlyList<StoredEnvironment> Environments);
