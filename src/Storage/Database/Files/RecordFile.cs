using System.Text.Json;

namespace Workbench.Storage.Database.Files;

/// <summary>One file of the store. Each operation locks, opens, checks the format's version, works and closes.</summary>
internal sealed class RecordFile(string path)
{
    public string Path => path;

    /// <summary>The first entry turns version 1 into version 2, and so on. A change of format appends one.</summary>
    public IReadOnlyList<Action<Records>> Migrations { get; init; } = [];

    public int Version => Migrations.Count + 1;
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>When set, damage is reported here and the operation goes on with a new file, instead of failing.</summary>
    public Action<string>? RecoversWith { get; init; }

    /// <summary>Reading a file that does not exist yet creates nothing.</summary>
    public T Read<T>(Func<Records, T> work, Func<T> whenEmpty) => IsAbsent() ? whenEmpty() : Locked(() => Use(work));

    public T Write<T>(Func<Records, T> work) => Locked(() => Use(records => records.Transact(work)));

    public void Write(Action<Records> work) => Write(records =>
    {
        work(records);
        return true;
    });

    /// <summary>Holds the lock around work on the file as a whole.</summary>
    public T Locked<T>(Func<T> work)
    {
        try
        {
            PrivateFile.CreateFolder(System.IO.Path.GetDirectoryName(path)!);
            using var held = FileLock.Take(path, Patience);
            return work();
        }
        catch (Exception error) when (PrivateFile.IsDiskFault(error))
        {
            throw PrivateFile.Unavailable(path, error);
        }
    }

    /// <summary>Renames the file, and its log with it. The caller holds the lock.</summary>
    public string SetAside(string label)
    {
        var target = PrivateFile.SetAside(path, label);
        if (File.Exists(Records.LogOf(path)))
        {
            File.Move(Records.LogOf(path), Records.LogOf(target), overwrite: true);
        }

        return target;
    }

    /// <summary>Copies a file with the writes that are still in its log.</summary>
    public static void Copy(string source, string target)
    {
        foreach (var (from, to) in new[] { (source, target), (Records.LogOf(source), Records.LogOf(target)) })
        {
            File.Delete(to);
            if (File.Exists(from))
            {
                using var input = File.OpenRead(from);
                PrivateFile.Replace(to, input.CopyTo);
            }
        }
    }

    public static void Delete(string file)
    {
        File.Delete(file);
        File.Delete(Records.LogOf(file));
    }

    /// <summary>Puts a closed file in this one's place in one step. The caller holds the lock.</summary>
    public void Adopt(string finished)
    {
        if (File.Exists(Records.LogOf(finished)))
        {
            throw new IOException("There is no room to finish writing");
        }

        File.Delete(Records.LogOf(path));
        File.Move(finished, path, overwrite: true);
    }

    /// <exception cref="StoreException">A later release wrote the file.</exception>
    public int CheckVersion(Records records, string name) => records.Version switch
    {
        < 1 => throw new InvalidDataException("it has no format version"),
        var found when found > Version => throw new StoreException(StoreFault.TooNew,
            $"{name} was written by a newer release of Workbench (format {found}; this one reads up to {Version}). " +
            "Upgrade Workbench, or set WORKBENCH_HOME to another folder. Nothing was changed."),
        var found => found,
    };

    /// <summary>File.Exists is false for a folder that may not be read too, and that must not pass for an empty store.</summary>
    private bool IsAbsent()
    {
        try
        {
            return new FileInfo(path).Attributes == (FileAttributes)(-1);
        }
        catch (Exception error) when (PrivateFile.IsDiskFault(error))
        {
            throw PrivateFile.Unavailable(path, error);
        }
    }

    private T Use<T>(Func<Records, T> work)
    {
        try
        {
            using var records = Open();
            return work(records);
        }
        catch (JsonException error)
        {
            // The checksums hold, so the fault is in the value and not in the file.
            throw new StoreException(StoreFault.Refused, $"A value at {error.Path} does not fit the store's format.", error);
        }
        catch (InvalidDataException error)
        {
            var message = $"{path} is damaged: {error.Message}. It was set aside as {SetAside("damaged")}";
            if (RecoversWith is null)
            {
                const string WayOut = "Bring back a backup with 'workbench restore FILE', " +
                    "or what can be read of this file with 'workbench restore --salvage FILE'.";
                throw new StoreException(StoreFault.Damaged, $"{message}, and a new store takes its place. {WayOut}", error);
            }

            RecoversWith($"{message}. Collections are not affected.");
            using var records = Open();
            return work(records);
        }
    }

    private Records Open()
    {
        if (!File.Exists(path))
        {
            Rebuild(from: null);
        }

        var records = new Records(path);
        int found;
        try
        {
            if ((found = CheckVersion(records, path)) == Version)
            {
                return records;
            }
        }
        catch
        {
            records.Dispose();
            throw;
        }

        records.Dispose();
        Copy(path, PrivateFile.UnusedName(path, $"v{found}"));
        Rebuild(found);
        return new(path);
    }

    /// <summary>Creates or migrates under another name, so that a crash never leaves half a store.</summary>
    private void Rebuild(int? from)
    {
        var staged = path + ".new";
        if (from is not null)
        {
            Copy(path, staged);
        }

        using (var records = new Records(staged, create: from is null))
        {
            foreach (var migration in Migrations.Skip((from ?? Version) - 1))
            {
                migration(records);
            }

            records.Version = Version;
        }

        Adopt(staged);
    }
}
