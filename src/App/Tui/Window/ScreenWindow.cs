using Terminal.Gui.Drivers;
using Terminal.Gui.ViewBase;
using Terminal.Gui.Views;
using Workbench.App.Tui.Terminal;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>The one Terminal.Gui view. It passes input to the screen, and its frames to the driver.</summary>
internal sealed class ScreenWindow : Runnable, ITerminal
{
    private readonly TerminalHost _host;
    private readonly MouseReader _mouse = new();

    public ScreenWindow(TerminalHost host, ScreenStart start)
    {
        _host = host;
        Screen = new MainScreen(this, start);
        (Width, Height) = (Dim.Fill(), Dim.Fill());
        host.App.Keyboard.KeyDown += (_, key) => Handle(() => key.Handled = Screen.Input.OnKey(key));
        host.App.Paste += (_, paste) => Handle(() => paste.Handled = Screen.Input.OnPaste(paste.Text));
        host.App.Mouse.MouseEvent += (_, mouse) =>
        {
            mouse.Handled = true;
            if (_mouse.Read(mouse) is { } pointer)
            {
                Handle(() => Screen.Input.OnPointer(pointer));
            }
        };
    }

    public MainScreen Screen { get; }

    /// <summary>
    /// A timeout is used even without a delay, because Invoke would run the action at once on the screen's own thread.
    /// </summary>
    public void Post(Action action, TimeSpan delay = default) => _host.App.AddTimeout(delay, () =>
    {
        Handle(() => Screen.Shell.Guard(action));
        return false;
    });

    public void Copy(string text) => _host.Copy(text);

    public int RunExternal(string program, string path) => _host.RunExternal(program, path);

    public string? GetVariable(string name) => Environment.GetEnvironmentVariable(name);

    public void Suspend() => _host.Suspend();

    public void Repaint() => _host.Repaint();

    public void Quit() => _host.App.RequestStop();

    protected override bool OnClearingViewport() => true;

    protected override bool OnDrawingContent(DrawContext? context)
    {
        // The surface has already measured and cleaned each cell. AddStr would do so again, and slowly.
        var cells = _host.App.Driver!.Contents!;
        var (surface, theme) = (Screen.Render(cells.GetLength(1), cells.GetLength(0)), Theme.Current);
        for (var y = 0; y < surface.Height; y++)
        {
            for (var x = 0; x < surface.Width; x++)
            {
                var cell = surface[x, y];
                cells[y, x] = new(theme.Over(cell.Role, cell.On), Grapheme: cell.Text);
            }
        }

        Cursor = new Cursor
        {
            Position = surface.Cursor,
            Style = surface.Cursor is null ? CursorStyle.Hidden : CursorStyle.Default,
        };
        return true;
    }

    protected override void Dispose(bool disposing)
    {
        Screen.Dispose();
        base.Dispose(disposing);
    }

    private void Handle(Action action)
    {
        action();
        SetNeedsDraw();
    }
}
