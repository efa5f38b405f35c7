using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Storage.Database;

namespace Workbench.Storage.Formats;

/// <summary>A file that has been read, but not stored yet.</summary>
/// <param name="Notices">What was left out, and the files and environment variables that the requests would touch.</param>
/// <param name="Format">Such as <c>Postman collection</c>.</param>
internal sealed record ImportResult(Collection Collection, IReadOnlyList<string> Notices, string Format)
{
    public int RequestCount => CollectionWalk.Items(Collection.Root).Count(item => item is SavedRequest);

    /// <summary>Such as <c>12 requests and 2 environments</c>.</summary>
    public string Contents => (RequestCount, Collection.Environments.Count) switch
    {
        (var requests, 0) => Units.Count(requests, "request"),
        (0, var environments) => Units.Count(environments, "environment"),
        var (requests, environments) => $"{Units.Count(requests, "request")} and {Units.Count(environments, "environment")}",
    };

    /// <summary>
    /// Stores all of it or nothing. Returns its collection, or null when it held only environments for all to share.
    /// </summary>
    /// <param name="collectionName">A collection to add to, or to make. Without one, a name that is taken gets a number.</param>
    public Entry? SaveTo(Store store, string? collectionName) => string.IsNullOrWhiteSpace(collectionName)
        ? store.Collections.Import(Collection)
        : store.Collections.Import(Collection with { Root = Collection.Root with { Name = collectionName } }, merge: true);

    /// <param name="saved">What <see cref="SaveTo"/> returned.</param>
    public string Summary(Entry? saved) =>
        $"Imported {Contents} {(saved is null ? "for all collections" : $"into {saved.Name}")} ({Format}).";
}
