using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Sidebar;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>Ctrl+P: every action that can be done now and every saved request, in one search.</summary>
internal sealed class Palette(Shell shell, Panes panes)
{
    private readonly List<string> _recent = [];

    public void Open()
    {
        var contexts = shell.FocusChain.Select(widget => widget.Context).OfType<string>().ToHashSet();
        var actions = CommandGroups.Of(shell.Commands.All).SelectMany(group => group)
            .Where(command => command.Id != "app.palette" && command.Available())
            .OrderByDescending(command => _recent.IndexOf(command.Id))
            .ThenBy(command => command.Context is not null && !contexts.Contains(command.Context))
            .Select(command => new Pick(command.Title, () => Run(command), shell.Commands.FirstKeyOf(command))
            {
                Keywords = command.Id,
            });
        var requests = shell.Library.Outline.Requests.Select(entry =>
            new Pick(entry.Path, () => shell.Drafts.Open(entry.Id, panes.Request.GoToAddress))
            {
                Tag = SidebarRow.Short(entry.Label),
                TagRole = Theme.ForMethod(entry.Label),
                Keywords = $"{entry.Method} {entry.Url}",
            });
        shell.Dialogs.Open(
            new PickDialog("Commands", [.. actions, .. requests]) { Placeholder = "Search actions and saved requests" });
    }

    /// <summary>An action of the timeline or the inspector takes the keyboard there, where its result shows.</summary>
    private void Run(Command command)
    {
        _recent.Remove(command.Id);
        _recent.Add(command.Id);
        bool Holds(Widget pane) => pane.FocusChain().Any(widget => widget.Context == command.Context);
        if (command.Context is not null && !Holds(shell.FocusedPane!) && panes.All.Skip(1).FirstOrDefault(Holds) is { } pane)
        {
            shell.Focus(pane);
        }

        shell.Commands.Run(command.Id);
    }
}
