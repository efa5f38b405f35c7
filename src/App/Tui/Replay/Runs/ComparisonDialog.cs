using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>What changed between two runs, under each request that changed, with a key to ignore a field from now on.</summary>
internal sealed class ComparisonDialog : Dialog
{
    public const string ComparisonContext = "Comparison";

    private const int HeadHeight = 3;

    private readonly Shell _shell;
    private readonly RunPair _runs;
    private readonly ListView<Line> _list;
    private IReadOnlyList<Line> _lines = [];
    private RunComparison _comparison;
    private ValueList<string> _unsavedRules;

    public ComparisonDialog(Shell shell, RunPair runs, RunComparison comparison)
        : base("Comparison")
    {
        (_shell, _runs, _comparison) = (shell, runs, comparison);
        _list = new(() => _lines, DrawLine) { Skips = line => line.Difference is null, Chosen = ShowInFull, Index = 1 };
        Show(comparison);
    }

    public override string Context => ComparisonContext;
    public override Widget Active => _list;
    public override IEnumerable<KeyHint> Hints => [new("Enter", "Show both values in full", "Details")];

    /// <summary>The rule that would hide the selected difference, if one can.</summary>
    public string? SelectedRule => _list.Selected?.Difference switch
    {
        { Kind: DifferenceKind.Header } header => $"header:{header.Where}",
        { Kind: DifferenceKind.Body } body => body.Where.StartsWith('$') ? body.Where : ":body",
        { Kind: DifferenceKind.Hop } => ":hops",
        _ => null,
    };

    protected override int WantedWidth => 120;
    protected override string Detail => Verdict(_comparison);

    public static string Verdict(RunComparison comparison) => comparison.HasDrift
        ? $"{comparison.Requests.Count(each => each.HasDrift)} of {Units.Count(comparison.Requests.Count, "request")} changed"
        : "no drift";

    public void IgnoreSelected()
    {
        var rule = SelectedRule!;
        ChangeRules(rules => rules.Add(rule));
    }

    public void EditRules() => _shell.Queue.Run(
        () => _runs.SavedItem(_shell.Store) is { } id ? _shell.Store.Collections.Load(id).Item.Ignored : _unsavedRules,
        rules => _shell.Dialogs.Open(
            new IgnoreRulesDialog(RunText.Name(_runs.After), rules, edited => ChangeRules(_ => edited))));

    protected override int HeightAt(int width) => HeadHeight + Math.Max(_lines.Count, 3);

    protected override void DrawInside(Canvas canvas)
    {
        canvas.WriteFit(0, 0, $"- {Describe(_runs.Before)}", Role.DiffRemoved);
        canvas.WriteFit(0, 1, $"+ {Describe(_runs.After)}", Role.DiffAdded);
        canvas.Repeat(0, 2, canvas.Width, Glyphs.Current.Horizontal, Role.Border);
        _list.Draw(canvas.Below(HeadHeight));
        if (_lines.Count == 0)
        {
            canvas.Below(HeadHeight).Empty("The hops, statuses, headers and bodies are the same.");
        }
    }

    private static string Describe(RunSummary run) => RunText.Join(
        RunText.When(run), RunText.Name(run), run.Environment, RunText.Outcome(run), Units.Time(run.Duration),
        run.IsBaseline ? "baseline" : null);

    private void Show(RunComparison comparison) => (_comparison, _lines) = (comparison,
    [
        .. comparison.Requests.Where(request => request.Differences.Count > 0).SelectMany(request =>
            request.Differences.Select(difference => new Line(request, difference)).Prepend(new(request, null))),
    ]);

    /// <summary>Rules are saved with what was replayed, where <c>workbench run --compare</c> finds them too.</summary>
    private void ChangeRules(Func<ValueList<string>, ValueList<string>> change) => _shell.Library.Change(
        collections =>
        {
            if (_runs.SavedItem(_shell.Store) is not { } id)
            {
                _unsavedRules = change(_unsavedRules);
            }
            else if (collections.Load(id) is var stored && change(stored.Item.Ignored) is var rules
                && rules != stored.Item.Ignored)
            {
                collections.Save(id, stored.Item with { Ignored = rules }, stored.Revision);
            }

            return _runs.Compare(_shell.Store, _unsavedRules);
        },
        Show);

    private void ShowInFull(Line line)
    {
        if (line.Difference is { } difference)
        {
            _shell.Dialogs.Open(new TextDialog(
                difference.Where,
                new Paragraph(difference.Before ?? "(absent)", Role.DiffRemoved, "before"),
                new Paragraph(difference.After ?? "(absent)", Role.DiffAdded, "after")));
        }
    }

    private static void DrawLine(Canvas row, Line line)
    {
        if (line.Difference is not { } difference)
        {
            row.WriteFit(0, 0, line.Request.Path == "" ? "unsaved request" : line.Request.Path, Role.Heading);
            return;
        }

        var (mark, role) = difference switch
        {
            { IsDrift: false } => (Glyphs.Current.Separator, Role.Muted),
            { Before: null } => ("+", Role.DiffAdded),
            { After: null } => ("-", Role.DiffRemoved),
            _ => ("~", Role.DiffChanged),
        };
        row.Write(1, 0, mark, role);
        var kind = difference.Kind switch { DifferenceKind.Header => "header ", DifferenceKind.Body => "body ", _ => "" };
        var x = row.Write(3, 0, kind, Role.Muted);
        x = row.Write(x, 0, TextWidth.Fit(difference.Where, row.Width / 2)) + 2;

        // Of two long values, the part that is shown starts just before they differ.
        var room = difference is { Before: not null, After: not null } ? (row.Width - x - 3) / 2 : row.Width - x;
        var skip = Math.Max(0, difference.Before.AsSpan().CommonPrefixLength(difference.After) - (room / 2));
        skip = Math.Max(difference.Before?.Length ?? 0, difference.After?.Length ?? 0) > room && room > 0 ? skip : 0;
        string Excerpt(string? value) =>
            value is null ? "" : TextWidth.Fit(skip > 0 ? Glyphs.Current.Ellipsis + value[skip..] : value, room);
        x = row.Write(x, 0, Excerpt(difference.Before), difference.IsDrift ? Role.DiffRemoved : Role.Muted);
        x = row.Write(x, 0, difference is { Before: not null, After: not null } ? $" {Glyphs.Current.Right} " : "", Role.Muted);
        row.Write(x, 0, Excerpt(difference.After), difference.IsDrift ? Role.DiffAdded : Role.Muted);
    }

    /// <summary>Without a difference, it is the request's heading.</summary>
    private sealed record Line(RequestComparison Request, Difference? Difference);
}
