using System.Text;
using Workbench.Engine.Replay;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>
/// The names, nesting and order of everything saved, without the requests themselves. It is stored as one record, so listing
/// or searching ten thousand requests takes one read.
/// </summary>
internal sealed class Outline
{
    private const string Table = "outline";
    private const long Key = 1;

    private readonly List<Entry> _collections = [];
    private readonly Dictionary<long, Entry> _entries = [];
    private long _lastId;

    public IReadOnlyList<Entry> Collections => _collections;

    /// <summary>In the order of the tree.</summary>
    public IEnumerable<Entry> Entries => _collections.SelectMany(collection => collection.Subtree());

    public IEnumerable<Entry> Requests => Entries.Where(entry => !entry.IsFolder);

    public Entry this[long id] =>
        Find(id)
            ?? throw new StoreException(StoreFault.NotFound, "That item is no longer in the store. It was deleted elsewhere.");

    public Entry? Find(long id) => _entries.GetValueOrDefault(id);

    /// <summary>
    /// Everything at a path. Names may repeat and may hold slashes, so there can be several. Case counts only where it tells
    /// entries apart.
    /// </summary>
    public IReadOnlyList<Entry> Resolve(string path)
    {
        return new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase }
            .Select(comparison => Under(_collections, path, comparison).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];

        static IEnumerable<Entry> Under(IEnumerable<Entry> siblings, string path, StringComparison comparison) =>
            siblings.Where(entry => path.StartsWith(entry.Name, comparison)).SelectMany(entry => path[entry.Name.Length..] switch
            {
                "" => [entry],
                "/" when entry.IsFolder => Under(entry.Children, "/", comparison).DefaultIfEmpty(entry),
                ['/', .. var rest] => Under(entry.Children, rest, comparison),
                _ => [],
            });
    }

    public long NewId() => _lastId = Stamp.After(_lastId);

    /// <summary>Places an entry and all that is inside it. A collection's name is numbered if it is taken.</summary>
    /// <param name="parent">Null makes it a collection.</param>
    public void Attach(Entry entry, Entry? parent, int? index = null)
    {
        if (parent is null)
        {
            entry.Name = entry.IsFolder
                ? Names.Unused(entry.Name, _collections)
                : throw new StoreException(StoreFault.Refused, "A request must be in a collection. Name it Collection/Name.");
        }
        else if (parent.Depth + entry.Subtree().Max(inner => inner.Depth) >= CollectionJson.MaxNesting)
        {
            throw new StoreException(StoreFault.Refused, $"Folders cannot nest more than {CollectionJson.MaxNesting} deep.");
        }

        var siblings = parent?.MutableChildren ?? _collections;
        siblings.Insert(Math.Clamp(index ?? siblings.Count, 0, siblings.Count), entry);
        entry.Parent = parent;
        foreach (var inner in entry.Subtree())
        {
            _entries[inner.Id] = inner;
        }
    }

    /// <summary>Returns the place that the entry had among its siblings.</summary>
    public int Detach(Entry entry)
    {
        var index = IndexOf(entry);
        (entry.Parent?.MutableChildren ?? _collections).RemoveAt(index);
        entry.Parent = null;
        foreach (var inner in entry.Subtree())
        {
            _entries.Remove(inner.Id);
        }

        return index;
    }

    public int IndexOf(Entry entry) => (entry.Parent?.MutableChildren ?? _collections).IndexOf(entry);

    public static Outline Read(Records records)
    {
        var outline = new Outline();
        if (records.Find(Table, Key) is { } bytes)
        {
            using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
            outline._lastId = reader.ReadInt64();
            outline.ReadLevel(reader, null);
        }

        return outline;
    }

    public void Write(Records records)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes, Encoding.UTF8))
        {
            writer.Write(_lastId);
            WriteLevel(writer, _collections);
        }

        records.Put(Table, Key, bytes.ToArray());
    }

    private static void WriteLevel(BinaryWriter writer, IReadOnlyList<Entry> entries)
    {
        writer.Write7BitEncodedInt(entries.Count);
        foreach (var entry in entries)
        {
            writer.Write(entry.Id);
            writer.Write(entry.Name);
            writer.Write(entry.IsFolder);
            if (entry.IsFolder)
            {
                WriteLevel(writer, entry.Children);
            }
            else
            {
                writer.Write(entry.Method);
                writer.Write(entry.Url);
            }
        }
    }

    private void ReadLevel(BinaryReader reader, Entry? parent)
    {
        for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            var entry = new Entry(reader.ReadInt64(), reader.ReadString(), reader.ReadBoolean()) { Parent = parent };
            (parent?.MutableChildren ?? _collections).Add(entry);
            _entries[entry.Id] = entry;
            if (entry.IsFolder)
            {
                ReadLevel(reader, entry);
            }
            else
            {
                (entry.Method, entry.Url) = (reader.ReadString(), reader.ReadString());
            }
        }
    }
}
