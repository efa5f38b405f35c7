using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Workbench.Support;

/// <summary>
/// A full-screen program on a pseudo-terminal of its own, on Linux. It sees the very bytes that would cross an SSH link, and
/// measures what the program costs there.
/// </summary>
internal sealed partial class PtySession : IDisposable
{
    private const int ReadWriteNoControlCloseOnExec = 0x2 | 0x100 | 0x80000;
    private const nuint SetWindowSize = 0x5414;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly SafeFileHandle _master = Open("/dev/ptmx", ReadWriteNoControlCloseOnExec);
    private readonly SafeFileHandle _slave;
    private readonly MemoryStream _received = new();
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly long _started;

    /// <summary>Starts the program with TERM=xterm-256color, unless its variables say otherwise.</summary>
    public PtySession(Executable program, IEnumerable<string> arguments, int width = 80, int height = 24)
    {
        var name = new byte[64];
        if (Unlock(_master) != 0 || NameOfSlave(_master, name, (nuint)name.Length) != 0)
        {
            throw new Win32Exception("No pseudo-terminal is available.");
        }

        // Held open here too, so that reading waits for the program instead of reporting a hang-up before it starts.
        var path = Encoding.ASCII.GetString(name).TrimEnd('\0');
        _slave = Open(path, ReadWriteNoControlCloseOnExec);
        Resize(width, height);

        // The shell says when it is in place and waits for a line, so that its own start is not counted.
        var variables = new Dictionary<string, string>(program.Variables);
        variables.TryAdd("TERM", "xterm-256color");
        Process = (program with { Path = "setsid", Variables = variables })
            .Start(["sh", "-c", "echo; read go; exec \"$@\" <>\"$0\" >&0 2>&0", path, program.Path, .. arguments]);
        Process.StandardOutput.ReadLine();
        _started = Stopwatch.GetTimestamp();
        Process.StandardInput.WriteLine();
    }

    public Process Process { get; }

    /// <summary>All that has been read so far.</summary>
    public string Output => Encoding.UTF8.GetString(Received);

    private ReadOnlySpan<byte> Received => _received.GetBuffer().AsSpan(0, (int)_received.Length);

    public void Resize(int width, int height) => _ = Control(_master, SetWindowSize, [(ushort)height, (ushort)width, 0, 0]);

    public void Send(string keys)
    {
        var bytes = Encoding.UTF8.GetBytes(keys);
        _ = Write(_master, bytes, bytes.Length);
    }

    /// <summary>Reads until the output holds the text, and returns how long after the program's start that was.</summary>
    public TimeSpan WaitFor(string text, int from = 0)
    {
        var wanted = Encoding.UTF8.GetBytes(text);
        while (Received[from..].IndexOf(wanted) < 0)
        {
            if (!Receive(Patience))
            {
                throw new TimeoutException($"Waited in vain for \"{text}\" in:\n{Output.Replace('\e', '^')}");
            }
        }

        return Stopwatch.GetElapsedTime(_started);
    }

    /// <summary>Reads until nothing has come for that long, and returns how many bytes did.</summary>
    public int Settle(TimeSpan quiet)
    {
        var before = _received.Length;
        while (Receive(quiet))
        {
            // Each read starts the quiet time afresh.
        }

        return (int)(_received.Length - before);
    }

    /// <summary>Types a character: how long until it is drawn, and how many bytes it causes in all.</summary>
    public (TimeSpan Echo, int Bytes) MeasureKey(char key)
    {
        var (from, sent) = ((int)_received.Length, Stopwatch.GetElapsedTime(_started));
        Send($"{key}");
        var echo = WaitFor($"{key}", from) - sent;
        Settle(TimeSpan.FromMilliseconds(60));
        return (echo, (int)_received.Length - from);
    }

    /// <summary>Leaves the program alone: the bytes that it sends, and its share of one core.</summary>
    public (int Bytes, double Core) MeasureIdle(TimeSpan time)
    {
        var (from, started, used) = (_received.Length, Stopwatch.GetTimestamp(), Process.TotalProcessorTime);
        while (time - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } left)
        {
            Receive(left);
        }

        Process.Refresh();
        return ((int)(_received.Length - from), (Process.TotalProcessorTime - used) / time);
    }

    /// <summary>What the program sees when an SSH connection drops.</summary>
    public void HangUp() => _master.Dispose();

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
        _slave.Dispose();
        _master.Dispose();
        _received.Dispose();
    }

    private bool Receive(TimeSpan limit)
    {
        int ready;
        do
        {
            // A struct pollfd that asks for POLLIN. A signal ends the call early with -1.
            ready = Poll([(int)_master.DangerousGetHandle(), 1], 1, (int)Math.Ceiling(limit.TotalMilliseconds));
        }
        while (ready < 0);

        var count = ready == 0 ? 0 : (int)Math.Max(0, Read(_master, _buffer, _buffer.Length));
        _received.Write(_buffer, 0, count);
        return count > 0;
    }

    private static SafeFileHandle Open(string path, int flags) => new(OpenDescriptor(path, flags), ownsHandle: true);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenDescriptor(string path, int flags);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(SafeFileHandle master);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int NameOfSlave(SafeFileHandle master, Span<byte> name, nuint size);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Control(SafeFileHandle file, nuint request, ReadOnlySpan<ushort> argument);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(Span<int> entry, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "read")]
    private static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> buffer, nint count);
}
