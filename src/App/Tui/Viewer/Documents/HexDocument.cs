using System.Buffers;
using System.Text;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer.Documents;

/// <summary>Bytes as <c>hexdump -C</c> lays them out.</summary>
internal sealed class HexDocument(CapturedBytes body) : Document
{
    public const int RowBytes = 16;
    private const int SearchRows = 4096;

    public override long Count => (body.Length + RowBytes - 1) / RowBytes;

    public override StyledLine this[long line]
    {
        get
        {
            Span<byte> row = stackalloc byte[RowBytes];
            return line < Count ? Row(line * RowBytes, row[..body.Read(line * RowBytes, row)]) : StyledLine.Empty;
        }
    }

    public static StyledLine Row(long offset, ReadOnlySpan<byte> bytes)
    {
        var line = new LineBuilder();
        line.Append($"{offset:x8}", Role.Muted);
        for (var at = 0; at < RowBytes; at++)
        {
            line.Append(at == RowBytes / 2 ? "  " : " ", Role.Text);
            line.Append(at < bytes.Length ? $"{bytes[at]:x2}" : "  ", at < bytes.Length ? RoleOf(bytes[at]) : Role.Text);
        }

        line.Append("  ", Role.Text);
        foreach (var value in bytes)
        {
            line.Append([value is >= 0x20 and < 0x7F ? (char)value : '.'], RoleOf(value));
        }

        return line.ToLine();
    }

    /// <summary>Looks in the bytes, not the rows, for the text itself and for the bytes that it spells in hex.</summary>
    public override long? Find(string text, long from, bool forward, CancellationToken token)
    {
        var digits = text.Replace(" ", "", StringComparison.Ordinal);
        var spelled = new byte[digits.Length / 2];
        var isHex = spelled.Length > 0 && Convert.FromHexString(digits, spelled, out _, out _) == OperationStatus.Done;
        byte[][] needles = isHex ? [Encoding.UTF8.GetBytes(text), spelled] : [Encoding.UTF8.GetBytes(text)];
        var buffer = new byte[(SearchRows * RowBytes) + needles[0].Length];
        for (var row = from; row >= 0 && row < Count && !token.IsCancellationRequested; row += forward ? SearchRows : -SearchRows)
        {
            var first = forward ? row : Math.Max(0, row - SearchRows + 1);
            var span = (int)((forward ? SearchRows : row - first + 1) * RowBytes);
            var read = body.Read(first * RowBytes, buffer);
            var hits =
                needles.Select(needle => IndexIn(buffer.AsSpan(0, Math.Min(read, span + needle.Length - 1)), needle, forward))
                .Where(hit => hit >= 0).ToList();
            if (hits.Count > 0)
            {
                return first + ((forward ? hits.Min() : hits.Max()) / RowBytes);
            }
        }

        return null;
    }

    private static int IndexIn(ReadOnlySpan<byte> bytes, byte[] needle, bool forward) =>
        forward ? bytes.IndexOf(needle) : bytes.LastIndexOf(needle);

    private static Role RoleOf(byte value) => value switch
    {
        0 => Role.Faint,
        >= 0x20 and < 0x7F => Role.Text,
        < 0x80 => Role.SyntaxKeyword,
        _ => Role.SyntaxNumber,
    };
}
