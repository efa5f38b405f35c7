using System.Drawing;
using System.Text;
using Terminal.Gui.Drawing;
using Terminal.Gui.Text;
using Workbench.Engine.Text;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace Workbench.App.Tui.Terminal;

/// <summary>
/// Turns a frame into the escape sequences that change the last one into it. Every cell passes through here, so no view can
/// send a control character, or a colour or glyph that the terminal lacks.
/// </summary>
internal sealed class FrameEncoder(TerminalProfile profile)
{
    /// <summary>From this length a frame may arrive in pieces, and is wrapped so that it appears at once.</summary>
    private const int LongFrame = 400;

    /// <summary>From this length, erasing a run of spaces and stepping over it is shorter than writing it.</summary>
    private const int LongBlank = 12;

    /// <summary>From this many changed cells, having the terminal move text sideways is shorter than writing it again.</summary>
    private const int LongShift = 24;

    private readonly StringBuilder _output = new();
    private readonly Dictionary<Attribute, Pen> _pens = [];
    private readonly Dictionary<string, (string Text, int Width)> _glyphs = [];
    private Shown[][] _shown = [];
    private Shown[] _row = [];
    private Pen _pen = Pen.Plain;
    private Point? _position;
    private Point? _cursor;
    private bool _cursorVisible;

    /// <summary>Forgets what is on the terminal, after something else has drawn there.</summary>
    public void Reset() => _shown = [];

    public string Encode(Cell[,] cells, Point? cursor) => Encode(cells, cursor, 0, cells.GetLength(0) - 1);

    /// <summary>
    /// Only the rows that a typed key took the cursor through. The others stay as they are until the next whole frame. Null
    /// if the key was not typed into a field.
    /// </summary>
    public string? EncodeEcho(Cell[,] cells, Point? cursor) =>
        (_cursor, cursor) is ({ } from, { } to) && Holds(cells)
            ? Encode(cells, cursor, Math.Min(from.Y, to.Y), Math.Max(from.Y, to.Y))
            : null;

    private bool Holds(Cell[,] cells) => _shown.Length == cells.GetLength(0) && _row.Length == cells.GetLength(1);

    private string Encode(Cell[,] cells, Point? cursor, int firstRow, int lastRow)
    {
        var (height, width) = (cells.GetLength(0), cells.GetLength(1));
        _output.Clear();
        if (!Holds(cells))
        {
            _shown = [.. Enumerable.Range(0, height).Select(_ => new Shown[width])];
            (_row, _pen, _position, _cursorVisible) = (new Shown[width], Pen.Plain, null, false);
            _output.Append("\e[?25l\e[m");
        }

        for (var y = firstRow; y <= Math.Min(lastRow, height - 1); y++)
        {
            ReadRow(cells, y);
            if (!_row.AsSpan().SequenceEqual(_shown[y]))
            {
                ShiftRow(y, 1);
                ShiftRow(y, -1);
                ShiftRow(y, ScrolledBy(y, cursor));
                WriteRow(y);
            }

            (_shown[y], _row) = (_row, _shown[y]);
        }

        var isLong = _output.Length >= LongFrame;
        if (isLong)
        {
            _output.Insert(0, _cursorVisible ? "\e[?2026h\e[?25l" : "\e[?2026h");
            _cursorVisible = false;
        }

        PlaceCursor(cursor);
        return _output.Append(isLong ? "\e[?2026l" : "").ToString();
    }

    private void ReadRow(Cell[,] cells, int y)
    {
        var (attribute, pen) = ((Attribute?)null, Pen.Plain);
        for (var x = 0; x < _row.Length; x++)
        {
            if (cells[y, x].Attribute is { } next && next != attribute)
            {
                attribute = next;
                pen = _pens.TryGetValue(next, out var known) ? known : _pens[next] = Pen.For(next, profile.Colors);
            }

            var (text, width) = Glyph(cells[y, x].Grapheme);
            if (width == 2 && x + 1 < _row.Length)
            {
                _row[x++] = new(text, pen);
                _row[x] = new(profile.Unicode ? "" : " ", pen);
            }
            else
            {
                // The colour of a space's text cannot be seen, so a change of it is not sent.
                text = width == 1 ? text : " ";
                _row[x] = new(text, text == " " && pen.LeavesSpacesBlank ? Pen.Plain with { Background = pen.Background } : pen);
            }
        }
    }

    private (string Text, int Width) Glyph(string? grapheme)
    {
        if (grapheme is null or [] or [>= ' ' and <= '~'])
        {
            return (grapheme is [_] ? grapheme : " ", 1);
        }

        if (!_glyphs.TryGetValue(grapheme, out var glyph))
        {
            var safe = Printable.Of(grapheme);
            safe = safe == grapheme ? grapheme : Rune.GetRuneAt(safe, 0).ToString();
            _glyphs[grapheme] = glyph = (profile.Unicode ? safe : AsciiFallback.For(safe[0]).ToString(), safe.GetColumns());
        }

        return glyph;
    }

