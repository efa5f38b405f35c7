using System.Runtime.CompilerServices;
using Workbench.App.Tui.Commands;

namespace Workbench.App.Tests.Tui.Window;

public sealed class KeysPageTests
{
    private const string Start = "## Commands\n";

    /// <summary>With WORKBENCH_UPDATE_DOCS=1 this rewrites the page instead of failing.</summary>
    [Fact]
    public void The_manual_lists_every_command_with_its_keys()
    {
        using var screen = new ScreenHarness();
        var page = File.ReadAllText(PagePath());
        var tables = CommandGroups.Of(screen.Shell.Commands.All).Select(group =>
            $"\n### {group.Key}\n\n| action | keys | where | id |\n|---|---|---|---|\n{string.Concat(group.Select(Row))}");
        var expected = page[..(page.IndexOf(Start, StringComparison.Ordinal) + Start.Length)] + string.Concat(tables);
        if (Environment.GetEnvironmentVariable("WORKBENCH_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(PagePath(), page = expected);
        }

        Assert.True(page == expected, "docs/keys.md is out of step. Run this test with WORKBENCH_UPDATE_DOCS=1.");
    }

    private static string Row(Command command)
    {
        var keys = string.Join(' ', command.Keys.Select(key => $"`{key.Replace("|", "\\|")}`"));
        return $"| {command.Title} | {keys} | {(keys == "" ? "" : command.Context)} | `{command.Id}` |\n";
    }

    private static string PagePath([CallerFilePath] string source = "") =>
        Path.GetFullPath("../../../../docs/keys.md", Path.GetDirectoryName(source));
}
