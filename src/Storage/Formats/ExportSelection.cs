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
        var inside = entries.Where(entry => entry.Collection == root).ToList();
        return inside.Contains(root) ? collection : collection with { Root = FolderAround(store.Collections, inside, depth: 0) };
    }

    private static Folder FolderAround(CollectionStore store, List<Entry> entries, int depth)
    {
        var items = entries.GroupBy(entry => entry.Ancestors.Append(entry).ElementAt(depth + 1)).Select(child =>
            !child.Contains(child.Key) ? FolderAround(store, [.. child], depth + 1)
            : child.Key.IsFolder ? store.Export(child.Key.Id).Root
            : store.Load(child.Key.Id).Item);
        return store.FoldersAround(entries[0].Id)[depth] with { Items = [.. items] };
    }
}
