using System.Runtime.InteropServices;

namespace Workbench.App.Posix;

/// <summary>File calls that .NET lacks, or offers only for names that are valid UTF-8. A name ends in a zero byte.</summary>
internal static partial class LibcFiles
{
    public const int AlreadyExists = 17;

    /// <summary>Used in place of open(), whose flags differ between systems and whose mode is a variadic argument.</summary>
    [LibraryImport("libc", EntryPoint = "fopen", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Open(ReadOnlySpan<byte> path, string mode);

    [LibraryImport("libc", EntryPoint = "fileno")]
    public static partial int DescriptorOf(nint file);

    [LibraryImport("libc", EntryPoint = "fclose")]
    public static partial int Close(nint file);

    [LibraryImport("libc", EntryPoint = "ftruncate")]
    public static partial int Truncate(int descriptor, long length);

    [LibraryImport("libc", EntryPoint = "lseek")]
    public static partial long Seek(int descriptor, long offset, SeekOrigin origin);

    [LibraryImport("libc", EntryPoint = "mkdir", SetLastError = true)]
    public static partial int MakeDirectory(ReadOnlySpan<byte> path, UnixFileMode mode);

    [LibraryImport("libc", EntryPoint = "unlink")]
    public static partial int Unlink(ReadOnlySpan<byte> path);

    /// <summary>Linux's form of the call.</summary>
    [LibraryImport("libc", EntryPoint = "fsetxattr", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetAttribute(int descriptor, string name, ReadOnlySpan<byte> value, nint length, int flags);
}
