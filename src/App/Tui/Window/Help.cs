using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Window;

/// <summary>F1: the keys of what has the focus, and then those that work everywhere.</summary>
internal static class Help
{
    private const string Title = "Help";

    public static void Toggle(Shell shell)
    {
        if (shell.Dialogs.Top is { } open && open.Title.StartsWith(Title, StringComparison.Ordinal))
        {
            open.Close();
            return;
        }

        var (chain, commands) = (shell.FocusChain, shell.Commands);
        var bound = commands.All.Where(command => commands.KeysOf(command).Count > 0).ToList();
        var here = chain.SelectMany(widget => widget.Hints.Select(hint => new Paragraph(hint.Title, Term: hint.Keys))
            .Concat(bound.Where(command => command.Context is not null && command.Context == widget.Context).Select(Describe)));
        var everywhere = CommandGroups.Of(bound.Where(command => command.Context is null))
            .SelectMany(group => (Paragraph[])[new(""), new(group.Key, Role.Heading), .. group.Select(Describe)]);
        shell.Dialogs.Open(new TextDialog(
            $"{Title}: {shell.Dialogs.Top?.Title ?? shell.FocusedPane?.Context}",
            [
                new($"{commands.KeyOf("app.palette")} finds every action by name, and every saved request.", Role.Muted),
                new(""),
                new("Here", Role.Heading),
                .. here.Distinct(),
                new("Next or previous control", Term: "Tab Shift+Tab"),
                .. everywhere,
                new(""),
                new($"Keys can be changed in {Path.Combine(shell.Store.Home.Config, Keymap.FileName)}", Role.Muted),
            ]));

        Paragraph Describe(Command command) =>
            new(command.Title, command.Available() ? Role.Text : Role.Muted, string.Join(' ', commands.KeysOf(command)));
    }
}
