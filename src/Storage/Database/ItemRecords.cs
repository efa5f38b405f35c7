using System.Buffers.Binary;
using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>Turns trees of items into outline entries and records, and back. A record is a revision and then JSON.</summary>
internal static class ItemRecords
{
    public const string Table = "items";

    private const int ListedUrlLength = 200;

    /// <summary>Writes an item and all that is inside it, and returns its entry.</summary>
    public static Entry Add(Records records, Outline outline, Item item, Entry? parent, int? index = null)
    {
        var added = new List<(long, Item)>();
        var entry = Place(item, parent, index);
        records.Add(Table, added.Select(pair => (pair.Item1, Encode(pair.Item2, revision: pair.Item1))));
        return entry;

        Entry Place(Item item, Entry? parent, int? index)
        {
            var entry = new Entry(outline.NewId(), item.Name, item is Folder);
            Describe(entry, item);
            outline.Attach(entry, parent, index);
            added.Add((entry.Id, item));
            foreach (var child in (item as Folder)?.Items ?? [])
            {
                Place(child, entry, null);
            }

            return entry;
        }
    }

    /// <summary>Copies what lists show into the entry, and says whether that changed it.</summary>
    public static bool Describe(Entry entry, Item item)
    {
        var before = (entry.Method, entry.Url);
        if (item is SavedRequest { Request: var request })
        {
            (entry.Method, entry.Url) = (request.EffectiveMethod(), request.Url[..Math.Min(request.Url.Length, ListedUrlLength)]);
        }

        return before != (entry.Method, entry.Url);
    }

    /// <summary>Each entry's own item. A folder comes without its contents.</summary>
    public static Dictionary<long, StoredItem> Load(Records records, IEnumerable<Entry> entries)
    {
        var wanted = entries.DistinctBy(entry => entry.Id).ToList();
        var found = records.Find(Table, wanted.Select(entry => entry.Id));
        return wanted.ToDictionary(entry => entry.Id, entry => found.TryGetValue(entry.Id, out var record)
            ? new StoredItem(
                entry, Decode(record, entry.IsFolder) with { Name = entry.Name }, BinaryPrimitives.ReadInt64LittleEndian(record))
            : throw new InvalidDataException("a saved request is missing"));
    }

    public static Item LoadTree(Records records, Entry root)
    {
        var items = Load(records, root.Subtree());
        return Assemble(root);

        Item Assemble(Entry entry) =>
            items[entry.Id].Item is Folder folder
                ? folder with { Items = [.. entry.Children.Select(Assemble)] }
                : items[entry.Id].Item;
    }

    public static byte[] Encode(Item item, long revision)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(
            item is Folder folder ? folder with { Items = default } : item, CollectionJson.Default.Item);
        var record = new byte[sizeof(long) + json.Length];
        BinaryPrimitives.WriteInt64LittleEndian(record, revision);
        json.CopyTo(record, sizeof(long));
        return record;
    }

    public static Item Decode(byte[] record) =>
        JsonSerializer.Deserialize(record.AsSpan(sizeof(long)), CollectionJson.Default.Item)!;

    /// <summary>Knowing the type spares the start-up cost of reading polymorphic JSON.</summary>
    private static Item Decode(byte[] record, bool isFolder) => isFolder
        ? JsonSerializer.Deserialize(record.AsSpan(sizeof(long)), CollectionJson.Default.Folder)!
        : JsonSerializer.Deserialize(record.AsSpan(sizeof(long)), CollectionJson.Default.SavedRequest)!;
}

/// <param name="Item">A folder comes without its contents.</param>
/// <param name="Revision">Hand it back when saving, so that someone else's change is not overwritten unseen.</param>
internal sealed record StoredItem(Entry Entry, Item Item, long Revision)
{
    public long Id => Entry.Id;
}
