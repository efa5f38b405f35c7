using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>
/// The requests of a replay, one to a row. The timeline shows the selected one, which is the running one until the user moves.
/// </summary>
internal sealed class RunPage : RunsPage, IDisposable
{
    private readonly Shell _shell;
    private readonly LiveRun _run;
    private readonly ListView<RunRow> _list;
    private readonly int _nameWidth;
    private bool _follows;
    private RunRow? _shown;

    public RunPage(Shell shell, LiveRun run)
    {
        (_shell, _run, _follows) = (shell, run, run.Summary.Id == 0);
        _list = new(() => run.Rows, DrawRow)
        {
            Moved = _ => _follows = false,
            Chosen = _ => shell.Commands.Run("focus.timeline"),
        };
        _nameWidth = run.Rows.Select(row => TextWidth.Of(NameOf(row))).DefaultIfEmpty().Max();
        run.Changed += shell.Redraw;
    }

    /// <summary>How the run compares with its baseline, once that is known.</summary>
    public (string Text, Role Role)? Verdict { get; set; }

    /// <summary>Called in place of closing on Esc, to return to the page that this one was opened from.</summary>
    public Action? Back { get; init; }

    public override RunSummary? Run => _run.IsRunning ? null : _run.Summary;
    public RunRow? Selected => _list.Selected;
    public bool HasFailures => _run.Summary.Failed > 0;
    public override int WantedHeight => _run.Rows.Count + 2;
    public override Widget Active => _list;
    public override IEnumerable<KeyHint> Hints => [new("Enter", "Go to the request's timeline")];

    /// <summary>Selects the first failure, unless the user has chosen a row.</summary>
    public void OnFinished()
    {
        if (_follows)
        {
            (_follows, _list.Index) = (false, _run.Rows.Count - 1);
            _list.Index = NextFailure() ?? _run.Current;
        }
    }

    /// <summary>Has the next frame put the selected request on the timeline, whatever is there now.</summary>
    public void ShowSelected() => _shown = null;

    public void SelectNextFailure() => (_follows, _list.Index) = (false, NextFailure() ?? _list.Index);

    public override void Reload()
    {
        var run = _run.Summary;
        _shell.Queue.Run(
            () => _shell.Store.History.Baseline(run.Title, run.ItemId, run.Environment),
            baseline => _run.MarkBaseline(baseline?.Id == run.Id));
        Verdict = null;
    }

    public override bool OnKey(Key key)
    {
        var action = key.Name != "Esc" ? null : _run.IsRunning ? _run.Cancel : Back ?? Leave;
        action?.Invoke();
        return action is not null;
    }

    public override void Draw(Canvas canvas)
    {
        _list.Index = _follows ? _run.Current : _list.Index;
        if (_list.Selected is { } selected && selected != _shown)
        {
            _shell.ShowTransfer(selected.Transfer, owned: false);
            _shown = selected.Transfer is null ? null : selected;
        }

        var run = _run.Summary;
        var detail = RunText.Join(RunText.Counts(run), _run.IsRunning ? null : Units.Time(run.Duration));
        var role = run.Failed > 0 ? Role.Error : _run.IsRunning || run.Skipped > 0 ? Role.Muted : Role.Success;
        _list.Draw(canvas.Pane(RunText.Join("Replay", RunText.Name(run), run.Environment), detail, role));
        DrawFooter(canvas, run);
    }

    public void Dispose()
    {
        if (_shell.Transfer is { } shown && shown == _shown?.Transfer)
        {
            _shell.ShowTransfer(null);
        }

        _run.Changed -= _shell.Redraw;
        _run.Dispose();
    }

    private void Leave() => Leave(_shell);

    private void DrawFooter(Canvas canvas, RunSummary run)
    {
        const int BarWidth = 20;
        var glyphs = Glyphs.Current;
        if (_run.IsRunning)
        {
            var (done, total) = (run.Passed + run.Failed, _run.Rows.Count);
            var filled = BarWidth * done / total;
            var bar = new string(glyphs.BarFilled[0], filled) + new string(glyphs.RetryWait[0], BarWidth - filled);
            canvas.Footer(RunText.Join($"{bar} {done} of {total}", "Esc stops"), Role.Accent);
            _shell.Animate();
            return;
        }

        var (text, role) = _run.Problem is { } problem ? ($"Not kept: {problem}", Role.Error)
            : run.IsBaseline ? ($"{glyphs.Pin} baseline", Role.Warning)
            : Verdict ?? (RunText.When(run), Role.Muted);
        canvas.Footer(text, role);
    }

    private void DrawRow(Canvas row, RunRow item)
    {
        var (result, glyphs) = (item.Result, Glyphs.Current);
        var waits = item.IsWaiting;
        if (result is not null)
        {
            RunText.DrawVerdict(row, result.Passed);
        }
        else
        {
            var spinner = glyphs.Spinner.AsSpan((int)(Environment.TickCount64 / 100 % glyphs.Spinner.Length), 1);
            row.Write(0, 0, waits ? glyphs.Separator : spinner, waits ? Role.Faint : Role.Accent);
        }

        RunText.DrawExchange(row.From(2), item.Method, result?.Transfer.Status ?? 0, result?.Transfer.Error is not null);
        var time = result is null ? "" : Units.Time(result.Transfer.Duration);
        var end = Math.Min(row.Width - 7, row.WriteRight(0, time, Role.Muted));
        var nameWidth = Math.Min(_nameWidth, (row.Width - 13) / 2);
        row.Write(13, 0, TextWidth.Fit(NameOf(item), nameWidth), waits ? Role.Muted : Role.Text);
        var note = result is not null ? Note(result) : waits && !_run.IsRunning ? "not sent" : "";
        row.Slice(0, 0, end - 1, 1).WriteFit(15 + nameWidth, 0, note, result?.Passed == false ? Role.Error : Role.Muted);
    }

    private static string Note(SendResult result) => result.Failures().FirstOrDefault() ?? RunText.Join(
        result.Transfer.Hops.Count > 1 ? Units.Count(result.Transfer.Hops.Count, "hop") : null,
        result.Checks.Count > 0 ? Units.Count(result.Checks.Count, "check") : null,
        result.Captures.Count > 0 ? Units.Count(result.Captures.Count, "capture") : null);

    private string NameOf(RunRow row) =>
        row.Path.StartsWith(_run.Summary.Title + "/", StringComparison.Ordinal)
            ? row.Path[(_run.Summary.Title.Length + 1)..]
            : row.Path;

    private int? NextFailure() => Enumerable.Range(_list.Index + 1, _run.Rows.Count)
        .Select(index => (int?)(index % _run.Rows.Count))
        .FirstOrDefault(index => _run.Rows[index!.Value].Result?.Passed == false);
}
