using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Composer;
using Workbench.App.Tui.Replay;
using Workbench.App.Tui.Sidebar;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Window;

/// <summary>
/// The whole screen, put together. It knows no driver: input goes in through <see cref="Input"/>, and frames come out.
/// </summary>
internal sealed class MainScreen : IDisposable
{
    private readonly Panes _panes;
    private readonly JumpLabels _jump = new();
    private readonly Bars _bars;
    private (int Width, int Height) _size = (80, 24);

    public MainScreen(ITerminal terminal, ScreenStart start)
    {
        Shell = new Shell(terminal, new Store(start.Home));
        _panes = new Panes(Shell);
        _bars = new Bars(Shell, _panes, _jump);
        Memory = new ScreenMemory(Shell, _panes);

        // Input can outrun the frames, and a click or a jump must not act on what an older frame held.
        Input = new InputRouter(Shell, _panes, _jump, () => Render(_size.Width, _size.Height));
        RegisterCommands();
        Begin(start);
    }

    public Shell Shell { get; }
    public InputRouter Input { get; }
    public ScreenMemory Memory { get; }

    public Surface Render(int width, int height)
    {
        _size = (width, height);
        Shell.Environments.Refresh();
        var surface = new Surface(width, height) { RevealSecrets = Shell.RevealSecrets };
        var (canvas, dialog) = (new Canvas(surface), Shell.Dialogs.Top);
        _bars.DrawTitle(canvas.Row(0));
        _panes.Draw(canvas.Slice(0, 1, width, height - 2, dialog is null));
        _bars.DrawPaneHints(surface);
        surface.DrawOverlays();
        if (dialog is not null)
        {
            surface.Dim();
            dialog.Draw(canvas.Slice(0, 0, width, height - 1));
            surface.DrawOverlays();
        }

        _bars.DrawNotice(canvas.Slice(0, 0, width, height - 1));
        _bars.DrawStatus(canvas.Row(height - 1));
        _jump.Draw(surface);
        Memory.Watch();
        return surface;
    }

    public void Dispose() => Shell.Dispose();

    private void RegisterCommands()
    {
        new RequestCommands(Shell, _panes.Request).Register();
        new Saving(Shell, _panes.Sidebar).Register();
        new TreeCommands(Shell, _panes.Sidebar, _panes.Request).Register();
        new WindowCommands(Shell, _panes, _jump).Register();
        ReplayCommands.Register(Shell);
        ThemeCommands.Register(Shell);
        try
        {
            Keymap.Load(Path.Combine(Shell.Store.Home.Config, Keymap.FileName), Shell.Commands);
        }
        catch (InvalidDataException mistake)
        {
            Shell.Warn($"{mistake.Message} The default keys apply.");
        }
    }

    private void Begin(ScreenStart start)
    {
        Memory.Restore();
        Shell.Environments.Use(start.Environment ?? Shell.Environments.Name);
        foreach (var request in start.Requests.Reverse())
        {
            Shell.OpenNew(request);
        }

        foreach (var notice in start.Notices.Concat(Shell.Store.TakeNotices()))
        {
            Shell.Warn(notice);
        }

        // What opens at the start is there before the first key, or the key would go to the wrong request.
        if (start.OpenPath is { } path && Shell.Store.Collections.Outline().Resolve(path) is [var first, ..])
        {
            Shell.Drafts.Open(first.Id);
        }

        Shell.Post(() => Shell.Library.Reload());
    }
}
