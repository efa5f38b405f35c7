using Terminal.Gui.Drawing;

namespace Workbench.App.Tui.Terminal;

/// <summary>Finds a place for an RGB colour among xterm's 256: 16 named ones, a 6x6x6 cube and 24 greys.</summary>
internal static class XtermPalette
{
    /// <summary>The colour of an entry from 16 up. The first 16 are whatever the user made them.</summary>
    public static Color ColorAt(int index)
    {
        static int Level(int step) => step == 0 ? 0 : 55 + (40 * step);
        var (cube, grey) = (index - 16, 8 + (10 * (index - 232)));
        return index < 232 ? new(Level(cube / 36), Level(cube / 6 % 6), Level(cube % 6)) : new(grey, grey, grey);
    }

    public static int Nearest256(Color color)
    {
        static int Step(int channel) => channel < 48 ? 0 : Math.Max(1, (channel - 35) / 40);
        var cube = 16 + (36 * Step(color.R)) + (6 * Step(color.G)) + Step(color.B);
        var grey = 232 + Math.Clamp((((color.R + color.G + color.B) / 3) - 3) / 10, 0, 23);

        // The cube's steps are so coarse that it would turn a tinted grey into teal or purple.
        var isNearGrey = Spread(color) is var (most, least) && most - least is > 0 and < 32;
        return isNearGrey || Distance(color, ColorAt(grey)) < Distance(color, ColorAt(cube)) ? grey : cube;
    }

    /// <summary>Goes by hue, because by distance every pastel would be white.</summary>
    public static int Nearest16(Color color)
    {
        var (most, least) = Spread(color);
        if (most - least < 40)
        {
            return most switch { < 56 => 0, < 150 => 8, < 235 => 7, _ => 15 };
        }

        var middle = (most + least) / 2;
        return (color.R > middle ? 1 : 0) + (color.G > middle ? 2 : 0) + (color.B > middle ? 4 : 0) + (most > 210 ? 8 : 0);
    }

    private static (int Most, int Least) Spread(Color color) =>
        (Math.Max(color.R, Math.Max(color.G, color.B)), Math.Min(color.R, Math.Min(color.G, color.B)));

    private static int Distance(Color a, Color b) =>
        ((a.R - b.R) * (a.R - b.R)) + ((a.G - b.G) * (a.G - b.G)) + ((a.B - b.B) * (a.B - b.B));
}
