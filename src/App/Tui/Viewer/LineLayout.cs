using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Viewer;

/// <summary>A line broken into rows of some width, with a role for each character.</summary>
internal sealed class LineLayout
{
    private const int TabStop = 4;

    /// <summary>A space further from the edge than this is not worth the ragged row.</summary>
    private const int LongestWord = 48;

    private readonly List<int> _starts = [0];
    private readonly int _hang;

    /// <param name="width">Null keeps the line in one row.</param>
    public LineLayout(StyledLine line, int? width)
    {
        line = line.Text.Contains('\t') ? ExpandTabs(line) : line;
        (Text, Roles) = (line.Text, RolesOf(line));
        if (width is { } columns)
        {
            _hang = Math.Min(line.Hang, columns / 2);
            Break(Math.Max(columns, 4), line.Indentation);
        }
    }

    public string Text { get; }
    public Role[] Roles { get; }
    public int RowCount => _starts.Count;

    public int IndentOf(int row) => row == 0 ? 0 : _hang;

    public Range RangeOf(int row) => _starts[row]..(row + 1 < RowCount ? _starts[row + 1] : Text.Length);

    public int RowOf(int character) => _starts.FindLastIndex(start => start <= character);

    /// <summary>Returns the column after the row.</summary>
    public int Draw(Canvas canvas, int x, int y, int row, Role[]? roles = null) =>
        canvas.WritePainted(x + IndentOf(row), y, Text.AsSpan(RangeOf(row)), (roles ?? Roles).AsSpan(RangeOf(row)));

    private static StyledLine ExpandTabs(StyledLine line)
    {
        var expanded = new LineBuilder { Hang = line.Hang };
        foreach (var (text, role) in line.Parts())
        {
            foreach (var character in text)
            {
                expanded.Append(character == '\t' ? "    ".AsSpan(expanded.Text.Length % TabStop) : [character], role);
            }
        }

        return expanded.ToLine();
    }

    private static Role[] RolesOf(StyledLine line)
    {
        var roles = new Role[line.Text.Length];
        var at = 0;
        foreach (var run in line.Runs)
        {
            for (; at < run.End; at++)
            {
                roles[at] = char.IsControl(line.Text[at]) ? Role.ControlCharacter : run.Role;
            }
        }

        return roles;
    }

    private void Break(int width, int indentation)
    {
        for (var start = 0; ;)
        {
            var end = start + Math.Max(1, TextWidth.Take(Text.AsSpan(start), width - IndentOf(RowCount - 1)));
            if (end >= Text.Length)
            {
                return;
            }

            var space = Text.LastIndexOf(' ', end, Math.Min(end - start, LongestWord));
            start = space > Math.Max(start, indentation) ? space + 1 : end;
            if (start == Text.Length)
            {
                return;
            }

            _starts.Add(start);
        }
    }
}
