using System.Globalization;
using Terminal.Gui.Text;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Widgets;

/// <summary>Measures text in terminal columns, as <see cref="Canvas"/> will draw it.</summary>
internal static class TextWidth
{
    // A longer cluster is a pile of combining marks, which terminals draw over their neighbours.
    private const int LongestCluster = 32;

    private static readonly string[] Ascii = [.. Enumerable.Range(0, 128).Select(code => Printable.Of($"{(char)code}"))];

    /// <summary>The first grapheme of the text: what to draw for it, its length in chars and its width in columns.</summary>
    public static (string Shown, int Length, int Columns) Next(ReadOnlySpan<char> text)
    {
        if (text[0] < 128 && (text.Length == 1 || text[1] < 128 || char.IsControl(text[0])))
        {
            return (Ascii[text[0]], 1, 1);
        }

        var length = StringInfo.GetNextTextElementLength(text[..Math.Min(text.Length, LongestCluster)]);
        var shown = Printable.Of(text[..length].ToString());
        var columns = shown is [>= '\u2500' and <= '\u259F'] ? 1 : shown.GetColumns();
        return columns > 0 ? (shown, length, columns) : ("\uFFFD", length, 1);
    }

    public static int Of(ReadOnlySpan<char> text)
    {
        if (System.Text.Ascii.IsValid(text))
        {
            return text.Length;
        }

        var total = 0;
        while (!text.IsEmpty)
        {
            var (_, length, columns) = Next(text);
            total += columns;
            text = text[length..];
        }

        return total;
    }

    /// <summary>How many chars from the start of the text fit in that many columns.</summary>
    public static int Take(ReadOnlySpan<char> text, int width)
    {
        if (System.Text.Ascii.IsValid(text[..Math.Clamp(width + 1, 0, text.Length)]))
        {
            return Math.Clamp(width, 0, text.Length);
        }

        var at = 0;
        while (at < text.Length && Next(text[at..]) is var (_, length, columns) && (width -= columns) >= 0)
        {
            at += length;
        }

        return at;
    }

    /// <summary>The text, cut short with an ellipsis if it is wider.</summary>
    public static string Fit(string text, int width) =>
        width <= 0 ? "" : Take(text, width) == text.Length ? text : text[..Take(text, width - 1)] + Glyphs.Current.Ellipsis;

    /// <summary>Breaks text into lines at its line ends and, where it can, at spaces.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        foreach (var line in text.Split('\n'))
        {
            var start = 0;
            do
            {
                var end = start + Take(line.AsSpan(start), Math.Max(width, 2));
                var space = end < line.Length ? line.LastIndexOf(' ', end, end - start) : -1;
                yield return line[start..(space > start ? space : end)];
                start = space > start ? space + 1 : end;
            }
            while (start < line.Length);
        }
    }
}
