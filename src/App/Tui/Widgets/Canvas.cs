using System.Drawing;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>A rectangle of the screen to draw in. Whatever falls outside is clipped, and all text is made printable.</summary>
internal sealed class Canvas(Surface surface, Rectangle area, bool focused)
{
    public Canvas(Surface surface)
        : this(surface, new Rectangle(0, 0, surface.Width, surface.Height), focused: true)
    {
    }

    public int Width => area.Width;
    public int Height => area.Height;

    /// <summary>Where this canvas is on the screen.</summary>
    public Rectangle Area => area;

    /// <summary>Whether the keyboard is in the widget that draws here.</summary>
    public bool Focused => focused;

    public bool RevealSecrets => surface.RevealSecrets;

    /// <summary>A part of this canvas, which has the focus if this one has it and <paramref name="focus"/> says so.</summary>
    public Canvas Slice(int x, int y, int width, int height, bool focus = true)
    {
        var (left, top) = (Math.Clamp(x, 0, Width), Math.Clamp(y, 0, Height));
        var size = new Size(Math.Clamp(x + width, left, Width) - left, Math.Clamp(y + height, top, Height) - top);
        return new Canvas(surface, new Rectangle(new Point(area.X + left, area.Y + top), size), focused && focus);
    }

    public Canvas Row(int y, bool focus = true) => Slice(0, y, Width, 1, focus);

    public Canvas Below(int y, bool focus = true) => Slice(0, y, Width, Height - y, focus);

    public Canvas From(int x, bool focus = true) => Slice(x, 0, Width - x, Height, focus);

    /// <summary>Blanks the canvas and lays a surface, such as a selection, under whatever is written next.</summary>
    public Canvas Fill(Role background)
    {
        for (var y = area.Top; y < area.Bottom; y++)
        {
            for (var x = area.Left; x < area.Right; x++)
            {
                surface.Put(x, y, new Cell(" ", Role.Text, background));
            }
        }

        return this;
    }

    /// <summary>Returns the column after the text. A negative <paramref name="x"/> scrolls it sideways.</summary>
    public int Write(int x, int y, ReadOnlySpan<char> text, Role role = Role.Text, Role? on = null) =>
        Write(x, y, text, [], role, on);

    /// <summary>Writes text with a role for each char. Secret characters are masked until the user reveals them.</summary>
    public int WritePainted(int x, int y, ReadOnlySpan<char> text, ReadOnlySpan<Role> roles, Role? on = null) =>
        Write(x, y, text, roles, Role.Text, on);

    /// <summary>Writes as much as fits before the right edge, ending in an ellipsis if that is not all.</summary>
    public int WriteFit(int x, int y, string text, Role role = Role.Text) => Write(x, y, TextWidth.Fit(text, Width - x), role);

    /// <summary>Writes text that ends at the right edge, and returns the column where it starts.</summary>
    public int WriteRight(int y, string text, Role role = Role.Text)
    {
        var x = Math.Max(0, Width - TextWidth.Of(text));
        Write(x, y, text, role);
        return x;
    }

    public void Repeat(int x, int y, int count, string glyph, Role role)
    {
        for (var at = Math.Max(x, 0); at < Math.Min(x + count, Width); at++)
        {
            Write(at, y, glyph, role);
        }
    }

    public void SetCursor(int x, int y)
    {
        if (focused && x >= 0 && x < Width && y >= 0 && y < Height)
        {
            surface.Cursor = new Point(area.X + x, area.Y + y);
        }
    }

    /// <summary>Every region under the pointer gets the event, in the order that they were drawn.</summary>
    public void OnMouse(Action<Pointer> handle) => surface.MouseRegions.Add((area, handle));

    public void OnClick(Action click) => OnMouse(pointer =>
    {
        if (pointer.Action == PointerAction.Click)
        {
            click();
        }
    });

    /// <summary>Offers a place for a jump label.</summary>
    public void OnJump(int x, int y, char label, Action go)
    {
        if (x < Width && y < Height)
        {
            surface.JumpTargets.Add(new JumpTarget(new Point(area.X + x, area.Y + y), label, go));
        }
    }

    /// <summary>Draws on the whole screen once the rest is drawn, for something that hangs over its neighbours.</summary>
    public void Overlay(Action<Canvas> draw) => surface.Overlays.Enqueue(() => draw(new Canvas(surface)));

    private int Write(int x, int y, ReadOnlySpan<char> text, ReadOnlySpan<Role> roles, Role role, Role? on)
    {
        for (var at = 0; at < text.Length && x < Width;)
        {
            var (shown, length, columns) = TextWidth.Next(text[at..]);
            var own = at < roles.Length ? roles[at] : role;
            var isMasked = at < roles.Length && own == Role.Secret && !RevealSecrets;
            if (y >= 0 && y < Height && x >= 0 && x + columns <= Width)
            {
                var (column, row) = (area.X + x, area.Y + y);
                var cell = new Cell(isMasked ? Glyphs.Current.Mask : shown, own, on ?? surface[column, row].On);
                surface.Put(column, row, cell, isMasked ? 1 : columns);
                if (isMasked && columns == 2)
                {
                    surface.Put(column + 1, row, cell);
                }
            }

            x += columns;
            at += length;
        }

        return x;
    }
}
