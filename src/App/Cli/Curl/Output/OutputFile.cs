using Workbench.App.Posix;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl.Output;

/// <summary>What to do when an output file's name is taken.</summary>
internal enum WhenTaken { Overwrite, Append, Fail, Number }

/// <summary>A file that a download is written to, under the name that it really got.</summary>
internal sealed class OutputFile(string path, Descriptor descriptor) : IDisposable
{
    private const int LastNumber = 100;
    private const UnixFileMode FolderMode = (UnixFileMode)0b111_101_000;

    public string Path { get; } = path;
    public Descriptor Descriptor { get; } = descriptor;

    /// <exception cref="IOException">It cannot be made.</exception>
    public static OutputFile Open(string path, WhenTaken whenTaken)
    {
        var mode = whenTaken switch { WhenTaken.Overwrite => "w", WhenTaken.Append => "a", _ => "wx" };
        for (var number = 0; ; number++)
        {
            var name = number == 0 ? path : $"{path}.{number}";
            try
            {
                return new(name, Descriptor.Open(name, mode));
            }
            catch (IOException error)
                when (error.HResult == LibcFiles.AlreadyExists && whenTaken == WhenTaken.Number && number < LastNumber)
            {
                // Try the next number.
            }
        }
    }

    /// <summary>0 for anything but a file that is there.</summary>
    public static long LengthOf(string? path)
    {
        var file = File.Exists(path) ? new FileInfo(path) : null;
        return (file?.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true } real ? real.Length : 0;
    }

    /// <summary>--create-dirs: every folder on the way to the file, with mode 0750.</summary>
    /// <exception cref="IOException">One cannot be made.</exception>
    public static void CreateFolders(string path)
    {
        for (var slash = path.IndexOf('/', Math.Min(1, path.Length)); slash > 0; slash = path.IndexOf('/', slash + 1))
        {
            var folder = path[..slash];
            if (LibcFiles.MakeDirectory(Descriptor.Name(folder), FolderMode) != 0
                && Descriptor.LastError() is { HResult: not LibcFiles.AlreadyExists } error
                && !Directory.Exists(folder))
            {
                throw new IOException($"Error creating directory {folder}: {error.Message}");
            }
        }
    }

    /// <exception cref="IOException">The file system refuses.</exception>
    public void SetTime(DateTimeOffset time)
    {
        using var handle = Descriptor.Handle;
        File.SetLastAccessTimeUtc(handle, time.UtcDateTime);
        File.SetLastWriteTimeUtc(handle, time.UtcDateTime);
    }

    /// <summary>--xattr, in the names that freedesktop.org gives them.</summary>
    /// <exception cref="IOException">The file system has no extended attributes.</exception>
    public void SetOrigin(Request request, TransferResult result)
    {
        var url = UrlParser.TryParse(request.Url);
        SetAttribute("user.xdg.origin.url", url is null ? null : (url with { User = null, Password = null }).ToString());
        SetAttribute("user.xdg.referrer.url", result.Last.Sent?.Header("Referer"));
        SetAttribute("user.mime_type", result.Last.Response?.Header("Content-Type"));
    }

    /// <summary>Only a regular file is removed, never /dev/null or a pipe. Truncating is what tells them apart.</summary>
    public bool Remove() => LibcFiles.Truncate(Descriptor.Number, 0) == 0 && LibcFiles.Unlink(Descriptor.Name(Path)) == 0;

    public void Dispose() => Descriptor.Dispose();

    private void SetAttribute(string name, string? text)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new IOException("only Linux is supported");
        }

        var value = RawText.Encode(text ?? "");
        if (text is not null && LibcFiles.SetAttribute(Descriptor.Number, name, value, value.Length, 0) != 0)
        {
            throw Descriptor.LastError();
        }
    }
}
