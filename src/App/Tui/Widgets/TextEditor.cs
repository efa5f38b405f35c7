using System.Globalization;
using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>Several lines of editable text, wrapped at the edge. Tab is left alone, so that it always moves the focus.</summary>
internal sealed class TextEditor : TextBox
{
    private readonly Scroller _scroller = new();
    private (string? Text, int Width, List<Row> Rows) _wrapped = (null, 0, []);
    private int _width = 80;
    private int _page = 1;

    /// <summary>The line, counted from 0, whose number is marked as wrong.</summary>
    public Func<int?>? BadLine { get; init; }

    public override int WantedHeight => Rows.Count;

    private List<Row> Rows
    {
        get
        {
            if (!ReferenceEquals(_wrapped.Text, Text) || _wrapped.Width != _width)
            {
                _wrapped = (Text, _width, Wrap());
            }

            return _wrapped.Rows;
        }
    }

    private int CursorRow
    {
        get
        {
            var cursor = Buffer.Cursor;
            return Rows.FindLastIndex(row => row.Start <= cursor);
        }
    }

    private int CursorColumn => TextWidth.Of(Text.AsSpan(Rows[CursorRow].Start..Buffer.Cursor));

    public override bool OnKey(Key key)
    {
        switch (key.NoShift.Name)
        {
            case "Enter":
                var line = Text[Buffer.LineStart..Buffer.Cursor];
                Change(() => Buffer.Insert("\n" + line[..^line.TrimStart(' ', '\t').Length]));
                return true;
            case "Up":
                return MoveRows(-1, key.IsShift);
            case "Down":
                return MoveRows(1, key.IsShift);
            case "PageUp":
                return MoveRows(-_page, key.IsShift);
            case "PageDown":
                return MoveRows(_page, key.IsShift);
            default:
                return base.OnKey(key);
        }
    }

    public override void Draw(Canvas canvas)
    {
        var (text, roles, bad) = (Text, RolesOf(Text, Paint), BadLine?.Invoke());
        var gutter = Math.Max(2, (text.AsSpan().Count('\n') + 1).ToString(CultureInfo.InvariantCulture).Length) + 1;

        // The last column is left for the cursor.
        (_width, _page) = (Math.Max(2, canvas.Width - gutter - 1), Math.Max(1, canvas.Height));
        var (rows, current) = (Rows, CursorRow);
        var top = _scroller.Follow(canvas, current, rows.Count);
        foreach (var (y, row) in rows.Skip(top).Take(canvas.Height).Index())
        {
            if (y == 0 || rows[top + y - 1].Line != row.Line)
            {
                var isCurrent = row.Line == rows[current].Line && canvas.Focused;
                var role = row.Line == bad ? Role.Error : isCurrent ? Role.Accent : Role.Faint;
                var number = $"{row.Line + 1}{(row.Line == bad ? Glyphs.Current.Fail : " ")}";
                canvas.Slice(0, y, gutter, 1).WriteRight(0, number, role);
            }

            DrawLine(canvas.Row(y).From(gutter), row.Start, row.End, roles, scroll: 0);
        }

        if (text == "")
        {
            canvas.WriteFit(gutter, 0, Placeholder?.Invoke() ?? "", Role.Placeholder);
        }

        canvas.SetCursor(gutter + CursorColumn, current - top);
    }

    protected override int CursorIn(string value) => 0;

    /// <summary>Rows break at the edge and not at a space, so that typing never moves text that is already there.</summary>
    private List<Row> Wrap()
    {
        var (buffer, rows) = (Buffer, new List<Row>());
        for (var (line, start) = (0, 0); start <= buffer.Text.Length; line++, start++)
        {
            var end = buffer.EndOfLine(start);
            do
            {
                var length = Math.Max(TextWidth.Take(buffer.Text.AsSpan(start..end), _width), Math.Min(1, end - start));
                rows.Add(new(line, start, start + length));
                start += length;
            }
            while (start < end);
        }

        return rows;
    }

    /// <summary>Returns false at the first or last row, so that the key can move on to a neighbour.</summary>
    private bool MoveRows(int count, bool select)
    {
        var (rows, from) = (Rows, CursorRow);
        var to = Math.Clamp(from + count, 0, rows.Count - 1);
        if (to == from)
        {
            return false;
        }

        // The end of a row that wraps is the start of the next.
        var text = Text.AsSpan(rows[to].Start..rows[to].End);
        var wraps = to + 1 < rows.Count && rows[to + 1].Line == rows[to].Line;
        var column = Math.Min(CursorColumn, TextWidth.Of(text) - (wraps ? 1 : 0));
        Buffer.MoveTo(rows[to].Start + TextWidth.Take(text, column), select);
        return true;
    }

    /// <param name="Line">The line of the text that this row is part of.</param>
    private readonly record struct Row(int Line, int Start, int End);
}
