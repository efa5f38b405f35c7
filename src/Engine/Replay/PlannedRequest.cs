using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>A request with all that sending it needs from the tree around it.</summary>
/// <param name="Folders">From the collection inwards. Their items are not used.</param>
/// <param name="Id">The store's name for the request, when it came from there.</param>
internal sealed record PlannedRequest(SavedRequest Saved, ValueList<Folder> Folders = default, long? Id = null)
{
    /// <summary>Such as <c>Billing/Invoices/List</c>.</summary>
    public string Path => string.Join('/', Folders.Select(folder => folder.Name).Append(Saved.Name));

    /// <summary>Every request in an item, in the order of replay.</summary>
    public static IEnumerable<PlannedRequest> AllIn(Item item, ValueList<Folder> folders = default)
    {
        if (item is SavedRequest saved)
        {
            return [new(saved, folders)];
        }

        var inner = folders.Add((Folder)item);
        return inner[^1].Items.SelectMany(child => AllIn(child, inner));
    }
}
