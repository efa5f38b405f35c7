using System.Globalization;

namespace Workbench.Storage.Database.Files;

/// <summary>Files that only their owner can read, from the moment that they exist.</summary>
internal static class PrivateFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode OwnersFolder = OwnerOnly | UnixFileMode.UserExecute;

    /// <summary>A folder that already has other things in it may be shared on purpose, so its mode is left alone.</summary>
    public static void CreateFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            Directory.CreateDirectory(path, OwnersFolder);
        }
        else if (File.GetUnixFileMode(path) != OwnersFolder && Directory.EnumerateFileSystemEntries(path).All(IsConfiguration))
        {
            try
            {
                File.SetUnixFileMode(path, OwnersFolder);
            }
            catch (UnauthorizedAccessException)
            {
                // Someone else owns it, as with a mounted volume. The files in it are still private.
            }
        }
    }

    public static FileStream Open(string path, FileMode mode, FileShare share = FileShare.ReadWrite) =>
        new(path, new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = share,
            BufferSize = 0,
            UnixCreateMode = mode == FileMode.Open ? null : OwnerOnly,
        });

    /// <summary>Writes beside the file and renames, so that a crash or a full disk leaves the old one whole.</summary>
    public static void Replace(string path, Action<FileStream> write)
    {
        var temporary = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var file = Open(temporary, FileMode.CreateNew))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Renames a file, and returns its new path.</summary>
    public static string SetAside(string path, string label)
    {
        var target = UnusedName(path, label);
        File.Move(path, target);
        return target;
    }

    /// <summary>Such as <c>collections.damaged-20250131-120000.db</c>.</summary>
    public static string UnusedName(string path, string label)
    {
        var stem = $"{Path.ChangeExtension(path, null)}.{label}-{TimeForName()}";
        return Enumerable.Range(1, int.MaxValue)
            .Select(count => $"{stem}{(count == 1 ? "" : $"-{count}")}{Path.GetExtension(path)}")
            .First(candidate => !File.Exists(candidate));
    }

    public static string TimeForName() => DateTime.Now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);

    /// <summary>.NET reports a file that outgrows its limit (EFBIG) as an argument out of range.</summary>
    public static bool IsDiskFault(Exception error) => error is ArgumentOutOfRangeException
        ? error.Message.Contains("file length", StringComparison.OrdinalIgnoreCase)
        : error is (IOException and not EndOfStreamException) or UnauthorizedAccessException;

    public static StoreException Unavailable(string path, Exception error) => new(StoreFault.Unavailable, error switch
    {
        UnauthorizedAccessException => $"{path} cannot be used: permission denied. Check who owns it and its folder.",
        ArgumentOutOfRangeException =>
            $"{path} cannot grow: there is no room, or a file size limit. What was saved before is safe.",
        _ => $"{path} cannot be used: {error.Message.Split(" : '")[0].TrimEnd('.')}. What was saved before is safe.",
    }, error);

    private static bool IsConfiguration(string path) => Path.GetFileName(path) is Settings.FileName or "keymap.json" or "themes";
}
