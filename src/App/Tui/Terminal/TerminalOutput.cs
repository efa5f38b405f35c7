using System.Collections.Concurrent;
using System.Drawing;
using Terminal.Gui.Drawing;
using Terminal.Gui.Drivers;

namespace Workbench.App.Tui.Terminal;

/// <summary>Where Terminal.Gui draws. Nothing is sent until <see cref="Present"/>, and then only what changed.</summary>
internal sealed class TerminalOutput(Tty tty, TerminalProfile profile, Action suspend) : IOutput
{
    private readonly FrameEncoder _encoder = new(profile);
    private Cursor _cursor = new();
    private Cell[,]? _frame;
    private bool _changed;
    private string _sent = "";

    public bool Force16Colors { get; set; }
    public bool IsLegacyConsole { get; set; }
    public bool UseKittyGraphics { get; set; }

    /// <summary>Whether the last frame went only as far as the echo of a key.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>Sends what changed, and says whether anything had.</summary>
    /// <param name="isTyping">Whether the echo will do for now.</param>
    /// <param name="hasPaused">Whether it is time for what an echo left out.</param>
    public bool Present(bool isTyping, bool hasPaused)
    {
        if (_frame is null || !(_changed || (IsBehind && hasPaused)))
        {
            return false;
        }

        var cursor = _cursor.IsVisible ? _cursor.Position : null;
        var echo = isTyping ? _encoder.EncodeEcho(_frame, cursor) : null;
        (_changed, IsBehind) = (false, echo is not null);
        tty.Write(_sent = echo ?? _encoder.Encode(_frame, cursor));
        return _sent.Length > 0;
    }

    /// <summary>Has the next frame sent whole.</summary>
    public void Invalidate()
    {
        _encoder.Reset();
        _changed = true;
    }

    public void Write(IOutputBuffer buffer) => (_frame, _changed) = (buffer.Contents, true);

    /// <summary>Dropped: Terminal.Gui writes raw text only to set the window's title and to query the terminal.</summary>
    public void Write(ReadOnlySpan<char> text)
    {
    }

    public Cursor GetCursor() => _cursor;

    public void SetCursor(Cursor cursor) => (_changed, _cursor) = (_changed || cursor != _cursor, cursor);

    public Size GetSize() => Tty.Size;

    public void SetSize(int width, int height) => Invalidate();

    public void Suspend() => suspend();

    public ConcurrentQueue<SixelToRender> GetSixels() => [];

    public string GetLastOutput() => _sent;

    public string ToAnsi(IOutputBuffer buffer) => new FrameEncoder(profile).Encode(buffer.Contents!, null);

    public void Dispose() => tty.Leave();
}
