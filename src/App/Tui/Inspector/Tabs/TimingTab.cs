using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Timeline;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>Where one hop's time went, and what connection carried it.</summary>
internal static class TimingTab
{
    private const int TextWidth = 24;
    private const int WidestBar = 80;

    public static void Write(Sheet sheet, Hop hop, TimeSpan now, int width)
    {
        var (start, total) = (hop.Times.Start, (hop.Times.End ?? now) - hop.Times.Start);
        foreach (var span in PhaseSpan.Of(hop, now))
        {
            var bar = Waterfall.Bar([span with { Start = span.Start - start, End = span.End - start }], total,
                Math.Min(width - TextWidth, WidestBar));
            sheet.Add([($"{span.Name,-8}", Role.Muted), ($"{Units.Time(span.Length),8}", Role.Text),
                ($"{span.Length / total * 100,5:0}%  ", Role.Muted), .. bar.Parts()]);
        }

        sheet.Add(($"{"total",-8}", Role.Muted), ($"{Units.Time(total),8}", Role.Strong));
        sheet.Gap();
        sheet.Fact("Waited first", hop.Delay > TimeSpan.Zero ? Units.Time(hop.Delay) : null);
        if (hop.Connection is { } connection)
        {
            sheet.Fact("Connection", $"#{connection.Id}, {(hop.ReusedConnection ? "reused" : "new")}");
            sheet.Fact("Remote", Endpoint(connection.RemoteAddress, connection.RemotePort));
            sheet.Fact("Local", Endpoint(connection.LocalAddress, connection.LocalPort));
            sheet.Fact("Proxy", connection.Proxy);
        }

        var receiving = (hop.Times.End ?? now) - hop.Times.FirstByte;
        sheet.Fact("Sent", $"{Units.Size(hop.BytesSent)}, body {Units.Size(hop.BodyBytesSent)}");
        sheet.Fact("Received", $"{Units.Size(hop.BytesReceived)}, body {Units.Size(hop.BodyBytesReceived)}"
            + (hop.BodyBytesReceived > 0 && receiving > TimeSpan.Zero
                ? $" at {HopProgress.Speed(hop.BodyBytesReceived, receiving.Value)}"
                : ""));
        if (hop.Response?.Header("Content-Encoding") is { } coding && hop.Capture?.Body.Length > hop.BodyBytesReceived)
        {
            sheet.Fact("Decoded", $"{Units.Size(hop.Capture.Body.Length)} from {coding}");
        }
    }

    private static string? Endpoint(string? address, int port) =>
        address is null || port == 0 ? address : address.Contains(':') ? $"[{address}]:{port}" : $"{address}:{port}";
}
