using System.Drawing;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>One frame of the screen: its cells, its cursor, and where the mouse and the jump labels lead.</summary>
internal sealed class Surface
{
    // Row by row, because one array for a large screen would land on the large object heap at every key.
    private readonly Cell[][] _rows;

    public Surface(int width, int height)
    {
        (Width, Height) = (Math.Max(width, 0), Math.Max(height, 0));
        _rows = [.. Enumerable.Range(0, Height).Select(_ => Enumerable.Repeat(Cell.Blank, Width).ToArray())];
    }

    public int Width { get; }
    public int Height { get; }
    public Point? Cursor { get; set; }

    /// <summary>Whether text in <see cref="Role.Secret"/> is drawn as it is.</summary>
    public bool RevealSecrets { get; init; }

    public List<(Rectangle Area, Action<Pointer> Handle)> MouseRegions { get; } = [];
    public List<JumpTarget> JumpTargets { get; } = [];

    /// <summary>Drawing that has to wait until everything under it is done.</summary>
    public Queue<Action> Overlays { get; } = new();

    public Cell this[int x, int y] => _rows[y][x];

    /// <summary>Sets a cell, and blanks what is left of any wide character that it cuts.</summary>
    public void Put(int x, int y, Cell cell, int columns = 1)
    {
        var row = _rows[y];
        if (row[x].IsContinuation)
        {
            row[x - 1] = row[x - 1] with { Text = " " };
        }

        if (x + columns < Width && row[x + columns].IsContinuation)
        {
            row[x + columns] = row[x + columns] with { Text = " " };
        }

        row[x] = cell;
        if (columns == 2)
        {
            row[x + 1] = cell with { Text = "" };
        }
    }

    public void DrawOverlays()
    {
        while (Overlays.TryDequeue(out var draw))
        {
            draw();
        }
    }

    /// <summary>Puts all that is drawn so far in the background, out of the mouse's reach.</summary>
    public void Dim()
    {
        foreach (var row in _rows)
        {
            foreach (ref var cell in row.AsSpan())
            {
                cell = new Cell(cell.Text, cell.Text == " " ? Role.Text : Role.Faint, Role.Text);
            }
        }

        MouseRegions.Clear();
        Cursor = null;
    }

    public string Line(int y) => string.Concat(Enumerable.Range(0, Width).Select(x => this[x, y].Text));

    public override string ToString() => string.Join('\n', Enumerable.Range(0, Height).Select(y => Line(y).TrimEnd()));
}

/// <param name="Text">One grapheme; empty in the second column of a wide one.</param>
/// <param name="On">The surface under the text. <see cref="Role.Text"/> is the plain background.</param>
internal readonly record struct Cell(string Text, Role Role, Role On)
{
    public static Cell Blank => new(" ", Role.Text, Role.Text);

    public bool IsContinuation => Text.Length == 0;
}

/// <summary>A mouse event, placed relative to the canvas that asked for it.</summary>
internal readonly record struct Pointer(PointerAction Action, int X, int Y)
{
    /// <summary>Lines to scroll by: negative upwards, zero when this is not the wheel.</summary>
    public int Wheel => Action switch { PointerAction.WheelUp => -3, PointerAction.WheelDown => 3, _ => 0 };
}

/// <summary>A drag goes to the regions where its click landed, even once it has left them.</summary>
internal enum PointerAction { Click, DoubleClick, Drag, WheelUp, WheelDown }

/// <param name="Label">The letter that it would like; it gets another if that one is taken.</param>
internal sealed record JumpTarget(Point Place, char Label, Action Go);
