using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>The commands for getting around, and those of the widgets that turn up in every pane.</summary>
internal sealed class WindowCommands(Shell shell, Panes panes, JumpLabels jump)
{
    private RowEditor? Rows => shell.Focused<RowEditor>();
    private TextBox? Box => shell.Focused<TextBox>();

    public void Register()
    {
        shell.Commands.Add(
            new("app.palette", "Command palette", new Palette(shell, panes).Open) { Keys = ["Ctrl+P"] },
            new("app.jump", "Jump labels", () => jump.IsShown = true) { Keys = ["Ctrl+O"] },
            new("app.help", "Help", () => Help.Toggle(shell)) { Keys = ["F1"], InDialogs = true },
            new("sidebar.toggle", "Go to the collections, or back", ToggleSidebar) { Keys = ["Ctrl+G", "Alt+1"] },
            new("focus.request", "Go to the URL", panes.Request.GoToAddress) { Keys = ["Alt+2"] },
            new("focus.timeline", "Go to the timeline", () => panes.Enter(panes.Timeline)) { Keys = ["Alt+3"] },
            new("focus.inspector", "Go to the response", () => panes.Enter(panes.Inspector)) { Keys = ["Alt+4"] },
            new("pane.zoom", "Zoom the pane, or unzoom", () => panes.IsZoomed = !panes.IsZoomed) { Keys = ["Alt+0"] },
            new("pane.grow", "Grow the pane", () => panes.Grow(1)) { Keys = ["Alt+="] },
            new("pane.shrink", "Shrink the pane", () => panes.Grow(-1)) { Keys = ["Alt+-"] },
            new("pane.reset", "Reset the pane sizes", () => panes.Sizes = new()),
            new("sidebar.hide", "Hide or show the sidebar", HideSidebar),
            new("secrets.reveal", "Reveal or mask secrets", () => shell.RevealSecrets = !shell.RevealSecrets)
            {
                Keys = ["Alt+R"],
                InDialogs = true,
            },
            new("app.messages", "Show past messages", ShowMessages),
            new("app.repaint", "Redraw the screen", shell.Terminal.Repaint) { Keys = ["Ctrl+L"], InDialogs = true },
            new("app.suspend", "Suspend", shell.Terminal.Suspend) { Keys = ["Ctrl+Z"], InDialogs = true },
            new("app.quit", "Quit", shell.Terminal.Quit) { Keys = ["Ctrl+Q"], InDialogs = true },
            new("text.copy", "Copy the selected text", () => shell.Copy(Box!.Buffer.Selection))
            {
                Keys = ["Ctrl+C"],
                Context = TextBox.TextContext,
                Available = () => Box?.Buffer.Selection is [_, ..],
            },
            new("row.switch", "Switch the row on or off", () => Rows!.SwitchRow())
            {
                Keys = ["Ctrl+T"],
                Context = RowEditor.RowsContext,
                Brief = "On/off",
                Available = () => Rows?.CanSwitch == true,
            },
            RowCommand("row.delete", "Delete the row", "Ctrl+D", rows => rows.DeleteRow()) with { Brief = "Delete" },
            RowCommand("row.details", "Open the row's details", "Alt+S", rows => rows.ShowDetails()) with
            {
                Brief = "Details",
                Available = () => Rows is { HasRow: true, Details: not null },
            },
            RowCommand("row.up", "Move the row up", "Alt+Up", rows => rows.MoveRow(-1)),
            RowCommand("row.down", "Move the row down", "Alt+Down", rows => rows.MoveRow(1)));
    }

    private Commands.Command RowCommand(string id, string title, string key, Action<RowEditor> run) =>
        new(id, title, () => run(Rows!))
        {
            Keys = [key],
            Context = RowEditor.RowsContext,
            Available = () => Rows?.HasRow == true,
        };

    private void ToggleSidebar()
    {
        if (shell.FocusedPane == panes.Sidebar)
        {
            shell.Focus(null);
        }
        else
        {
            panes.Enter(panes.Sidebar);
        }
    }

    private void HideSidebar()
    {
        panes.Sizes = panes.Sizes with { SidebarHidden = !panes.Sizes.SidebarHidden };
        shell.Focus(shell.FocusedPane == panes.Sidebar ? null : shell.FocusedPane);
    }

    private void ShowMessages() => shell.Dialogs.Open(new TextDialog(
        "Messages, newest first",
        [
            .. shell.PastNotices.Reverse()
                .Select(notice => new Paragraph(notice.Text, notice.Role is Role.Error or Role.Warning ? notice.Role : Role.Text))
                .DefaultIfEmpty(new("There have been none.", Role.Muted)),
        ]));
}
