using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>Takes the records that are still whole out of a damaged collections file.</summary>
internal sealed class Salvage(string path) : IDisposable
{
    private Records? _damaged = new(path);

    /// <summary>Replaces a scratch copy of the damaged file with a sound one.</summary>
    /// <exception cref="InvalidDataException">Nothing in it can be read.</exception>
    public static void Rewrite(string path)
    {
        var sound = path + ".sound";
        try
        {
            using (var salvage = new Salvage(path))
            using (var records = new Records(sound, create: true))
            {
                records.Version = salvage.Try(damaged => (int?)damaged.Version) ?? 0;
                records.Transact(salvage.CopyTo);
            }

            RecordFile.Copy(sound, path);
        }
        finally
        {
            RecordFile.Delete(sound);
        }
    }

    public void Dispose() => _damaged?.Dispose();

    private Outline CopyTo(Records records)
    {
        var outline = Try(Outline.Read);
        if (outline is null)
        {
            outline = new();
            var keys = Try(damaged => damaged.Keys(ItemRecords.Table)) ?? throw new InvalidDataException("nothing can be read");
            ItemRecords.Add(
                records, outline, new Folder("Salvaged") { Items = [.. keys.Select(ItemAt).OfType<SavedRequest>()] }, null);
        }
        else
        {
            foreach (var entry in outline.Entries.ToList())
            {
                records.Add(
                    ItemRecords.Table, [(entry.Id, ItemRecords.Encode(ItemAt(entry.Id) ?? StandIn(entry), revision: entry.Id))]);
            }
        }

        foreach (var environment in Try(EnvironmentRecords.All) ?? [])
        {
            var owner = environment.CollectionId is { } id ? outline.Find(id)?.Id : null;
            EnvironmentRecords.Add(records, [environment.Set], owner);
        }

        outline.Write(records);
        return outline;
    }

    /// <summary>The outline still knows a lost request's method and URL. Its name says that the rest is gone.</summary>
    private static Item StandIn(Entry entry)
    {
        entry.Name += " (damaged)";
        return entry.IsFolder
            ? new Folder(entry.Name)
            : new SavedRequest(entry.Name, new Request { Url = entry.Url }.WithMethod(entry.Method));
    }

    private Item? ItemAt(long key) =>
        Try(damaged => damaged.Find(ItemRecords.Table, key) is { } record ? ItemRecords.Decode(record) : null);

    /// <summary>LiteDB shuts down when it meets a bad page, so the file is opened again after each.</summary>
    private T? Try<T>(Func<Records, T> read)
    {
        try
        {
            return read(_damaged ??= new(path));
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or EndOfStreamException)
        {
            _damaged?.Dispose();
            _damaged = null;
            return default;
        }
    }
}
