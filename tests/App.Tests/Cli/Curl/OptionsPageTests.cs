using System.Text;
using Workbench.App.Cli.Curl.Reports;
using Workbench.Engine.Curl;

namespace Workbench.App.Tests.Cli.Curl;

public class OptionsPageTests
{
    private const string Introduction = """
        # curl options

        Every option that `workbench curl`, `workbench trace` and `workbench open` know. An ignored option is accepted and does
        no harm. A refused one stops the command with exit code 2, even in a config file. [curl.md](curl.md) has the syntax.

        This page is made from the option table in `src/Engine/Curl`. After changing the table, rewrite it with
        `UPDATE_DOCS=1 dotnet test tests/App.Tests --filter OptionsPage`.

        """;

    [Fact]
    public void The_manuals_page_is_what_the_table_gives()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Workbench.sln")))
        {
            folder = folder.Parent;
        }

        var path = Path.Combine(folder.FullName, "docs", "curl-options.md");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") is not null)
        {
            File.WriteAllText(path, Page());
        }

        Assert.Equal(Page(), File.ReadAllText(path));
    }

    private static string Page()
    {
        var page = new StringBuilder(Introduction);
        foreach (var group in OptionTable.All.GroupBy(option => option.Group).OrderBy(group => group.Key))
        {
            page.Append("\n## ").Append(CurlHelp.TitleOf(group.Key))
                .Append("\n\n| option | what it does | notes |\n|---|---|---|\n");
            foreach (var option in group)
            {
                string[] cells = [$"`{option.Usage}`", option.Summary, string.Join(". ", OptionRemarks.Of(option))];
                page.Append("| ").AppendJoin(" | ", cells.Select(cell => cell.Replace("|", @"\|"))).Append(" |\n");
            }
        }

        return page.ToString();
    }
}