    /// <summary>A field that scrolls at its right edge takes the cursor back with the text, less the typed cell.</summary>
    private int ScrolledBy(int y, Point? cursor) =>
        (_cursor, cursor) is ({ } from, { } to) && from.Y == y && to.Y == y && to.X < from.X ? to.X - from.X - 1 : 0;

    /// <summary>
    /// Typing in a long line moves a stretch of it sideways. Deleting cells at one end of that stretch and inserting as many at
    /// the other does the same, and leaves the rest of the row where it was.
    /// </summary>
    private void ShiftRow(int y, int step)
    {
        var (old, count) = (_shown[y], Math.Abs(step));
        var limit = old.Length + Math.Min(step, -1);
        for (var start = Math.Max(step, 1); profile.EditsLines && step != 0 && start < limit; start++)
        {
            var (end, changed) = (start, 0);
            for (; end < limit && _row[end] == old[end - step]; end++)
            {
                changed += _row[end] == old[end] ? 0 : 1;
            }

            if (changed >= LongShift && Array.TrueForAll(old, cell => cell.Text is [_]))
            {
                var (deleted, inserted) = step > 0 ? (end - count, start - count) : (start, end);
                Jump(new(deleted, y));
                _output.Append(count == 1 ? "\e[P" : $"\e[{count}P");
                Jump(new(inserted, y));
                _output.Append(count == 1 ? "\e[@" : $"\e[{count}@");
                _row.AsSpan(start..end).CopyTo(old.AsSpan(start));
                old.AsSpan(inserted, count).Clear();
                return;
            }

            start = end;
        }
    }

    private void WriteRow(int y)
    {
        var old = _shown[y];
        for (var x = 0; x < _row.Length; x++)
        {
            var cell = _row[x];
            if (cell == old[x] || cell.Text == "")
            {
                continue;
            }

            MoveTo(new(x, y), _row);
            var pen = cell.IsBlank && _pen.LeavesSpacesBlank ? _pen with { Background = cell.Pen.Background } : cell.Pen;
            pen.AppendChange(_output, _pen);
            _pen = pen;
            if (BlankRun(x, old) is >= LongBlank and var run)
            {
                _output.Append("\e[").Append(run).Append('X');
                x += run - 1;
                continue;
            }

            // Terminals disagree on the width of wide and combined characters. After one, the next cell is addressed afresh.
            _output.Append(cell.Text);
            var isSure = cell.Text.Length == 1 && x + 1 < _row.Length && _row[x + 1].Text != "";
            _position = isSure ? new(x + 1, y) : null;
        }
    }

    /// <summary>The length of the blank from here to its last changed cell. The last column is always written out.</summary>
    private int BlankRun(int start, Shown[] old)
    {
        var run = 0;
        for (var x = start; profile.EditsLines && _row[start].IsBlank && x < _row.Length - 1 && _row[x] == _row[start]; x++)
        {
            run = _row[x] == old[x] ? run : x + 1 - start;
        }

        return run;
    }

    private void MoveTo(Point target, Shown[] row)
    {
        if (GapTo(target) is > 0 and < 4 and var gap && IsPlainText(row.AsSpan(target.X - gap, gap)))
        {
            _output.AppendJoin("", row[(target.X - gap)..target.X].Select(cell => cell.Text));
            _position = target;
        }

        Jump(target);
    }

    private void Jump(Point target)
    {
        _output.Append(GapTo(target) switch
        {
            null => $"\e[{target.Y + 1};{target.X + 1}H",
            0 => "",
            -1 => "\b",
            < 0 and var gap => $"\e[{-gap}D",
            var gap => $"\e[{gap}C",
        });
        _position = target;
    }

    private int? GapTo(Point target) => _position is { } at && at.Y == target.Y ? target.X - at.X : null;

    /// <summary>Whether these cells can be written again with the present pen, which is shorter than a jump over them.</summary>
    private bool IsPlainText(ReadOnlySpan<Shown> cells)
    {
        foreach (var cell in cells)
        {
            var samePen = cell.IsBlank ? _pen.LeavesSpacesBlank && _pen.Background == cell.Pen.Background : _pen == cell.Pen;
            if (!samePen || cell.Text is not [< '\x7F'])
            {
                return false;
            }
        }

        return true;
    }

    private void PlaceCursor(Point? cursor)
    {
        var visible = cursor is { } at && new Rectangle(0, 0, _row.Length, _shown.Length).Contains(at);
        _cursor = visible ? cursor : null;
        if (visible)
        {
            MoveTo(cursor!.Value, _shown[cursor.Value.Y]);
        }

        if (visible != _cursorVisible)
        {
            _output.Append(visible ? "\e[?25h" : "\e[?25l");
            _cursorVisible = visible;
        }
    }

    /// <param name="Text">Empty for the right half of a wide character, and null where the terminal's cell is unknown.</param>
    private readonly record struct Shown(string Text, Pen Pen)
    {
        public bool IsBlank => Text == " " && Pen.LeavesSpacesBlank;
    }
}
