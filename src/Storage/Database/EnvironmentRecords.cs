using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>Environments as records: a revision, the owning collection, and then JSON.</summary>
internal static class EnvironmentRecords
{
    public const string Table = "environments";
    public const string JarTable = "jars";

    public static List<StoredEnvironment> All(Records records) =>
        [.. records.All(Table).Select(record => Decode(record.Key, record.Value))];

    /// <summary>Adds each under a name that is free, unless the very same one is there already. Returns the last.</summary>
    public static StoredEnvironment? Add(Records records, IEnumerable<VariableSet> sets, long? collectionId)
    {
        var all = All(records);
        var lastId = all.Count == 0 ? 0 : all[^1].Id;
        var siblings = all.Where(stored => stored.CollectionId == collectionId).ToDictionary(stored => stored.Name);
        StoredEnvironment? added = null;
        foreach (var set in sets.Where(set => siblings.GetValueOrDefault(set.Name)?.Set != set))
        {
            lastId = Stamp.After(lastId);
            added = new(lastId, set with { Name = Names.Unused(set.Name, siblings.ContainsKey) }, collectionId, Revision: lastId);
            siblings[added.Name] = added;
            Put(records, added);
        }

        return added;
    }

    /// <summary>Removes a collection's environments, and returns them.</summary>
    public static List<StoredEnvironment> Remove(Records records, long collectionId)
    {
        var owned = All(records).FindAll(stored => stored.CollectionId == collectionId);
        Delete(records, [.. owned.Select(stored => stored.Id)]);
        return owned;
    }

    public static void Delete(Records records, long[] ids)
    {
        records.Delete(Table, ids);
        records.Delete(JarTable, ids);
    }

    public static void Put(Records records, StoredEnvironment stored)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(stored.Revision);
        writer.Write(stored.CollectionId ?? 0);
        JsonSerializer.Serialize(bytes, stored.Set, CollectionJson.Default.VariableSet);
        records.Put(Table, stored.Id, bytes.ToArray());
    }

    private static StoredEnvironment Decode(long id, byte[] record)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        var (revision, collectionId) = (reader.ReadInt64(), reader.ReadInt64());
        var set = JsonSerializer.Deserialize(reader.BaseStream, CollectionJson.Default.VariableSet)!;
        return new(id, set, collectionId == 0 ? null : collectionId, revision);
    }
}

/// <param name="CollectionId">The collection that it belongs to and is exported with. Null: every collection can use it.</param>
internal sealed record StoredEnvironment(long Id, VariableSet Set, long? CollectionId, long Revision)
{
    public string Name => Set.Name;
}
