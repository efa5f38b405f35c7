using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Terminal.Gui.App;
using Terminal.Gui.Drivers;
using Workbench.App.Posix;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Terminal;

/// <summary>Runs a window on the real terminal, and gives the terminal back as it was however the run ends.</summary>
internal sealed class TerminalHost : IDisposable
{
    public const string NoTerminalMessage = """
        workbench: the screen needs a terminal on standard input and output (over SSH, use ssh -t). These work without one:
          workbench curl URL          send a request, with curl's options
          workbench trace URL         print its timeline
          workbench list              list the saved requests
          workbench run COLLECTION    replay them
          workbench --help            every command
        """;

    private const int CrashExitCode = 70;
    private const int HangUp = 1;

    /// <summary>How long a signal waits for a busy screen before the program ends without it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly Tty _tty = new();
    private readonly TerminalOutput _output;
    private readonly PosixSignalRegistration[] _signals;
    private PosixSignalRegistration _stopSignal;
    private long _lentUntil;
    private volatile int _childId;
    private volatile int _exitCode;

    /// <summary>Takes over the terminal. Check <see cref="IsAvailable"/> first.</summary>
    public TerminalHost()
    {
        Glyphs.Current = Profile.Unicode ? Glyphs.Unicode : Glyphs.Ascii;
        _output = new(_tty, Profile, Suspend);
        var input = new AnsiInputProcessor([]);
        var loop = new EventLoop(App, _tty, _output, input);
        loop.HungUp += () => Stop(HangUp);
        GuiInternals.Initialize(App, loop, input, _output);

        // Terminal.Gui would quit on Esc.
        App.Keyboard.KeyBindings.Clear();
        App.Iteration += (_, _) => StopIfAsked();
        AppDomain.CurrentDomain.UnhandledException += OnUnhandledException;
        _signals =
        [
            On(PosixSignal.SIGHUP, () => StopOrExit(HangUp)),
            On(PosixSignal.SIGTERM, () => StopOrExit(15)),
            On(PosixSignal.SIGINT, () => UnlessLent(() => StopOrExit(2))),
            On(PosixSignal.SIGQUIT, () => UnlessLent(() => StopOrExit(3))),
            On(PosixSignal.SIGWINCH, () => App.Invoke(_output.Invalidate)),
            On(PosixSignal.SIGCONT, () => App.Invoke(TakeTerminal)),
        ];
        _stopSignal = CatchStop();
        _tty.Enter();
    }

    public static bool IsAvailable => Tty.IsAttached && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static TerminalProfile Profile { get; } = TerminalProfile.Detect(Environment.GetEnvironmentVariable);

    /// <summary>Its <c>Invoke</c> may be called from any thread, and wakes the loop.</summary>
    public IApplication App { get; } = Application.Create();

    /// <summary>
    /// Called whenever the program may not get another chance: at any end, and before it hands the terminal over.
    /// </summary>
    public Action? SaveDraft { get; set; }

    /// <summary>Returns the exit code: 0 after a quit, 128 and the number of a signal, or 70 after a crash.</summary>
    public int Run(IRunnable window)
    {
        try
        {
            App.Run(window);
        }
        catch (Exception error)
        {
            ReportCrash(error);
            return CrashExitCode;
        }

        _tty.Leave();
        TrySaveDraft();
        return _exitCode;
    }

    /// <summary>Puts text on the clipboard of the machine that the user sits at, by OSC 52.</summary>
    public void Copy(string text) => _tty.Write($"\e]52;c;{Convert.ToBase64String(Encoding.UTF8.GetBytes(text))}\a");

    /// <summary>
    /// Hands the terminal to a program until it ends, and returns its exit code: 127 if there is no such program.
    /// </summary>
    /// <param name="program">A shell command such as the value of $PAGER.</param>
    /// <param name="path">The file to give it, which the shell does not interpret.</param>
    public int RunExternal(string program, string path) => Lend(() =>
    {
        using var child = Process.Start("/bin/sh", ["-c", $"{program} \"$1\"", "sh", path]);
        _childId = child.Id;
        child.WaitForExit();
        _childId = 0;
        return child.ExitCode;
    });

    /// <summary>
    /// Ctrl+Z: stops the whole job, and returns when the shell resumes it. Without job control it returns at once.
    /// </summary>
    public void Suspend() => Lend(() => Libc.Kill(0, Libc.TerminalStopSignal));

    /// <summary>Sends the whole screen again, after something else has written over it.</summary>
    public void Repaint() => _output.Invalidate();

    /// <summary>The application is left initialized, so that a transfer that is still ending can post to it.</summary>
    public void Dispose()
    {
        _output.Dispose();
        AppDomain.CurrentDomain.UnhandledException -= OnUnhandledException;
        _stopSignal.Dispose();
        Array.ForEach(_signals, signal => signal.Dispose());
    }

    private static PosixSignalRegistration On(PosixSignal signal, Action act) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        act();
    });

    /// <summary>Ctrl+C in a pager is meant for the pager, and may be reported here only after it has ended it.</summary>
    private void UnlessLent(Action action)
    {
        if (Environment.TickCount64 > Volatile.Read(ref _lentUntil))
        {
            action();
        }
    }

    private PosixSignalRegistration CatchStop() => On(PosixSignal.SIGTSTP, () => App.Invoke(Suspend));

    /// <summary>Meanwhile SIGTSTP has its usual effect, so that Ctrl+Z in an editor stops this program along with it.</summary>
    private int Lend(Func<int> use)
    {
        TrySaveDraft();
        _stopSignal.Dispose();
        Volatile.Write(ref _lentUntil, long.MaxValue);
        _tty.Leave();
        try
        {
            return use();
        }
        finally
        {
            TakeTerminal();
            _stopSignal = CatchStop();
            Volatile.Write(ref _lentUntil, Environment.TickCount64 + (long)Grace.TotalMilliseconds);
        }
    }

    private void TakeTerminal()
    {
        _tty.Enter();
        _output.Invalidate();
    }

    private void Stop(int signal)
    {
        _exitCode = 128 + signal;
        _tty.Wake();
    }

    private void StopIfAsked()
    {
        if (_exitCode != 0)
        {
            App.RequestStop();
        }
    }

    private void StopOrExit(int signal)
    {
        Stop(signal);
        if (_childId is not 0 and var child)
        {
            _ = Libc.Kill(child, signal);
        }

        _ = Task.Delay(Grace).ContinueWith(
            _ =>
            {
                TrySaveDraft();
                _tty.Leave();
                Environment.Exit(_exitCode);
            },
            TaskScheduler.Default);
    }

    private void OnUnhandledException(object sender, UnhandledExceptionEventArgs unhandled)
    {
        ReportCrash((Exception)unhandled.ExceptionObject);
        Environment.Exit(CrashExitCode);
    }

    private void ReportCrash(Exception error)
    {
        _tty.Leave();
        var draft = TrySaveDraft() ? "Your draft was kept. " : "";
        var details = CrashLog.Write(error) is { } path
            ? $"Details, without request data, are in {path}"
            : CrashLog.Describe(error);
        Tty.Complain($"stopped by a fault in the program ({error.GetType().Name}).\n{draft}{details}");
    }

    private bool TrySaveDraft()
    {
        try
        {
            SaveDraft?.Invoke();
            return true;
        }
        catch (Exception error)
        {
            // Whatever went wrong, the terminal must still be restored.
            if (!_tty.IsFullScreen)
            {
                Tty.Complain($"the draft could not be saved: {Printable.Of(error.Message)}");
            }

            return false;
        }
    }
}
