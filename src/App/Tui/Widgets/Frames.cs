using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>The furniture that panes and dialogs share.</summary>
internal static class Frames
{
    /// <summary>
    /// Draws a frame with a title on the left and a detail on the right, and returns its inside, less a column of padding
    /// on each side. The focused pane has a pointer before its title, so that colour is not the only sign.
    /// </summary>
    public static Canvas Pane(this Canvas canvas, string title, string? detail = null, Role detailRole = Role.Muted)
    {
        var glyphs = Glyphs.Current;
        var border = canvas.Focused ? Role.BorderFocused : Role.Border;
        var (right, bottom) = (canvas.Width - 1, canvas.Height - 1);
        for (var y = bottom; y >= 0; y--)
        {
            var (start, end) = y == 0 ? (glyphs.TopLeft, glyphs.TopRight)
                : y == bottom ? (glyphs.BottomLeft, glyphs.BottomRight) : (glyphs.Vertical, glyphs.Vertical);
            canvas.Repeat(1, y, y == 0 || y == bottom ? right : 0, glyphs.Horizontal, border);
            canvas.Write(0, y, start, border);
            canvas.Write(right, y, end, border);
        }

        var top = canvas.Slice(1, 0, canvas.Width - 3, 1);
        top.Write(0, 0, canvas.Focused ? glyphs.Pointer : glyphs.Horizontal, border);
        var used = top.Write(1, 0, $" {TextWidth.Fit(title, top.Width - 3)} ", canvas.Focused ? Role.TitleFocused : Role.Title);
        if (!string.IsNullOrEmpty(detail) && top.Width - used > 8)
        {
            top.WriteRight(0, $" {TextWidth.Fit(detail, top.Width - used - 3)} ", detailRole);
        }

        return canvas.Slice(2, 1, canvas.Width - 4, canvas.Height - 2);
    }

    /// <summary>Writes a note into the bottom edge of a frame.</summary>
    public static void Footer(this Canvas pane, string text, Role role = Role.Muted) =>
        pane.Write(2, pane.Height - 1, $" {TextWidth.Fit(text, pane.Width - 6)} ", role);

    /// <summary>A title with a rule after it.</summary>
    public static void Heading(this Canvas row, string title, Role role = Role.Heading) =>
        row.Repeat(row.Write(0, 0, title, role) + 1, 0, row.Width, Glyphs.Current.Horizontal, Role.Border);

    /// <summary>Draws a scroll thumb on the right edge of the frame around <paramref name="inside"/>, if there is more.</summary>
    public static void ScrollBar(this Canvas inside, long top, long total)
    {
        var (area, height) = (inside.Area, inside.Height);
        if (total <= height || height == 0)
        {
            return;
        }

        var length = (int)Math.Max(1, (long)height * height / total);
        var start = (int)Math.Round((double)(height - length) * Math.Min(top, total - height) / (total - height));
        inside.Overlay(screen =>
        {
            for (var y = start; y < start + length; y++)
            {
                screen.Write(area.Right + 1, area.Top + y, Glyphs.Current.ScrollThumb, Role.ScrollBar);
            }
        });
    }

    /// <summary>Fills an empty pane with what it is for and what to do next.</summary>
    public static void Empty(this Canvas canvas, string headline, params string[] advice)
    {
        var lines = TextWidth.Wrap(headline, canvas.Width).Select(line => (Text: line, Role: Role.Muted))
            .Concat(advice.SelectMany(text => TextWidth.Wrap(text, canvas.Width)).Select(line => (Text: line, Role: Role.Faint)))
            .ToList();
        var y = Math.Max(0, (canvas.Height - lines.Count) / 2);
        foreach (var (text, role) in lines)
        {
            canvas.Write(Math.Max(0, (canvas.Width - TextWidth.Of(text)) / 2), y++, text, role);
        }
    }
}
