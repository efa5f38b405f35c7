using System.Drawing;
using System.Runtime.InteropServices;
using System.Text;
using Workbench.App.Posix;

namespace Workbench.App.Tui.Terminal;

/// <summary>The terminal on standard input and output: its modes, its bytes, and a wait that another thread can end.</summary>
internal sealed class Tty
{
    private const int Input = 0;
    private const int Output = 1;
    private const int Error = 2;

    private const string AlternateScreen = "\e[?1049h";

    // No wrapping, bracketed paste, and mouse clicks and drags in SGR form. Bare movement is not asked for.
    private const string Modes = "\e[?7l\e[?2004h\e[?1000h\e[?1002h\e[?1006h";
    private const string Ordinary = "\e[?1006l\e[?1002l\e[?1000l\e[?2004l\e[?7h\e[m\e[?25h\e[?1049l";

    private readonly Lock _modes = new();
    private readonly byte[] _original = new byte[Libc.TermiosSize];
    private readonly int[] _wakePipe = new int[2];
    private int _wakePending;

    public Tty()
    {
        if (Libc.GetAttributes(Input, _original) != 0 || Libc.Pipe(_wakePipe) != 0)
        {
            throw new IOException("The terminal could not be set up.");
        }
    }

    public static bool IsAttached => Libc.IsTerminal(Input) == 1 && Libc.IsTerminal(Output) == 1;

    /// <summary>A serial line reports no size, and is taken for 80x24.</summary>
    public static unsafe Size Size
    {
        get
        {
            var size = stackalloc ushort[4];
            var known = Libc.Control(Output, Libc.GetWindowSize, size) == 0 && size[0] > 0 && size[1] > 0;
            return known ? new(size[1], size[0]) : new(80, 24);
        }
    }

    public bool IsFullScreen { get; private set; }

    /// <summary>Neither this nor <see cref="Leave"/> discards input, so keys typed ahead reach whoever reads next.</summary>
    public void Enter()
    {
        lock (_modes)
        {
            var raw = _original.ToArray();
            Libc.MakeRaw(raw);
            _ = Libc.SetAttributes(Input, Libc.AfterOutputDrains, raw);
            var setUp = IsFullScreen ? Modes : AlternateScreen + Modes;
            IsFullScreen = true;
            Write(setUp);
        }
    }

    public void Leave()
    {
        lock (_modes)
        {
            if (IsFullScreen)
            {
                Write(Ordinary);
                IsFullScreen = false;
                _ = Libc.SetAttributes(Input, Libc.AfterOutputDrains, _original);
            }
        }
    }

    /// <summary>Does nothing once the screen is left or the terminal is gone. Reading is what notices a hang-up.</summary>
    public void Write(string text)
    {
        for (var rest = Encoding.UTF8.GetBytes(text).AsSpan(); !rest.IsEmpty && IsFullScreen;)
        {
            var written = Libc.Write(Output, rest, rest.Length);
            if (written < 0 && !IsPassingError())
            {
                return;
            }

            rest = rest[(int)Math.Max(written, 0)..];
            _ = written < 0 ? Libc.Poll([new(Output, Libc.Writable)], 1, Timeout.Infinite) : 0;
        }
    }

    /// <summary>Writes to standard error. System.Console would switch the keypad to application mode and leave it so.</summary>
    public static void Complain(string message)
    {
        var line = Encoding.UTF8.GetBytes($"workbench: {message}\n");
        _ = Libc.Write(Error, line, line.Length);
    }

    /// <summary>How many bytes came within the time, or -1 when the terminal has hung up.</summary>
    public static int Read(Span<byte> buffer, int milliseconds)
    {
        if (Libc.Poll([new(Input, Libc.Readable)], 1, milliseconds) <= 0)
        {
            return 0;
        }

        var count = (int)Libc.Read(Input, buffer, buffer.Length);
        return count > 0 ? count : count < 0 && IsPassingError() ? 0 : -1;
    }

    /// <summary>Sleeps until there is input, <see cref="Wake"/> is called or the time is up.</summary>
    public void Wait(int milliseconds)
    {
        Span<Libc.PollEntry> entries = [new(Input, Libc.Readable), new(_wakePipe[0], Libc.Readable)];
        if (Libc.Poll(entries, 2, milliseconds) > 0 && entries[1].Happened != 0)
        {
            _ = Libc.Read(_wakePipe[0], stackalloc byte[1], 1);
            Volatile.Write(ref _wakePending, 0);
        }
    }

    public void Wake()
    {
        if (Interlocked.Exchange(ref _wakePending, 1) == 0)
        {
            _ = Libc.Write(_wakePipe[1], [0], 1);
        }
    }

    private static bool IsPassingError() =>
        Marshal.GetLastPInvokeError() is var error && (error == Libc.Interrupted || error == Libc.WouldBlock);
}
