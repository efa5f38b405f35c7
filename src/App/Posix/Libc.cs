using System.Runtime.InteropServices;

namespace Workbench.App.Posix;

/// <summary>The POSIX calls that control a terminal, which System.Console does not offer.</summary>
internal static unsafe partial class Libc
{
    public const short Readable = 1;
    public const short Writable = 4;
    public const int Interrupted = 4;
    public const int AfterOutputDrains = 1;

    /// <summary>More than any system's <c>struct termios</c>, which is only ever passed back to libc.</summary>
    public const int TermiosSize = 256;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;
    public static int TerminalStopSignal => OperatingSystem.IsLinux() ? 20 : 18;
    public static nuint GetWindowSize => OperatingSystem.IsLinux() ? 0x5413u : 0x40087468u;

    [LibraryImport("libc", EntryPoint = "isatty")]
    public static partial int IsTerminal(int descriptor);

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    public static partial int GetAttributes(int descriptor, Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    public static partial int SetAttributes(int descriptor, int when, ReadOnlySpan<byte> termios);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    public static partial void MakeRaw(Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    public static partial int Control(int descriptor, nuint request, void* argument);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    public static partial int Poll(Span<PollEntry> entries, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "pipe")]
    public static partial int Pipe(Span<int> ends);

    [LibraryImport("libc", EntryPoint = "kill")]
    public static partial int Kill(int process, int signal);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollEntry(int descriptor, short wanted)
    {
        public int Descriptor = descriptor;
        public short Wanted = wanted;
        public short Happened;
    }
}
