namespace Workbench.Engine.Transfers;

/// <summary>What a hop spends its time on. <see cref="Backoff"/> is the wait before a retry.</summary>
internal enum PhaseKind { Dns, Connect, Tls, Send, Wait, Receive, Backoff }

/// <summary>A stretch of time spent in one phase.</summary>
internal readonly record struct PhaseSpan(PhaseKind Kind, TimeSpan Start, TimeSpan End)
{
    public TimeSpan Length => End - Start;

    public string Name => NameOf(Kind);

    public static string NameOf(PhaseKind kind) =>
        kind is PhaseKind.Dns or PhaseKind.Tls ? kind.ToString().ToUpperInvariant() : kind.ToString().ToLowerInvariant();

    /// <summary>
    /// The phases of a hop, end to end. The one that it is in, or failed in, runs to its end or to <paramref name="now"/>.
    /// </summary>
    public static List<PhaseSpan> Of(Hop hop, TimeSpan now)
    {
        if (hop.Error?.Code is ErrorCode.MalformedUrl or ErrorCode.UnsupportedProtocol && hop.Times.Resolved is null)
        {
            return [];
        }

        var (times, at) = (hop.Times, hop.Times.Start);
        var spans = new List<PhaseSpan>();
        Add(PhaseKind.Dns, times.Resolved);
        Add(PhaseKind.Connect, times.Connected);
        Add(PhaseKind.Tls, times.Secured);
        Add(PhaseKind.Send, times.Sent);
        Add(PhaseKind.Wait, times.FirstByte);
        Add(Current(hop), times.End ?? now);
        return spans;

        void Add(PhaseKind kind, TimeSpan? end)
        {
            if (end > at)
            {
                spans.Add(new(kind, at, end.Value));
                at = end.Value;
            }
        }
    }

    public static PhaseKind Current(Hop hop) => hop switch
    {
        { Times.FirstByte: not null } => PhaseKind.Receive,
        { Times.Sent: not null } => PhaseKind.Wait,
        { Sent: not null } or { Times.Secured: not null } or { ReusedConnection: true } => PhaseKind.Send,
        { Times.Connected: not null } =>
            hop.Url.StartsWith("https:", StringComparison.Ordinal) ? PhaseKind.Tls : PhaseKind.Wait,
        { Times.Resolved: not null } => PhaseKind.Connect,
        { Kind: HopKind.Step, Number: > 1 } => PhaseKind.Wait,
        _ => PhaseKind.Dns,
    };
}
