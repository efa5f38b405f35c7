using System.Globalization;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Sidebar;

/// <summary>
/// A row of the tree: a saved item, a draft that has no place in it yet, or with neither, the heading of such drafts.
/// </summary>
internal sealed record SidebarRow(Entry? Entry = null, Draft? Draft = null, bool IsOpen = false)
{
    private const int MethodWidth = 5;

    /// <summary>A method in four letters at most.</summary>
    public static string Short(string method) => method switch
    {
        "DELETE" => "DEL",
        "PATCH" => "PTCH",
        "OPTIONS" => "OPT",
        _ => method[..TextWidth.Take(method, MethodWidth - 1)],
    };

    public static void DrawRun(Canvas row, RunSummary run)
    {
        var started = run.StartedAt.ToLocalTime();
        var format = started.Date == DateTime.Today ? "HH:mm" : "MM-dd";
        var x = row.Write(0, 0, started.ToString(format, CultureInfo.InvariantCulture), Role.Faint) + 1;
        var (outcome, role) = run switch
        {
            { IsSingle: true, Error: null, Status: > 0 } => ($"{run.Status}", Theme.ForStatus(run.Status)),
            { Failed: 0, Skipped: 0 } => ($"{Glyphs.Current.Pass}{(run.IsSingle ? "" : run.Passed)}", Role.Success),
            _ => ($"{Glyphs.Current.Fail}{(run.IsSingle ? "" : run.Failed)}", Role.Error),
        };
        x = Math.Max(x + 3, row.Write(x, 0, outcome, role)) + 1;
        row.WriteFit(x, 0, run.Title == "" ? WithoutScheme(run.Url ?? "") : run.Title[(run.Title.LastIndexOf('/') + 1)..]);
    }

    public void Draw(Canvas row, Shell shell)
    {
        if (Draft is not null)
        {
            var name = Draft.Item.Name == "" ? WithoutScheme(Secrets.MaskUrl(Draft.Request.Url)) : Draft.Item.Name;
            var kind = Draft.Request.Label();
            DrawRequest(row.From(2), kind, name, Draft == shell.Draft, isDirty: true);
        }
        else if (Entry is null)
        {
            row.Write(0, 0, "Unsaved", Role.Heading);
        }
        else
        {
            var line = row.From(Math.Min(Entry.Depth * 2, row.Width / 2));
            var (isCurrent, isDirty) = (Entry.Id == shell.Draft.Id, shell.Drafts.HasChanges(Entry.Id));
            if (Entry.IsFolder)
            {
                line.Write(0, 0, IsOpen ? Glyphs.Current.Expanded : Glyphs.Current.Collapsed, Role.Muted);
                DrawName(
                    line.From(2), Entry.Name, isCurrent ? Role.Accent : Entry.IsCollection ? Role.Strong : Role.Text, isDirty);
            }
            else
            {
                DrawRequest(line, Entry.Label, Entry.Name, isCurrent, isDirty);
            }
        }
    }

    private static void DrawRequest(Canvas line, string method, string name, bool isCurrent, bool isDirty)
    {
        line.Write(0, 0, Short(method), Theme.ForMethod(method));
        DrawName(line.From(MethodWidth), name, isCurrent ? Role.Accent : Role.Text, isDirty);
    }

    private static void DrawName(Canvas line, string name, Role role, bool isDirty)
    {
        var mark = isDirty ? " *" : "";
        line.Write(line.Write(0, 0, TextWidth.Fit(name, line.Width - mark.Length), role), 0, mark, Role.Warning);
    }

    private static string WithoutScheme(string url) => url.Split("://", 2) is ["http" or "https", var rest] ? rest : url;
}
