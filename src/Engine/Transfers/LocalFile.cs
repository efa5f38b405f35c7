namespace Workbench.Engine.Transfers;

/// <summary>Faults of the local files that a request names, and the safe way to replace one.</summary>
internal static class LocalFile
{
    public static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    public static string Describe(Exception error, string path) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file or directory",
        ArgumentException => "that is not a file name",
        _ when Directory.Exists(path) => "it is a directory",
        UnauthorizedAccessException => "permission denied",
        _ => error.Message,
    };

    /// <summary>Null when the file cannot be read, which for a cache or a jar is the same as empty.</summary>
    public static byte[]? TryRead(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : null;
        }
        catch (Exception error) when (IsFault(error))
        {
            return null;
        }
    }

    /// <summary>
    /// Writes beside a file with content and renames over it, so that a full disk cannot cost what it held. Anything else,
    /// such as a link or a device, is written in place.
    /// </summary>
    public static void Replace(string path, byte[] content)
    {
        var old = new FileInfo(path);
        var inPlace = !old.Exists || old.Length == 0 || old.LinkTarget is not null;
        var target = inPlace ? path : $"{path}.{Guid.NewGuid():N}.tmp";
        var mode = old.Exists ? old.UnixFileMode : UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using (var file = new FileStream(target, new FileStreamOptions
            {
                Mode = FileMode.Create,
                Access = FileAccess.Write,
                Share = FileShare.ReadWrite,
                UnixCreateMode = mode,
            }))
            {
                file.Write(content);
            }

            if (!inPlace)
            {
                File.Move(target, path, overwrite: true);
            }
        }
        catch (IOException) when (!inPlace)
        {
            File.Delete(target);
            throw;
        }
    }
}
