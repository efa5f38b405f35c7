using System.Globalization;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols;

/// <summary>The part of a file that -r or -C asks for, in protocols where the client does the cutting.</summary>
/// <param name="Count">Null: all the rest, of a file whose size is not known.</param>
/// <param name="IsRange">Whether the part may end before the file does.</param>
internal readonly record struct ByteRange(long Offset, long? Count, bool IsRange = false)
{
    public static ByteRange Of(ContentOptions content, long? size)
    {
        var (offset, count) = content.ResumeFrom > 0 || content.Range is null
            ? (Math.Max(0, content.ResumeFrom ?? 0), null)
            : Parse(content.Range, size);
        return offset > size
            ? throw new TransferException(ErrorCode.BadResume, $"Offset ({offset}) was beyond file size ({size})")
            : new(offset, count is null || count > size - offset ? size - offset : count, IsRange: count is not null);
    }

    /// <summary>Reads <c>X-Y</c>, <c>X-</c> or <c>-Y</c>.</summary>
    private static (long Offset, long? Count) Parse(string range, long? size) =>
        range.Split(',')[0].Split('-').Select(Number).ToArray() switch
        {
            [{ } first] => (first, null),
            [{ } first, null] => (first, null),
            [{ } first, { } last] when last >= first && last < long.MaxValue => (first, last - first + 1),
            [null, { } tail] => tail <= size
                ? (size.Value - tail, tail)
                : throw new TransferException(ErrorCode.BadResume, "The range starts before the beginning of the file"),
            _ => throw new TransferException(ErrorCode.RangeNotSupported, $"'{range}' is not a valid range"),
        };

    private static long? Number(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
