using Workbench.App.Tui.Themes;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>How far a long upload or download has got, and how fast.</summary>
internal static class HopProgress
{
    private const int BarWidth = 16;

    /// <summary>A quicker hop would only make the row flicker.</summary>
    private static readonly TimeSpan ShownAfter = TimeSpan.FromMilliseconds(250);

    /// <summary>A stream or conversation may stay quiet for hours, so nothing animates for it.</summary>
    public static bool IsOpenEnded(Hop hop) =>
        Conversation.IsOpen(hop)
            || hop is { IsFinished: false, Times.FirstByte: not null, Response: not null, BodyBytesExpected: null };

    /// <summary>Empty when there is nothing to report.</summary>
    public static (string Text, Role Role)[] Of(Hop hop, TimeSpan now)
    {
        var (glyphs, times, isDownload) = (Glyphs.Current, hop.Times, hop.BodyBytesReceived > 0);
        var (moved, total) = isDownload
            ? (hop.BodyBytesReceived, hop.BodyBytesExpected)
            : (hop.BodyBytesSent, hop.BodyBytesToSend);
        if (hop.IsFinished || moved == 0 || now - times.Start < ShownAfter || Conversation.IsOpen(hop)
            || (!isDownload && times.Sent is not null))
        {
            return [];
        }

        var elapsed = now - ((isDownload ? times.FirstByte : times.Secured ?? times.Connected) ?? times.Start);
        var (arrow, speed) = ($"{(isDownload ? glyphs.Down : glyphs.Up)} ", Speed(moved, elapsed));
        if (total is not > 0)
        {
            return [(arrow, Role.Accent), ($"{Units.Size(moved)} so far · {speed}", Role.Text)];
        }

        var share = Math.Min(1, (double)moved / total.Value);
        var filled = (int)(share * BarWidth);
        var left = TimeSpan.FromSeconds(Math.Clamp(Math.Ceiling(elapsed.TotalSeconds * (1 - share) / share), 1, 1e8));
        return
        [
            (arrow + string.Concat(Enumerable.Repeat(glyphs.BarFilled, filled)), Role.Accent),
            (string.Concat(Enumerable.Repeat(glyphs.BarEmpty, BarWidth - filled)), Role.Faint),
            ($" {(int)(share * 100)}% ", Role.Strong),
            ($"{Units.Size(moved)} of {Units.Size(total.Value)} · {speed} · {Units.Time(left)} left", Role.Text),
        ];
    }

    public static string Speed(long bytes, TimeSpan time) => $"{Units.Size((long)(bytes / Math.Max(time.TotalSeconds, 1e-6)))}/s";
}
