using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>What the row commands can do to any table of rows.</summary>
internal abstract class RowEditor : Widget
{
    public const string RowsContext = "Rows";

    public override string Context => RowsContext;

    /// <summary>Whether the keyboard is on a real row, and not on the blank one at the end.</summary>
    public abstract bool HasRow { get; }

    public abstract bool CanSwitch { get; }

    /// <summary>Opens what a row, given by its index, holds beyond its cells.</summary>
    public Action<int>? Details { get; init; }

    public abstract void ShowDetails();

    public abstract void SwitchRow();

    public abstract void DeleteRow();

    public abstract void MoveRow(int step);
}

/// <summary>A table that is edited in place. Typing in the blank row at its end adds a row.</summary>
internal sealed class RowEditor<T>(
    Func<IReadOnlyList<T>> get, Action<IReadOnlyList<T>> set, T blank, params IReadOnlyList<Column<T>> columns) : RowEditor
    where T : class
{
    private const int MarkWidth = 2;

    // On a wide screen the last column takes the slack, so that a value stays near its name.
    private const int WidestShare = 32;

    private readonly Scroller _scroller = new();
    private int _row;
    private int _column;
    private Widget? _control;

    /// <summary>With <see cref="WithOff"/>, lets rows be switched off.</summary>
    public Func<T, bool>? IsOff { get; init; }

    public Func<T, bool, T>? WithOff { get; init; }

    /// <summary>Reads one line of a paste as a row, so that several lines can be pasted at once.</summary>
    public Func<string, T>? ParseLine { get; init; }

    /// <summary>A remark at the right edge of a row, by its index.</summary>
    public Func<int, (string Text, Role Role)?>? Note { get; init; }

    /// <summary>Rows that come from elsewhere, shown below with their source and not editable.</summary>
    public Func<IReadOnlyList<(T Row, string Source)>>? Inherited { get; init; }

    public override int WantedHeight => get().Count + 1 + (Inherited?.Invoke().Count ?? 0);
    public override bool HasRow => Row < get().Count;
    public override bool CanSwitch => HasRow && WithOff is not null;
    public override Widget Active => _control ??= NewControl();
    public override IEnumerable<KeyHint> Hints =>
    [
        !HasRow && Active is Choice ? new("Enter", "Add the row", "Add") : new("Tab Enter", "Next cell"),
        new("Up Down", "Row above or below"),
    ];

    private int Row => Math.Min(_row, get().Count);
    private T Current => HasRow ? get()[Row] : blank;

    public override void OnEnter(bool backwards) => MoveTo(backwards ? get().Count : 0, 0);

    public override void ShowDetails() => Details!(Row);

    public override void SwitchRow() => Store(WithOff!(Current, !IsOff!(Current)));

    public override void DeleteRow()
    {
        var row = Row;
        set([.. get().Where((_, index) => index != row)]);
        MoveTo(row, 0);
    }

    public override void MoveRow(int step)
    {
        var (rows, from, to) = (get().ToList(), Row, Row + step);
        if (to >= 0 && to < rows.Count)
        {
            (rows[from], rows[to]) = (rows[to], rows[from]);
            set(rows);
            MoveTo(to, _column);
        }
    }

    public override bool OnKey(Key key) => key.Name switch
    {
        "Up" when Row > 0 => MoveTo(Row - 1, _column),
        "Down" when HasRow => MoveTo(Row + 1, Row + 1 < get().Count ? _column : 0),
        "Tab" or "Enter" when HasRow || Active is Choice => MoveCell(1),
        "Shift+Tab" when Row > 0 || _column > 0 => MoveCell(-1),
        _ => false,
    };

    public override void Draw(Canvas canvas)
    {
        var (rows, inherited) = (get(), Inherited?.Invoke() ?? []);
        var top = _scroller.Follow(canvas, Row, rows.Count + 1 + inherited.Count);
        var notes = Enumerable.Range(top, canvas.Height).Select(index =>
            index < rows.Count ? Note?.Invoke(index)
            : index > rows.Count && index - rows.Count <= inherited.Count ? (inherited[index - rows.Count - 1].Source, Role.Info)
            : null).ToList();
        var noteWidth = Math.Min(notes.Select(note => TextWidth.Of(note?.Text)).DefaultIfEmpty().Max(), canvas.Width / 3);
        for (var index = top; index < Math.Min(top + canvas.Height, rows.Count + 1 + inherited.Count); index++)
        {
            var line = canvas.Row(index - top, index == Row);
            var row = index < rows.Count ? rows[index] : index == rows.Count ? blank : inherited[index - rows.Count - 1].Row;
            DrawRow(line.Slice(0, 0, line.Width - noteWidth, 1), row, index, rows.Count);
            if (notes[index - top] is var (text, role))
            {
                line.From(line.Width - noteWidth).WriteFit(0, 0, text, role);
            }
        }
    }

    private void DrawRow(Canvas line, T row, int index, int count)
    {
        var isOff = IsOff?.Invoke(row) == true;
        var glyphs = Glyphs.Current;
        var mark = index == count ? "+" : index > count ? glyphs.Because : isOff ? glyphs.Off : glyphs.On;
        line.Write(0, 0, mark, index < count && !isOff ? Role.ToggleOn : Role.ToggleOff);
        if (index < count && WithOff is not null)
        {
            line.Slice(0, 0, 1, 1).OnClick(() =>
            {
                MoveTo(index, 0);
                SwitchRow();
            });
        }

        var spare = line.Width - MarkWidth - columns.Sum(column => column.Width);
        var weights = columns.Sum(column => column.Width == 0 ? column.Weight : 0);
        Role? tone = index == count ? Role.Placeholder : isOff ? Role.Disabled : index > count ? Role.Muted : null;
        var x = MarkWidth;
        foreach (var (number, column) in columns.Index())
        {
            var width = column.Width > 0 ? column.Width
                : weights == column.Weight ? spare
                : Math.Min(spare * column.Weight / weights, column.Weight * WidestShare);
            var cell = line.Slice(x, 0, width - 1, 1, number == _column);
            x += width;
            (spare, weights) = column.Width > 0 ? (spare, weights) : (spare - width, weights - column.Weight);
            if (index <= count && column.AppliesTo(row))
            {
                cell.OnClick(() => MoveTo(index, index < count ? number : 0));
            }

            if (cell.Focused)
            {
                Active.Draw(cell);
            }
            else if (column.AppliesTo(row))
            {
                column.Draw(cell, row, tone);
            }
        }
    }

    private Widget NewControl()
    {
        var column = columns[_column];
        if (column.Choices is { } choices)
        {
            return new Choice(() => choices, () => column.Get(Current), value => Store(column.Set(Current, value)));
        }

        return new TextField
        {
            Get = () => column.Get(Current),
            Set = value => Store(column.Set(Current, value)),
            Paint = (text, roles) => column.PainterOf(Current)(text, roles),
            Complete = before => column.Complete?.Invoke(Current, before),
            Placeholder = () => column.Title,
            Pasting = PasteRows,
        };
    }

    private bool PasteRows(string text)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (ParseLine is null || HasRow || lines.Length < 2)
        {
            return false;
        }

        set([.. get(), .. lines.Select(ParseLine)]);
        return MoveTo(get().Count, 0);
    }

    private void Store(T row)
    {
        var rows = get().ToList();
        _row = Row;
        if (HasRow)
        {
            rows[_row] = row;
        }
        else
        {
            rows.Add(row);
        }

        set(rows);
    }

    private bool MoveCell(int step)
    {
        if (step > 0 && !HasRow)
        {
            Store(blank);
        }

        var (rows, cell) = (get(), Row * columns.Count + _column + step);
        while (cell / columns.Count < rows.Count && !columns[cell % columns.Count].AppliesTo(rows[cell / columns.Count]))
        {
            cell += step;
        }

        return MoveTo(cell / columns.Count, cell % columns.Count);
    }

    private bool MoveTo(int row, int column)
    {
        _row = row;
        (_column, _control) = (columns[column].AppliesTo(Current) ? column : 0, null);
        return true;
    }
}
