using Workbench.App.Tui.Viewer.Documents;

namespace Workbench.App.Tui.Viewer;

/// <summary>One row of one line.</summary>
internal readonly record struct Place(long Line, int Row = 0)
{
    public bool IsBefore(Place other) => Line < other.Line || (Line == other.Line && Row < other.Row);
}

/// <summary>
/// The part of a document that is in view. Every move costs as much as the rows it passes, whatever lies around them.
/// </summary>
internal sealed class Viewport(Document document)
{
    private const int LayoutsKept = 256;

    private readonly Dictionary<StyledLine, LineLayout> _layouts = new(ReferenceEqualityComparer.Instance);
    private int? _wrapWidth;

    public Document Document { get; private set; } = document;
    public Folds Folds { get; private set; } = new(document);
    public Place Top { get; private set; }

    /// <summary>The row that folding acts on. Only a document that folds shows it.</summary>
    public Place Cursor { get; private set; }

    public int Height { get; private set; } = 1;

    /// <summary>Whether to stay at the end as the document grows. Null until the user has shown a wish.</summary>
    public bool? Follows { get; private set; }

    private Place End =>
        Folds.Shown(Math.Max(0, Document.Count - 1)) is var line ? new(line, Layout(line).RowCount - 1) : default;

    /// <summary>Swaps in a later state of the document, and keeps the place.</summary>
    public void Replace(Document later) => (Document, Folds) = (later, new(later));

    public LineLayout Layout(long line)
    {
        var styled = Document[line];
        if (!_layouts.TryGetValue(styled, out var layout))
        {
            if (_layouts.Count == LayoutsKept)
            {
                _layouts.Clear();
            }

            _layouts[styled] = layout = new(styled, _wrapWidth);
        }

        return layout;
    }

    /// <summary>Fits the view to its size and to the document as it is now, and returns the rows to draw.</summary>
    public List<Place> Arrange(int? wrapWidth, int height, bool followsByDefault)
    {
        if (wrapWidth != _wrapWidth)
        {
            _layouts.Clear();
        }

        (_wrapWidth, Height) = (wrapWidth, Math.Max(1, height));
        (Top, Cursor) = Follows ?? followsByDefault ? (End, End) : (Valid(Top), Valid(Cursor));
        if (Rows().Count < Height)
        {
            Top = Step(End, 1 - Height);
        }

        var rows = Rows();
        Cursor = Cursor.IsBefore(Top) ? Top : rows[^1].IsBefore(Cursor) ? rows[^1] : Cursor;
        return Document.Count == 0 ? [] : rows;
    }

    public void Scroll(int rows)
    {
        Top = Step(Top, rows);
        Follows = rows > 0 && !Document.IsBusy && Step(Top, Height - 1) == End;
    }

    public void Page(int rows)
    {
        Cursor = Step(Cursor, rows);
        Scroll(rows);
    }

    public void MoveCursor(int rows) => Point(Step(Cursor, rows));

    public void GoToStart() => (Top, Cursor, Follows) = (default, default, false);

    public void GoToEnd() => Follows = true;

    /// <summary>Puts the cursor on a row, scrolling no more than it takes.</summary>
    public void Point(Place place)
    {
        (Cursor, Follows) = (place, false);
        Top = place.IsBefore(Top) ? place : Step(Top, Height - 1).IsBefore(place) ? Step(place, 1 - Height) : Top;
    }

    /// <summary>Brings a character into view, unfolding what hides it, with some rows above it.</summary>
    public void Reveal(long line, int character)
    {
        Top = Folds.Shown(Top.Line) is var shown && shown != Top.Line ? new(shown) : Top;
        (Cursor, Follows) = (new(line, Layout(line).RowOf(character)), false);
        if (Cursor.IsBefore(Top) || Step(Top, Height - 1).IsBefore(Cursor))
        {
            Top = Step(Cursor, -Height / 3);
        }
    }

    public void ToggleFold() => Point(new(Folds.Toggle(Cursor.Line)));

    public void ToggleAllFolds()
    {
        Folds.ToggleAll();
        Top = new(Folds.Shown(Top.Line));
        Point(new(Folds.Shown(Cursor.Line)));
    }

    private Place Valid(Place place) =>
        place.Line >= Document.Count ? End : place with { Row = Math.Min(place.Row, Layout(place.Line).RowCount - 1) };

    private List<Place> Rows()
    {
        List<Place> rows = [Top];
        while (rows.Count < Height && Next(rows[^1]) is { } next)
        {
            rows.Add(next);
        }

        return rows;
    }

    private Place Step(Place place, int rows)
    {
        for (var left = Math.Abs(rows); left > 0 && (rows > 0 ? Next(place) : Previous(place)) is { } moved; left--)
        {
            place = moved;
        }

        return place;
    }

    private Place? Next(Place place) => place.Row + 1 < Layout(place.Line).RowCount
        ? place with { Row = place.Row + 1 }
        : Folds.After(place.Line) is { } line ? new(line) : null;

    private Place? Previous(Place place) => place.Row > 0
        ? place with { Row = place.Row - 1 }
        : Folds.Before(place.Line) is { } line ? new(line, Layout(line).RowCount - 1) : null;
}
