using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>A list that narrows by fuzzy search as the user types.</summary>
internal sealed class PickDialog : Dialog
{
    private const int MostRows = 14;

    // Below a whole word in a title, and above scattered letters.
    private const int KeywordScore = 420;

    private readonly IReadOnlyList<Pick> _picks;
    private readonly TextField _query;
    private readonly ListView<Pick> _list;
    private readonly int _tagWidth;
    private IReadOnlyList<Pick> _matches;

    public PickDialog(string title, IReadOnlyList<Pick> picks, int selected = 0)
        : base(title)
    {
        (_picks, _matches) = (picks, picks);
        _tagWidth = picks.Select(pick => pick.Tag?.Length + 1 ?? 0).DefaultIfEmpty().Max();
        _query = new TextField { Set = Filter, Placeholder = () => Placeholder };
        _list = new ListView<Pick>(() => _matches, DrawPick)
        {
            Index = selected,
            ChoosesOnClick = true,
            Moved = pick => pick.Preview?.Invoke(),
            Chosen = pick =>
            {
                Close();
                pick.Run();
            },
        };
    }

    public string Placeholder { get; init; } = "Type to search";

    /// <summary>Offers the typed text itself, after the matches.</summary>
    public Func<string, Pick?>? Other { get; init; }

    public override Widget Active => _query;
    public override IEnumerable<KeyHint> Hints => [new("Enter", "Take the selected row", "Choose"), new("Up Down", "Move")];

    protected override int WantedWidth => 72;
    protected override string? Detail => _query.Text == "" ? null : $"{_matches.Count} of {_picks.Count}";

    public override bool OnKey(Key key) => key.Name switch
    {
        "Tab" or "Ctrl+N" => _list.OnKey(Key.CursorDown),
        "Shift+Tab" or "Ctrl+P" => _list.OnKey(Key.CursorUp),
        _ => _list.OnKey(key) || base.OnKey(key),
    };

    protected override int HeightAt(int width) => Math.Clamp(_picks.Count, 1, MostRows) + 2;

    protected override void DrawInside(Canvas canvas)
    {
        canvas.Write(0, 0, Glyphs.Current.Pointer, Role.Accent);
        _query.Draw(canvas.Row(0).From(2));
        canvas.Repeat(0, 1, canvas.Width, Glyphs.Current.Horizontal, Role.Border);
        _list.Draw(canvas.Below(2));
        if (_matches.Count == 0)
        {
            canvas.Below(2).Empty("Nothing matches.");
        }
    }

    private void Filter(string query)
    {
        var words = Fuzzy.Words(query);
        _matches = words.Length == 0 ? _picks :
        [
            .. _picks.Select(pick => (Pick: pick, Score: Score(words, pick))).Where(match => match.Score is not null)
                .OrderByDescending(match => match.Score).Select(match => match.Pick),
            .. Other?.Invoke(query.Trim()) is { } other ? [other] : Array.Empty<Pick>(),
        ];
        _list.Index = 0;
        _list.Selected?.Preview?.Invoke();
    }

    private static int? Score(string[] words, Pick pick) => Fuzzy.Score(words, pick.Title)
        ?? (pick.Keywords is { } more && Fuzzy.HasAll(words, $"{pick.Title} {more}") ? words.Length * KeywordScore : null);

    private void DrawPick(Canvas row, Pick pick)
    {
        row.Write(1, 0, pick.Tag, pick.TagRole);
        var x = 1 + (pick.Tag is null ? 0 : _tagWidth);
        var detail = TextWidth.Fit(pick.Detail ?? "", Math.Max(row.Width / 3, row.Width - x - TextWidth.Of(pick.Title) - 3));
        var title = TextWidth.Fit(pick.Title, row.WriteRight(0, detail + " ", Role.Muted) - x - 1);
        var (roles, places) = (new Role[pick.Title.Length], new List<int>());
        if (Fuzzy.Score(Fuzzy.Words(_query.Text), pick.Title, places) is not null)
        {
            places.ForEach(at => roles[at] = Role.FuzzyMatch);
        }

        row.WritePainted(x, 0, title, roles);
    }
}

/// <param name="Detail">Shown at the right edge.</param>
internal sealed record Pick(string Title, Action Run, string? Detail = null)
{
    /// <summary>A short word before the title, such as a method.</summary>
    public string? Tag { get; init; }

    public Role TagRole { get; init; }

    /// <summary>More text to search, which has to match word for word.</summary>
    public string? Keywords { get; init; }

    /// <summary>Called when the selection arrives here.</summary>
    public Action? Preview { get; init; }
}
