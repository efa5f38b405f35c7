using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.Storage.Formats;

/// <summary>Loads what is to be exported from the store.</summary>
internal static class ExportSelection
{
    /// <summary>
    /// The collection of the first entry, holding only the entries given. The folders around them stay, so that they keep
    /// the auth, settings and variables that they inherit.
    /// </summary>
    public static Collection Load(Store store, IReadOnlyList<Entry> entries)
    {
        var root = entries[0].Collection;
        var collection = store.Collections.Export(root.Id);
        if (entries.Contains(root))
        {
            return collection;
        }

        var folders = store.Collections.FoldersAround(entries[0].Id);
        var items = entries.Select(entry => entry.IsFolder ? store.Collections.Export(entry.Id).Root : store.Collections.Load(entry.Id).Item);
        var inner = folders[^1] with { Items = [.. items] };
        return collection with { Root = folders.Reverse().Skip(1).Aggregate(inner, (child, parent) => parent with { Items = [child] }) };
    }
}
