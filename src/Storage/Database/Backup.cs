using System.IO.Compression;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database;

/// <summary>A backup is a zip of the store's files. It is checked as it is made, and again before it replaces anything.</summary>
internal static class Backup
{
    public static void Write(Store store, string path, bool withHistory = true)
    {
        if (!File.Exists(store.CollectionFile.Path))
        {
            throw new StoreException(
                StoreFault.NotFound, $"There is no store in {store.Home.Data} yet, so there is nothing to back up.");
        }

        try
        {
            PrivateFile.Replace(path, output =>
            {
                using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
                foreach (var file in withHistory ? [store.CollectionFile, store.HistoryFile] : new[] { store.CollectionFile })
                {
                    file.Read(records => Add(zip, file, records), () => false);
                }
            });
        }
        catch (Exception error) when (PrivateFile.IsDiskFault(error))
        {
            throw PrivateFile.Unavailable(path, error);
        }
    }

    /// <summary>
    /// Replaces the store with a backup, or its collections with a store file that was set aside. What is replaced is set
    /// aside in its turn, and those paths are returned.
    /// </summary>
    /// <param name="salvage">Take what can be read of a damaged store file, instead of refusing it.</param>
    public static IReadOnlyList<string> Restore(Store store, string path, bool salvage = false) =>
        store.CollectionFile.Locked(() => store.HistoryFile.Locked(() =>
        {
            RecordFile[] files = [store.CollectionFile, store.HistoryFile];
            try
            {
                Unpack(store, path, salvage);
                var staged = Array.FindAll(files, file => File.Exists(Staged(file)));
                Array.ForEach(staged, file => Verify(file, path, holdsCollections: file == store.CollectionFile));
                return staged.Select(Replace).OfType<string>().ToList();
            }
            catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
            {
                var advice = salvage || IsZip(path) ? "" : " If it is a damaged store, add --salvage to take what can be read.";
                throw new StoreException(
                    StoreFault.Refused, $"{path} is not a whole Workbench backup, so nothing was changed.{advice}", error);
            }
            finally
            {
                Array.ForEach(files, file => RecordFile.Delete(Staged(file)));
            }
        }));

    private static string Staged(RecordFile file) => file.Path + ".restoring";

    /// <summary>The log is taken too, because on a full disk it holds the last writes.</summary>
    private static bool Add(ZipArchive zip, RecordFile file, Records records)
    {
        records.Verify();
        foreach (var part in new[] { file.Path, Records.LogOf(file.Path) }.Where(part => new FileInfo(part).Length > 0))
        {
            var entry = zip.CreateEntry(Path.GetFileName(part), CompressionLevel.Fastest);
            entry.ExternalAttributes = (int)(UnixFileMode.UserRead | UnixFileMode.UserWrite) << 16;
            using var input = PrivateFile.Open(part, FileMode.Open);
            using var output = entry.Open();
            input.CopyTo(output);
        }

        return true;
    }

    private static bool IsZip(string path)
    {
        using var file = File.OpenRead(path);
        return file.ReadByte() == 'P' && file.ReadByte() == 'K';
    }

    private static void Unpack(Store store, string path, bool salvage)
    {
        RecordFile.Delete(Staged(store.CollectionFile));
        RecordFile.Delete(Staged(store.HistoryFile));
        if (!IsZip(path))
        {
            RecordFile.Copy(path, Staged(store.CollectionFile));
            if (salvage)
            {
                Salvage.Rewrite(Staged(store.CollectionFile));
            }

            return;
        }

        using var zip = ZipFile.OpenRead(path);
        _ = zip.GetEntry(Path.GetFileName(store.CollectionFile.Path))
            ?? throw new InvalidDataException("it holds no collections");
        foreach (var file in new[] { store.CollectionFile, store.HistoryFile })
        {
            Extract(file.Path, Staged(file));
            Extract(Records.LogOf(file.Path), Records.LogOf(Staged(file)));
        }

        void Extract(string original, string target)
        {
            using var input = zip.GetEntry(Path.GetFileName(original))?.Open();
            if (input is not null)
            {
                PrivateFile.Replace(target, input.CopyTo);
            }
        }
    }

    private static void Verify(RecordFile file, string name, bool holdsCollections)
    {
        using var records = new Records(Staged(file));
        var isCurrent = file.CheckVersion(records, name) == file.Version;
        records.Verify();
        if (holdsCollections && records.Tables().Contains(History.RunRecords.Summaries))
        {
            throw new StoreException(StoreFault.Refused, $"{name} holds history and no collections, so nothing was changed.");
        }

        var listed = holdsCollections && isCurrent ? Outline.Read(records).Entries : [];
        if (listed.Select(entry => entry.Id).Except(records.Keys(ItemRecords.Table)).Any())
        {
            throw new InvalidDataException("a saved request is missing");
        }
    }

    /// <summary>The old file is copied and not moved, so that there is no moment without a store.</summary>
    private static string? Replace(RecordFile file)
    {
        var kept = File.Exists(file.Path) ? PrivateFile.UnusedName(file.Path, "replaced") : null;
        if (kept is not null)
        {
            RecordFile.Copy(file.Path, kept);
        }

        file.Adopt(Staged(file));
        return kept;
    }
}
