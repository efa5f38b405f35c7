using System.Text;
using Terminal.Gui.Drawing;
using Workbench.App.Tui.Themes;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace Workbench.App.Tui.Terminal;

/// <summary>Colours and style as one terminal can show them.</summary>
/// <param name="Foreground">-1 for the terminal's default, 0 to 255 for its palette, or RGB above <see cref="Rgb"/>.</param>
internal readonly record struct Pen(int Foreground, int Background, TextStyle Style)
{
    private const int Rgb = 1 << 24;

    private static readonly (TextStyle Style, int Code)[] StyleCodes =
    [
        (TextStyle.Bold, 1), (TextStyle.Faint, 2), (TextStyle.Italic, 3), (TextStyle.Underline, 4),
        (TextStyle.Reverse, 7), (TextStyle.Strikethrough, 9),
    ];

    public static Pen Plain { get; } = new(-1, -1, TextStyle.None);

    /// <summary>Whether a space drawn with this pen shows nothing but its background.</summary>
    public bool LeavesSpacesBlank => (Style & (TextStyle.Underline | TextStyle.Reverse | TextStyle.Strikethrough)) == 0;

    public static Pen For(Attribute attribute, ColorDepth depth)
    {
        var (foreground, background) = (Reduce(attribute.Foreground, depth), Reduce(attribute.Background, depth));
        if (foreground == background && foreground >= 0 && attribute.Foreground != attribute.Background)
        {
            // Two colours fell on one palette entry, and the text would vanish.
            foreground = attribute.Background.R + attribute.Background.G + attribute.Background.B > 384 ? 0 : 15;
        }

        return new(foreground, background, attribute.Style & ~TextStyle.Blink);
    }

    /// <summary>Appends the shortest SGR sequence that turns the previous pen into this one.</summary>
    public void AppendChange(StringBuilder output, Pen previous)
    {
        if (this == previous)
        {
            return;
        }

        output.Append("\e[");
        var dropped = previous.Style & ~Style;
        if ((dropped & (TextStyle.Bold | TextStyle.Faint)) != 0)
        {
            output.Append("22;");
            previous = previous with { Style = previous.Style & ~(TextStyle.Bold | TextStyle.Faint) };
        }

        foreach (var (style, code) in StyleCodes)
        {
            if ((Style & style) != (previous.Style & style))
            {
                output.Append((Style & style) != 0 ? code : 20 + code).Append(';');
            }
        }

        AppendColor(output, Foreground, previous.Foreground, 30);
        AppendColor(output, Background, previous.Background, 40);
        output[^1] = 'm';
    }

    private static void AppendColor(StringBuilder output, int color, int previous, int first)
    {
        if (color != previous)
        {
            output.Append(color switch
            {
                < 0 => $"{first + 9};",
                < 8 => $"{first + color};",
                < 16 => $"{first + 52 + color};",
                < Rgb => $"{first + 8};5;{color};",
                _ => $"{first + 8};2;{(color >> 16) & 0xFF};{(color >> 8) & 0xFF};{color & 0xFF};",
            });
        }
    }

    private static int Reduce(Color color, ColorDepth depth) => (depth, ThemeColor.PaletteIndex(color)) switch
    {
        _ when depth == ColorDepth.None || color == Color.None => -1,
        (ColorDepth.Ansi16, >= 16 and int index) => XtermPalette.Nearest16(XtermPalette.ColorAt(index)),
        (_, int index) => index,
        (ColorDepth.Ansi16, _) => XtermPalette.Nearest16(color),
        (ColorDepth.Ansi256, _) => XtermPalette.Nearest256(color),
        _ => Rgb | (color.Rgba & 0xFFFFFF),
    };
}
