namespace Workbench.App.Tui.Commands;

/// <summary>
/// The order and headings under which help, the palette and the manual list commands, by the first word of each id.
/// </summary>
internal static class CommandGroups
{
    private static readonly (string Title, string[] Prefixes)[] Groups =
    [
        ("The request", ["request", "toggle", "checks", "secrets"]),
        ("Getting around", ["app", "focus", "sidebar", "pane", "tab", "theme"]),
        ("Editing", ["edit", "body", "row", "text"]),
        ("Collections", ["tree", "collection", "item"]),
        ("Environments", ["environment", "variables", "cookies"]),
        ("Replay and history", ["replay", "run", "history", "compare"]),
        ("The timeline", ["timeline", "step", "fix"]),
        ("The response", ["inspector", "viewer", "messages"]),
        ("Other", []),
    ];

    public static IEnumerable<IGrouping<string, Command>> Of(IEnumerable<Command> commands) =>
        commands.OrderBy(IndexOf).GroupBy(command => Groups[IndexOf(command)].Title);

    private static int IndexOf(Command command) =>
        Array.FindIndex(Groups, group => group.Prefixes is [] || group.Prefixes.Contains(command.Id.Split('.')[0]));
}
