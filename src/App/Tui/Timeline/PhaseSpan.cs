using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>One kind of phase, with its name and its look. Glyphs differ as well as colours.</summary>
internal sealed record PhaseStyle(string Name, Role Role, Func<Glyphs, string> Pick)
{
    public static PhaseStyle Dns { get; } = new("DNS", Role.PhaseDns, glyphs => glyphs.PhaseDns);
    public static PhaseStyle Connect { get; } = new("connect", Role.PhaseConnect, glyphs => glyphs.PhaseConnect);
    public static PhaseStyle Tls { get; } = new("TLS", Role.PhaseTls, glyphs => glyphs.PhaseTls);
    public static PhaseStyle Send { get; } = new("send", Role.PhaseSend, glyphs => glyphs.PhaseSend);
    public static PhaseStyle Wait { get; } = new("wait", Role.PhaseWait, glyphs => glyphs.PhaseWait);
    public static PhaseStyle Receive { get; } = new("receive", Role.PhaseReceive, glyphs => glyphs.PhaseReceive);
    public static PhaseStyle Backoff { get; } = new("backoff", Role.RetryWait, glyphs => glyphs.RetryWait);
    public static IReadOnlyList<PhaseStyle> All { get; } = [Dns, Connect, Tls, Send, Wait, Receive, Backoff];

    public string Glyph => Pick(Glyphs.Current);
}

/// <summary>A stretch of time spent in one phase.</summary>
internal readonly record struct PhaseSpan(PhaseStyle Style, TimeSpan Start, TimeSpan End)
{
    public TimeSpan Length => End - Start;

    /// <summary>
    /// The phases of a hop, end to end. The one that it is in, or failed in, runs to its end or to <paramref name="now"/>.
    /// </summary>
    public static List<PhaseSpan> Of(Hop hop, TimeSpan now)
    {
        var (times, at) = (hop.Times, hop.Times.Start);
        var spans = new List<PhaseSpan>();
        Add(PhaseStyle.Dns, times.Resolved);
        Add(PhaseStyle.Connect, times.Connected);
        Add(PhaseStyle.Tls, times.Secured);
        Add(PhaseStyle.Send, times.Sent);
        Add(PhaseStyle.Wait, times.FirstByte);
        Add(Current(hop), times.End ?? now);
        return spans;

        void Add(PhaseStyle style, TimeSpan? end)
        {
            if (end > at)
            {
                spans.Add(new(style, at, end.Value));
                at = end.Value;
            }
        }
    }

    public static PhaseStyle Current(Hop hop) => hop switch
    {
        { Times.FirstByte: not null } => PhaseStyle.Receive,
        { Times.Sent: not null } => PhaseStyle.Wait,
        { Sent: not null } or { Times.Secured: not null } or { ReusedConnection: true } => PhaseStyle.Send,
        { Times.Connected: not null } =>
            hop.Url.StartsWith("https:", StringComparison.Ordinal) ? PhaseStyle.Tls : PhaseStyle.Wait,
        { Times.Resolved: not null } => PhaseStyle.Connect,
        { Kind: HopKind.Step, Number: > 1 } => PhaseStyle.Wait,
        _ => PhaseStyle.Dns,
    };
}
