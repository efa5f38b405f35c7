using System.Text;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The request as it went, with the headers that the engine added.</summary>
internal static class SentTab
{
    private const int MostText = 64 * 1024;
    private const int MostBinary = 1024;

    public static void Write(Sheet sheet, Hop hop)
    {
        if (hop.Sent is not { } sent)
        {
            sheet.Remark(hop.IsFinished ? "Nothing was sent." : "Nothing has been sent yet.");
            return;
        }

        sheet.Add((sent.Method, Theme.ForMethod(sent.Method)), ($" {sheet.Masking.Url(sent.Target)} ", Role.Strong),
            (sent.Version, Role.Muted));
        foreach (var header in sent.Headers)
        {
            sheet.Header(header.Name, header.Value);
        }

        if (hop.BodyBytesSent > 0)
        {
            sheet.Gap();
            WriteBody(sheet, hop.Capture?.SentBody.ToArray(MostText) ?? [], hop.BodyBytesSent, sent.Header("Content-Type"));
        }
    }

    private static void WriteBody(Sheet sheet, byte[] start, long length, string? contentType)
    {
        var type = BodyType.Of(contentType, start);
        var shown = type.Syntax == Syntax.Binary ? Math.Min(start.Length, MostBinary) : start.Length;
        using var bytes = new CapturedBytes(long.MaxValue);
        bytes.Append(type.Syntax == Syntax.Binary
            ? start.AsSpan(0, shown)
            : Encoding.UTF8.GetBytes(sheet.Masking.Body(type.Encoding.GetString(start))));
        using Document document = type.Syntax == Syntax.Binary
            ? new HexDocument(bytes)
            : new TextDocument(bytes, Encoding.UTF8, type.Format(), () => { });
        sheet.Lines.AddRange(document.ReadAll());
        if (shown < length)
        {
            sheet.Remark(shown == 0
                ? $"The body of {Units.Size(length)} was not kept."
                : $"… and {Units.Size(length - shown)} more.");
        }
    }
}
