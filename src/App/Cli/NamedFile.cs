using Workbench.Engine.Transfers;

namespace Workbench.App.Cli;

/// <summary>A file named on the command line. Its faults become a <see cref="UsageException"/>.</summary>
internal static class NamedFile
{
    public static T Read<T>(string path, Func<string, T> read)
    {
        try
        {
            return read(path);
        }
        catch (InvalidDataException error)
        {
            throw new UsageException(error.Message);
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw new UsageException($"cannot read {path}: {LocalFile.Describe(error, path)}.");
        }
    }

    /// <summary>Makes missing folders. <c>-</c> is standard output.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            using var output = path == "-" ? Console.OpenStandardOutput() : Open(path, FileMode.Create);
            write(output);
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw new UsageException($"cannot write {path}: {LocalFile.Describe(error, path)}.");
        }
    }

    /// <summary>Finds out, before any request is sent, that a report could not be written. The file is left as it is.</summary>
    public static void CheckWritable(string path)
    {
        try
        {
            if (path != "-" && !File.Exists(path))
            {
                Open(path, FileMode.CreateNew).Dispose();
                File.Delete(path);
            }
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw new UsageException($"cannot write {path}: {LocalFile.Describe(error, path)}.");
        }
    }

    private static FileStream Open(string path, FileMode mode)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "/");
        return new(path, mode, FileAccess.Write, FileShare.ReadWrite);
    }
}
