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

        var (chain, commands) = (shell.FocusChain.Reverse().ToList(), shell.Commands);
        IEnumerable<Paragraph> CommandsOf(string? context) => commands.All
            .Where(command => command.Context == context && commands.KeysOf(command).Count > 0)
            .Select(command => new Paragraph(command.Title, command.Available() ? Role.Text : Role.Muted, string.Join(' ', commands.KeysOf(command))));

        var local = chain.Where(widget => widget.Context is not null).SelectMany(widget => CommandsOf(widget.Context))
            .Concat(chain.AsEnumerable().Reverse().SelectMany(widget => widget.Hints).Select(hint => new Paragraph(hint.Title, Term: hint.Keys)));
        var place = shell.Dialogs.Top?.Title ?? shell.FocusedPane?.Context ?? "this pane";
        shell.Dialogs.Open(new TextDialog(
            $"{Title}: {place}",
            [
                new("Here", Role.Heading),
                .. local.Distinct(),
                new(""),
                new("Everywhere", Role.Heading),
                new("Next or previous control", Term: "Tab Shift+Tab"),
                .. CommandsOf(null),
                new(""),
                new($"{commands.KeyOf("app.palette")} finds every action by name, and every saved request.", Role.Muted),
                new($"Keys can be changed in {Path.Combine(shell.Store.Home.Config, Commands.Keymap.FileName)}", Role.Muted),
            ]));
    }
}
