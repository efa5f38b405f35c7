using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Trace;

/// <summary>Hops as plain text for a ticket or a log. It prints what it is given, so redact them first.</summary>
internal static class TimelineText
{
    /// <summary>Anything shorter would read "0 ms".</summary>
    private static readonly TimeSpan ShortestPhase = TimeSpan.FromMicroseconds(50);

    public static void Write(TextWriter output, IReadOnlyList<Hop> hops, string indent = "", bool withHeaders = false)
    {
        var numberWidth = $"{hops.Count}".Length;
        var under = indent + new string(' ', numberWidth + 1);
        foreach (var hop in hops)
        {
            var why = string.Join("; ", hop.Changes.Select(change => change.Text).Prepend(hop.Reason).OfType<string>());
            if (why != "")
            {
                Line(under + "-> ", why);
            }

            Line(indent, $"{$"{hop.Number}".PadLeft(numberWidth)} {Title(hop)}");
            foreach (var detail in Details(hop, withHeaders, isLast: hop == hops[^1]).Where(detail => detail != ""))
            {
                Line(under + "  ", detail);
            }
        }

        void Line(string prefix, string text) => output.Write($"{prefix}{Printable.Of(text)}\n");
    }

    private static string Title(Hop hop)
    {
        var outcome = hop switch
        {
            { Response: { Status: > 0 } response } => StatusOf(response),
            { Error: not null } => "failed",
            { Response.Reason: [_, ..] reason } => reason,
            _ => "done",
        };
        return $"{hop.Method} {hop.Url}  {outcome}  {Units.Time(hop.Times.End - hop.Times.Start ?? default)}";
    }

    private static IEnumerable<string> Details(Hop hop, bool withHeaders, bool isLast) =>
    [
        string.Join(", ", Phases(hop)),
        string.Join(", ", Route(hop).Concat(Sizes(hop)).Where(fact => !string.IsNullOrEmpty(fact))),
        .. withHeaders ? Headers(hop) : hop.Interim.Select(interim => $"{StatusOf(interim)} came first"),
        isLast && hop.Location is not null && !withHeaders ? $"points to {hop.Location}" : "",
        .. hop.Dialogue.Select(line => $"{SignOf(line.Direction)} {line.Text}"),
        .. hop.Cookies.Where(cookie => cookie.Action == CookieAction.Rejected)
            .Select(cookie => $"cookie \"{cookie.Name}\" rejected: {cookie.Reason}"),
        .. hop.Notes.Where(note => note.Kind is NoteKind.Other or NoteKind.MissingIntermediate).Select(note => note.Text),
        hop.Error is { } error ? $"error {(int)error.Code}: {error.Message}" : "",
    ];

    private static string StatusOf(ResponseHead head) => $"{head.Status} {head.Reason}".TrimEnd();

    private static IEnumerable<string> Phases(Hop hop) => PhaseSpan.Of(hop, hop.Times.Start)
        .Where(span => span.Length >= ShortestPhase)
        .Select(span => $"{span.Name} {Units.Time(span.Length)}");

    private static char SignOf(Direction direction) =>
        direction switch { Direction.Sent => '>', Direction.Received => '<', _ => '*' };

    private static IEnumerable<string?> Route(Hop hop) => hop.Connection is not { } connection ? [] :
    [
        hop.Kind == HopKind.Step ? null : hop.Response?.Version,
        hop.ReusedConnection
            ? $"connection {connection.Id} again"
            : $"connection {connection.Id} to {Address(connection.RemoteAddress, connection.RemotePort)}",
        hop.ReusedConnection || connection.Proxy is null ? null : "through " + connection.Proxy,
        hop.ReusedConnection || connection.Tls is not { } tls ? null : $"{tls.Version} {tls.Cipher}".Trim(),
    ];

    private static IEnumerable<string?> Sizes(Hop hop) =>
    [
        hop.BodyBytesSent > 0 ? "sent " + Units.Size(hop.BodyBytesSent) : null,
        hop.BodyBytesReceived > 0 ? "received " + Units.Size(hop.BodyBytesReceived) : null,
    ];

    private static string? Address(string? host, int port) =>
        port == 0 ? host : host?.Contains(':') == true ? $"[{host}]:{port}" : $"{host}:{port}";

    private static IEnumerable<string> Headers(Hop hop) =>
    [
        .. hop.Sent is { } sent ? Lines('>', sent.Headers).Prepend($"> {sent.Method} {sent.Target} {sent.Version}") : [],
        .. hop.Interim.SelectMany(Received),
        .. hop.Response is { } response ? Received(response) : [],
        .. Lines('<', hop.Trailers),
    ];

    /// <summary>Only HTTP has a status line. The replies of other protocols are in the dialogue.</summary>
    private static IEnumerable<string> Received(ResponseHead head) =>
        Lines('<', head.Headers).Prepend(
            head.Version.StartsWith("HTTP/", StringComparison.Ordinal) ? $"< {head.Version} {StatusOf(head)}" : "");

    private static IEnumerable<string> Lines(char sign, ValueList<Field> headers) =>
        headers.Select(header => $"{sign} {header.Name}: {header.Value}");
}
