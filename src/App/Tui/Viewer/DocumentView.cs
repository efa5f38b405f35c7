using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Viewer;

/// <summary>Draws the visible rows of a document, with its folds and search matches, and scrolls it.</summary>
internal sealed class DocumentView : Widget
{
    private const int SidewaysStep = 16;

    private int _left;
    private int _width;

    public DocumentView(Document document, Action<Action> post)
    {
        Viewport = new(document);
        Search = new(Viewport, post) { Found = ShowMatchSideways };
    }

    public Viewport Viewport { get; }
    public Search Search { get; }
    public Document Document => Viewport.Document;

    public bool Wraps { get; set; } = true;

    /// <summary>Whether the end stays in view until the user scrolls, as suits a stream.</summary>
    public bool FollowsByDefault { get; set; }

    /// <summary>Where the view is in the document, when not all of it fits.</summary>
    public string? Position { get; private set; }

    public override IEnumerable<KeyHint> Hints =>
    [
        new($"{Glyphs.Current.Up}{Glyphs.Current.Down}", "Scroll (also j, k, PageUp, PageDown, Ctrl+U, Ctrl+D)"),
        new("g G", "Go to the start, or to the end and follow it"),
        new("< >", "Scroll sideways, while lines do not wrap"),
    ];

    public override bool OnKey(Key key)
    {
        Action<int> move = Document.CanFold ? Viewport.MoveCursor : Viewport.Scroll;
        Action? action = key.Name switch
        {
            "Up" or "k" => () => move(-1),
            "Down" or "j" => () => move(1),
            "PageUp" => () => Viewport.Page(-Viewport.Height),
            "PageDown" => () => Viewport.Page(Viewport.Height),
            "Ctrl+U" => () => Viewport.Page(-(Viewport.Height + 1) / 2),
            "Ctrl+D" => () => Viewport.Page((Viewport.Height + 1) / 2),
            "Home" or "g" => Viewport.GoToStart,
            "End" or "G" => Viewport.GoToEnd,
            "<" or "Shift+Left" => () => _left = Math.Max(0, _left - SidewaysStep),
            ">" or "Shift+Right" => () => _left += SidewaysStep,
            _ => null,
        };
        action?.Invoke();
        return action is not null;
    }

    public override void Draw(Canvas canvas)
    {
        Document.Refresh();
        var gutter = Document.CanFold ? 2 : 0;
        _width = canvas.Width - gutter;
        var rows = Viewport.Arrange(Wraps ? _width : null, canvas.Height, FollowsByDefault);
        _left = Wraps || rows.Count == 0
            ? 0
            : Math.Min(_left, Math.Max(0, rows.Max(row => TextWidth.Of(Viewport.Layout(row.Line).Text)) - _width));
        foreach (var (y, place) in rows.Index())
        {
            DrawRow(canvas.Row(y), place, gutter);
        }

        var fits = rows.Count == 0 || (rows[0] == default && Viewport.Folds.After(rows[^1].Line) is null
            && rows[^1].Row == Viewport.Layout(rows[^1].Line).RowCount - 1);
        var line = (Document.CanFold ? Viewport.Cursor : Viewport.Top).Line + 1;
        Position = fits && !Document.IsBusy ? null : $"line {line:N0} of {Document.Count:N0}{(Document.IsBusy ? "+" : "")}";
        if (!fits)
        {
            var hidden = Document.Count - (rows[^1].Line - rows[0].Line + 1);
            canvas.ScrollBar(rows[0].Line + Math.Sign(rows[0].Row), canvas.Height + Math.Max(1, hidden));
        }

        canvas.OnMouse(pointer => OnMouse(pointer, rows, gutter));
    }

    private void OnMouse(Pointer pointer, List<Place> rows, int gutter)
    {
        if (pointer.Wheel != 0)
        {
            Viewport.Scroll(pointer.Wheel);
        }
        else if (Document.CanFold && pointer.Action != PointerAction.Drag && pointer.Y < rows.Count)
        {
            Viewport.Point(rows[pointer.Y]);
            if (pointer.Action == PointerAction.DoubleClick || pointer.X < gutter)
            {
                Viewport.ToggleFold();
            }
        }
    }

    private void DrawRow(Canvas row, Place place, int gutter)
    {
        var (glyphs, layout) = (Glyphs.Current, Viewport.Layout(place.Line));
        var isFolded = Viewport.Folds.IsFolded(place.Line);
        var isCursor = gutter > 0 && row.Focused && place == Viewport.Cursor;
        if (isCursor)
        {
            row.Fill(Role.SelectionInactive);
        }

        if (gutter > 0 && place.Row == 0 && Document[place.Line].Shape.Opens)
        {
            row.Write(0, 0, isFolded ? glyphs.Collapsed : glyphs.Expanded, isFolded || isCursor ? Role.Accent : Role.Faint);
        }
        else if (isCursor)
        {
            row.Write(0, 0, glyphs.Pointer, Role.Accent);
        }

        var text = row.From(gutter);
        var x = layout.Draw(text, -_left, 0, place.Row, Highlighted(layout, place.Line));
        if (isFolded && place.Row == layout.RowCount - 1)
        {
            var end = Viewport.Folds.EndOf(place.Line);
            x = text.Write(x, 0, $" {glyphs.Ellipsis} {(end is null ? "" : Document[end.Value].Text.Trim())}",
                Role.SyntaxPunctuation);
            text.Write(x + 2, 0, Units.Count((end ?? Document.Count) - place.Line - 1, "line"), Role.Faint);
        }
        else if (!Wraps && TextWidth.Of(layout.Text) - _left > _width)
        {
            text.WriteRight(0, glyphs.Ellipsis, Role.Accent);
        }
    }

    private Role[]? Highlighted(LineLayout layout, long line)
    {
        Role[]? roles = null;
        var text = Search.Text;
        int Match(int from) => text == "" ? -1 : layout.Text.IndexOf(text, from, Document.SearchComparison);
        for (var at = Match(0); at >= 0; at = Match(at + 1))
        {
            roles ??= [.. layout.Roles];
            foreach (ref var role in roles.AsSpan(at, text.Length))
            {
                role = Search.Current == (line, at) || role == Role.SearchCurrent ? Role.SearchCurrent : Role.SearchMatch;
            }
        }

        return roles;
    }

    private void ShowMatchSideways()
    {
        var (line, character) = Search.Current!.Value;
        var column = TextWidth.Of(Viewport.Layout(line).Text.AsSpan(0, character));
        _left = column >= _left && column + Search.Text.Length <= _left + _width ? _left : Math.Max(0, column - (_width / 2));
    }
}
