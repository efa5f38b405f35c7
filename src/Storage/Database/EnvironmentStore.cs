using System.Text.Json;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>Environments and their cookie jars. An environment belongs to one collection or is shared by all.</summary>
internal sealed class EnvironmentStore(RecordFile file)
{
    /// <summary>Oldest first.</summary>
    public IReadOnlyList<StoredEnvironment> List() => file.Read(EnvironmentRecords.All, () => []);

    /// <summary>
    /// Those that a collection's requests can use: its own, then the shared ones whose names those do not hide.
    /// </summary>
    public IReadOnlyList<StoredEnvironment> For(long? collectionId) =>
    [
        .. List().Where(stored => stored.CollectionId is null || stored.CollectionId == collectionId)
            .OrderBy(stored => stored.CollectionId is null).DistinctBy(stored => stored.Name),
    ];

    public StoredEnvironment Add(VariableSet set, long? collectionId = null) => file.Write(records =>
    {
        CheckName(EnvironmentRecords.All(records), set.Name, collectionId);
        return EnvironmentRecords.Add(records, [set], collectionId)!;
    });

    /// <summary>Replaces an environment's name and variables.</summary>
    /// <param name="revision">The one that was loaded, or null to overwrite whatever is there.</param>
    public StoredEnvironment Save(long id, VariableSet set, long? revision) => Update(id, current =>
        revision is null || revision == current.Revision
            ? set
            : throw new StoreException(
                StoreFault.Conflict, $"Environment {current.Name} was changed elsewhere after it was opened here."));

    /// <summary>Changes an environment as it is now, with no other writer in between.</summary>
    public StoredEnvironment Update(long id, Func<StoredEnvironment, VariableSet> change) => file.Write(records =>
    {
        var all = EnvironmentRecords.All(records);
        var current = all.Find(stored => stored.Id == id)
            ?? throw new StoreException(
                StoreFault.NotFound, "That environment is no longer in the store. It was deleted elsewhere.");
        var saved = current with { Set = change(current), Revision = Stamp.After(current.Revision) };
        CheckName(all.Where(other => other.Id != id), saved.Name, saved.CollectionId);
        EnvironmentRecords.Put(records, saved);
        return saved;
    });

    public void Delete(long id) => file.Write(records => EnvironmentRecords.Delete(records, [id]));

    /// <param name="id">Null names the jar that the screen uses while no environment is chosen.</param>
    public IReadOnlyList<Cookie> LoadJar(long? id) => file.Read(records => Jar(records, id), () => []);

    /// <summary>Replaces the jar's content.</summary>
    public void SaveJar(long? id, IEnumerable<Cookie> cookies) => file.Write(records => PutJar(records, id, cookies));

    /// <summary>Stores what a send changed in a jar, and keeps what other processes have put there meanwhile.</summary>
    public void UpdateJar(long? id, IReadOnlyList<Cookie> before, IReadOnlyList<Cookie> after)
    {
        var (gone, added) = (before.Except(after).ToList(), after.Except(before).ToList());
        if (gone.Count + added.Count > 0)
        {
            var replaced = gone.Concat(added).Select(Identity);
            file.Write(records => PutJar(records, id, Jar(records, id).ExceptBy(replaced, Identity).Concat(added)));
        }

        static (string, string?, string?) Identity(Cookie cookie) => (cookie.Name, cookie.Domain, cookie.Path);
    }

    private static Cookie[] Jar(Records records, long? id) =>
        records.Find(EnvironmentRecords.JarTable, id ?? 0) is { } json
            ? JsonSerializer.Deserialize(json, CollectionJson.Default.CookieArray)!
            : [];

    private static void PutJar(Records records, long? id, IEnumerable<Cookie> cookies) =>
        records.Put(
            EnvironmentRecords.JarTable,
            id ?? 0,
            JsonSerializer.SerializeToUtf8Bytes([.. cookies], CollectionJson.Default.CookieArray));

    private static void CheckName(IEnumerable<StoredEnvironment> others, string name, long? collectionId)
    {
        Names.Checked(name);
        if (others.Any(other => other.CollectionId == collectionId && other.Name == name))
        {
            throw new StoreException(StoreFault.Refused, $"There is already an environment named {name}.");
        }
    }
}
