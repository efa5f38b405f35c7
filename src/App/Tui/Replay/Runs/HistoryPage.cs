using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Text;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>Past sends and replays, newest first. The timeline shows the hops of the selected send.</summary>
internal sealed class HistoryPage : RunsPage
{
    private readonly Shell _shell;
    private readonly TextField _search;
    private readonly ListView<RunSummary> _list;
    private IReadOnlyList<RunSummary> _runs = [];
    private bool _searching;

    public HistoryPage(Shell shell, Action<RunSummary> open)
    {
        _shell = shell;
        _list = new(() => _runs, DrawRow) { Chosen = open, Moved = _ => Preview() };
        _search = new() { Set = _ => Find(keepPlace: false), Placeholder = () => "name, URL, method, status or failure" };
    }

    public override RunSummary? Run => _list.Selected;
    public override int WantedHeight => Math.Max(_runs.Count + 3, 8);
    public override Widget Active => _searching ? _search : _list;
    public override IEnumerable<KeyHint> Hints =>
        _searching ? [] : [new("Enter", "Reopen with its hops", "Open"), new("/", "Search", "Search")];

    private string Search => _search.Text;

    public override void Reload() => Find(keepPlace: true);

    public override bool OnKey(Key key)
    {
        switch (key.Name)
        {
            case "/" when !_searching:
                _searching = true;
                return true;
            case "Enter" or "Down" or "Tab" when _searching:
                _searching = false;
                return true;
            case "Esc" when _searching || Search != "":
                (_searching, _search.Text) = (false, "");
                return true;
            case "Esc":
                _list.Index = 0;
                Leave(_shell);
                return true;
            default:
                return false;
        }
    }

    public override void Draw(Canvas canvas)
    {
        var count = Search == "" ? Units.Count(_runs.Count, "run") : Units.Count(_runs.Count, "match", "matches");
        var inside = canvas.Pane("History", count);
        if (_searching || Search != "")
        {
            inside.Write(0, 0, "/", Role.Accent);
            inside.Row(0).OnClick(() => _searching = true);
            _search.Draw(inside.Row(0, _searching).From(2));
            inside = inside.Below(1, !_searching);
            inside.OnClick(() => _searching = false);
        }

        _list.Draw(inside);
        if (_runs.Count == 0)
        {
            inside.Empty(
                Search != "" ? "No run matches."
                    : _shell.Store.History.IsOn ? "Nothing has been sent yet." : "History is off in settings.json.",
                Search != "" ? "Esc shows them all." : "Each send and replay is kept here with its hops.");
        }
    }

    private void Find(bool keepPlace)
    {
        var words = Search;
        _shell.Queue.Run(() => _shell.Store.History.List(search: words), runs =>
        {
            (_runs, _list.Index) = (runs, keepPlace ? _list.Index : 0);
            Preview();
        });
    }

    private void Preview()
    {
        if (Run is not { IsSingle: true, Skipped: 0 } summary)
        {
            _shell.ShowTransfer(null);
            return;
        }

        _shell.Queue.Run(() => _shell.Store.History.Load(summary.Id), run =>
        {
            if (_shell.Page == this && Run == summary)
            {
                _shell.ShowTransfer(RunRow.Of(run.Results[0]).Transfer);
            }
        });
    }

    private static void DrawRow(Canvas row, RunSummary run)
    {
        RunText.DrawVerdict(row, run.Failed + run.Skipped == 0);
        var x = row.Write(2, 0, RunText.When(run), Role.Muted) + 1;
        if (run.IsSingle)
        {
            RunText.DrawExchange(row.From(x), run.Method ?? "", run.Status, run.Error is not null);
        }
        else
        {
            row.Write(x, 0, "replay", Role.Heading);
        }

        var end = row.WriteRight(0, RunText.Join(run.Environment, Units.Time(run.Duration)), Role.Muted);
        var rest = row.Slice(x + 11, 0, end - x - 12, 1);
        x = run.IsBaseline ? rest.Write(0, 0, $"{Glyphs.Current.Pin} ", Role.Warning) : 0;
        x = rest.WriteFit(x, 0, RunText.Name(run)) + 2;
        rest.WriteFit(x, 0, !run.IsSingle ? RunText.Counts(run) : run.Title == "" ? run.Error ?? "" : run.Url ?? "", Role.Faint);
    }
}
