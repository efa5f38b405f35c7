using System.Globalization;
using Terminal.Gui.Drawing;

namespace Workbench.App.Tui.Themes;

/// <summary>
/// A theme's colour is an RGB value, the terminal's default, or an entry of the terminal's palette. Terminal.Gui has no
/// notion of the last, so its number travels in a <see cref="Color"/> whose alpha marks it.
/// </summary>
internal static class ThemeColor
{
    private const int PaletteMark = 1;

    private static readonly string[] Names = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

    public static Color FromPalette(int index) => new(0, 0, index, PaletteMark);

    public static int? PaletteIndex(Color color) => color.A == PaletteMark ? color.B : null;

    /// <summary>
    /// Reads <c>#rrggbb</c>, <c>#rgb</c>, <c>default</c>, <c>ansi-red</c>, <c>ansi-bright-red</c> or <c>ansi-208</c>.
    /// </summary>
    public static Color? Parse(string text)
    {
        if (text.StartsWith('#'))
        {
            var digits = text.Length == 4 ? string.Concat(text[1..].Select(digit => new string(digit, 2))) : text[1..];
            return digits.Length == 6 && int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var rgb)
                ? new Color(rgb >> 16, (rgb >> 8) & 0xFF, rgb & 0xFF)
                : null;
        }

        return text.Split('-') switch
        {
            ["default"] => Color.None,
            ["ansi", var name] when Names.Contains(name) => FromPalette(Array.IndexOf(Names, name)),
            ["ansi", "bright", var name] when Names.Contains(name) => FromPalette(8 + Array.IndexOf(Names, name)),
            ["ansi", var number] when byte.TryParse(number, NumberStyles.None, null, out var index) => FromPalette(index),
            _ => null,
        };
    }

    /// <summary>The WCAG contrast ratio, from 1 to 21. Null when only the terminal knows what a colour looks like.</summary>
    public static double? Contrast(Color one, Color other)
    {
        if (one.A != byte.MaxValue || other.A != byte.MaxValue)
        {
            return one == other && one != Color.None ? 1 : null;
        }

        var (a, b) = (Luminance(one) + 0.05, Luminance(other) + 0.05);
        return Math.Max(a, b) / Math.Min(a, b);
    }

    private static double Luminance(Color color) =>
        (0.2126 * Linear(color.R)) + (0.7152 * Linear(color.G)) + (0.0722 * Linear(color.B));

    private static double Linear(byte channel) =>
        channel <= 10 ? channel / 255.0 / 12.92 : Math.Pow(((channel / 255.0) + 0.055) / 1.055, 2.4);
}
