namespace Workbench.App.Tui.Viewer.Formats;

/// <summary>All that a format must remember in order to go on from the start of a line.</summary>
internal record struct FormatState
{
    public long Offset { get; set; }
    public int Depth { get; set; }
    public Within Within { get; set; }
    public OpenElement? Element { get; set; }
}

/// <summary>What the last line broke off in.</summary>
internal enum Within { Nothing, Line, String, Tag, Comment, CharacterData, RawText }

/// <summary>An immutable stack, so that a saved state costs one reference.</summary>
internal sealed record OpenElement(int NameHash, OpenElement? Parent);

/// <summary>
/// Lays UTF-8 out as lines, one at a time. It can start again from any saved <see cref="FormatState"/>, so a document keeps
/// a few states and never its text. A format takes any bytes, however malformed, and hides nothing but white space.
/// </summary>
internal abstract class LineFormat
{
    /// <summary>A longer line is cut into pieces, which bounds the work of drawing any one.</summary>
    public const int LongestLine = 8 * 1024;

    /// <summary>How many bytes <see cref="ReadLine"/> is given, unless the source ends sooner.</summary>
    public const int Lookahead = 2 * LongestLine;

    /// <summary>Deeper levels are not indented further and do not fold.</summary>
    public const int DeepestIndent = 40;

    /// <summary>Builds the next line and returns how many bytes it took, which is never 0.</summary>
    public abstract int ReadLine(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line);

    protected static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>How much of the input one line may take without splitting a character.</summary>
    protected static int Limit(ReadOnlySpan<byte> input)
    {
        var limit = Math.Min(input.Length, LongestLine);
        while (limit < input.Length && limit > LongestLine - 3 && (input[limit] & 0xC0) == 0x80)
        {
            limit--;
        }

        return limit;
    }

    protected static int SkipBlanks(ReadOnlySpan<byte> input, int at) =>
        at < input.Length && input[at] > ' ' ? at : input.Length - input[at..].TrimStart(Blanks).Length;
}
