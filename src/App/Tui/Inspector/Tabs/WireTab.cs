using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The bytes that crossed the connection, inside TLS: line ends, chunk sizes and compressed data as they were.</summary>
internal static class WireTab
{
    public const int MostBytes = 128 * 1024;
    private const int MostBinary = 4096;

    public static void Write(Sheet sheet, Hop hop)
    {
        if (hop.Capture is not { } capture || capture.WireSent.Length + capture.WireReceived.Length == 0)
        {
            sheet.Remark(hop.BytesSent + hop.BytesReceived == 0
                ? "No bytes have crossed the wire."
                : "The wire bytes of this hop were not kept.");
            return;
        }

        if (hop.Sent?.Version.StartsWith("HTTP/2", StringComparison.Ordinal) == true)
        {
            sheet.Remark("HTTP/2 frames are shown decoded.");
        }

        // Only HTTP's secrets can be found among the bytes. For the rest, the dialogue tells that there were some.
        if (!sheet.Masking.IsRevealed && hop.Dialogue.Any(line => line.Text.Contains(Secrets.Mask, StringComparison.Ordinal)))
        {
            sheet.Remark("This step carried a secret, so its bytes are hidden until secrets are revealed.");
            return;
        }

        Write(sheet, ("> ", Role.Accent), capture.WireSent.ToArray(MostBytes), hop.BytesSent, hop.Kind != HopKind.Step);
        Write(sheet, ("< ", Role.Success), capture.WireReceived.ToArray(MostBytes), hop.BytesReceived, hop.Kind != HopKind.Step);
    }

    private static void Write(Sheet sheet, (string, Role) arrow, byte[] bytes, long total, bool isHttp)
    {
        var at = 0;
        do
        {
            at = isHttp ? WriteHead(sheet, arrow, bytes, at) : 0;
        }
        while (isHttp && bytes.AsSpan(at).StartsWith("HTTP/"u8));

        var body = bytes[at..];
        if (BodyType.Of(null, body).Syntax == Syntax.Binary)
        {
            body = body[..Math.Min(body.Length, MostBinary)];
            foreach (var (row, chunk) in body.Chunk(HexDocument.RowBytes).Index())
            {
                sheet.Add([arrow, .. HexDocument.Row(row * HexDocument.RowBytes, chunk).Parts()]);
            }
        }
        else
        {
            var lines = sheet.Masking.Body(RawText.Decode(body)).Split('\n');
            foreach (var (index, line) in lines.Index().Where(line => line.Index < lines.Length - 1 || line.Item != ""))
            {
                sheet.Add(arrow, (index < lines.Length - 1 ? line + "\n" : line, Role.Text));
            }
        }

        if (at + body.Length < total)
        {
            sheet.Remark($"… and {Units.Size(total - at - body.Length)} more.");
        }
    }

    /// <summary>Writes lines up to a blank one, and returns where they end.</summary>
    private static int WriteHead(Sheet sheet, (string, Role) arrow, byte[] bytes, int start)
    {
        var at = start;
        while (at < bytes.Length)
        {
            var length = bytes.AsSpan(at).IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : bytes.Length - at;
            var line = RawText.Decode(bytes.AsSpan(at, length));
            var text = line.TrimEnd('\r', '\n');
            if (at > start && text.Split(':', 2) is [var name, var rest])
            {
                var value = rest.TrimStart();
                sheet.Add(arrow, (name, Role.HeaderName),
                    ($":{rest[..^value.Length]}{sheet.Masking.Header(name, value)}{line[text.Length..]}", Role.Text));
            }
            else
            {
                sheet.Add(arrow,
                    (string.Join(' ', text.Split(' ').Select(sheet.Masking.Url)) + line[text.Length..], Role.Strong));
            }

            at += length;
            if (text == "")
            {
                break;
            }
        }

        return at;
    }
}
