using System.Diagnostics;
using Terminal.Gui.App;
using Terminal.Gui.Drivers;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Terminal;

/// <summary>
/// Terminal.Gui's main loop without its polling: it sleeps until input, a signal, a timer or posted work wakes it.
/// </summary>
internal sealed class EventLoop : IMainLoopCoordinator
{
    /// <summary>Frames that no key asked for, such as a download's progress, are this many milliseconds apart at least.</summary>
    private const int FrameInterval = 33;

    /// <summary>A typed key sends only its echo. What else it changed follows after a pause of this many milliseconds.</summary>
    private const int TypingPause = 120;

    private readonly IApplication _app;
    private readonly Tty _tty;
    private readonly TerminalOutput _output;
    private readonly InputDecoder _decoder;
    private readonly byte[] _buffer = new byte[16 * 1024];
    private long _lastFrame;
    private long _lastInput;

    // Whether all input since the last frame was typing. Null if there was none.
    private bool? _isTyping;

    public EventLoop(IApplication app, Tty tty, TerminalOutput output, IInputProcessor input)
    {
        (_app, _tty, _output) = (app, tty, output);
        _decoder = new(
            key =>
            {
                _isTyping = _isTyping != false && (key.Typed is not null || key.Name == "Backspace");
                input.RaiseKeyDownEvent(key);
                return key.Handled;
            },
            input.RaiseMouseEventParsed,
            input.RaisePasteEvent);
        app.TimedEvents!.Added += (_, _) => tty.Wake();
    }

    public event Action? HungUp;

    private bool IsStopping => _app.TopRunnable?.StopRequested != false;

    public Task StartInputTaskAsync(IApplication? app) => Task.CompletedTask;

    public void Stop() => _output.Dispose();

    public void RunIteration()
    {
        _app.RaiseIteration();
        if (IsStopping)
        {
            return;
        }

        Draw();
        _tty.Wait(TimeToSleep());
        if (Tty.Size is var size && size != _app.Screen.Size)
        {
            _app.Driver!.SetScreenSize(size.Width, size.Height);
        }

        ReadInput(patience: Math.Max(0, FrameInterval - Since(_lastFrame)));
        _app.TimedEvents!.RunTimers();
    }

    private void Draw()
    {
        if (_app.ClearScreenNextIteration)
        {
            _output.Invalidate();
        }

        _app.LayoutAndDraw();
        _app.Navigation!.UpdateCursor();
        var hasPaused = Since(_lastFrame) >= TypingPause;
        if (_output.Present(_isTyping ?? (_output.IsBehind && !hasPaused), hasPaused))
        {
            _lastFrame = Stopwatch.GetTimestamp();
        }

        _isTyping = null;
    }

    private int TimeToSleep()
    {
        // The wait for a timer is rounded down to a millisecond. One more keeps the loop from spinning through the rest.
        int? timer = ((TimedEvents)_app.TimedEvents!).CheckTimers(out var due) ? due + Math.Sign(due) : null;
        var input = _decoder.Patience - Since(_lastInput) ?? (_output.IsBehind ? TypingPause - Since(_lastFrame) : null);
        return (timer ?? input) is { } any ? Math.Max(0, Math.Min(any, input ?? any)) : System.Threading.Timeout.Infinite;
    }

    /// <summary>
    /// Handles all waiting input before the next frame. Outside a paste it reads byte by byte, so that what is typed behind the
    /// key that starts a pager, or quits, is left for the pager or the shell.
    /// </summary>
    private void ReadInput(int patience)
    {
        var started = Stopwatch.GetTimestamp();
        while (!IsStopping && Since(started) <= 3 * FrameInterval)
        {
            var buffer = _buffer.AsSpan(0, _decoder.IsPasting ? _buffer.Length : 1);
            var count = Tty.Read(buffer, _decoder.Patience is null ? patience : 0);
            if (count <= 0)
            {
                if (count < 0)
                {
                    HungUp?.Invoke();
                }
                else if (Since(_lastInput) >= _decoder.Patience)
                {
                    _decoder.Flush();
                }

                return;
            }

            (_lastInput, patience) = (Stopwatch.GetTimestamp(), 0);
            _decoder.Feed(_buffer.AsSpan(0, count));
        }
    }

    private static int Since(long timestamp) =>
        (int)Math.Min(int.MaxValue, Stopwatch.GetElapsedTime(timestamp).TotalMilliseconds);
}
