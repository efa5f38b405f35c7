using System.Globalization;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols;

/// <summary>The part of a file that -r or -C asks for, in protocols where the client does the cutting.</summary>
/// <param name="Count">Null for all that follows.</param>
internal sealed record ByteRange(long Offset, long? Count)
{
    /// <summary>Reads <c>X-Y</c>, <c>X-</c> or <c>-Y</c>. The caller checks <see cref="Offset"/> against the size.</summary>
    public static ByteRange Of(ContentOptions content, long? size)
    {
        if (content.ResumeFrom > 0 || content.Range is null)
        {
            return new(Math.Max(0, content.ResumeFrom ?? 0), null);
        }

        return content.Range.Split(',')[0].Split('-').Select(Number).ToArray() switch
        {
            [{ } first] => new(first, null),
            [{ } first, null] => new(first, null),
            [{ } first, { } last] when last >= first && last < long.MaxValue => new(first, last - first + 1),
            [null, { } tail] when size is { } known && tail <= known => new(known - tail, tail),
            [null, not null] => throw new TransferException(ErrorCode.BadResume, "The range starts before the beginning of the file"),
            _ => throw new TransferException(ErrorCode.RangeNotSupported, $"'{content.Range}' is not a valid range"),
        };
    }

    private static long? Number(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
