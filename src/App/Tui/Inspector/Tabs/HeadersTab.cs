using System.Text;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The response's heads in the order they came, its trailers, and any JWT near the start of its body.</summary>
internal static class HeadersTab
{
    private const int BytesSearched = 64 * 1024;

    public static void Write(Sheet sheet, Hop hop)
    {
        foreach (var head in hop.Interim.Append(hop.Response).OfType<ResponseHead>())
        {
            sheet.Gap();
            sheet.Add(($"{head.Version} ", Role.Muted),
                (sheet.Masking.Text($"{head.Status} {head.Reason}"), Theme.ForStatus(head.Status)));
            foreach (var header in head.Headers)
            {
                sheet.Header(header.Name, header.Value);
            }
        }

        if (hop.Trailers.Count > 0)
        {
            sheet.Heading("Trailers");
            foreach (var trailer in hop.Trailers)
            {
                sheet.Header(trailer.Name, trailer.Value);
            }
        }

        if (hop.IsFinished && Encoding.Latin1.GetString(hop.Capture?.Body.ToArray(BytesSearched) ?? []) is var body
            && Jwt.IsIn(body))
        {
            sheet.Heading("In the body");
            Jwt.DescribeAll(sheet, body);
        }

        if (sheet.Lines.Count == 0)
        {
            sheet.Remark(hop.IsFinished ? "No response came." : "Waiting for the response…");
        }
    }
}
