using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Trace;

/// <summary>Hops as plain text for a ticket or a log. It prints what it is given, so redact them first.</summary>
internal static class TimelineText
{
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
            foreach (var detail in Details(hop, withHeaders).Where(detail => detail != ""))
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
            { Response: { Status: > 0 } response } => $"{response.Status} {response.Reason}".TrimEnd(),
            { Error: not null } => "failed",
            { Response.Reason: [_, ..] reason } => reason,
            _ => "done",
        };
        return $"{hop.Method} {hop.Url}  {outcome}  {Units.Time(hop.Times.End - hop.Times.Start ?? default)}";
    }

    private static IEnumerable<string> Details(Hop hop, bool withHeaders) =>
    [
        string.Join(", ", PhaseSpan.Of(hop, hop.Times.Start).Select(span => $"{span.Name} {Units.Time(span.Length)}")),
        string.Join(", ", Facts(hop).Where(fact => !string.IsNullOrEmpty(fact))),
        .. hop.Interim.Select(interim => $"first {interim.Status} {interim.Reason}"),
        .. withHeaders ? Headers(hop) : [],
        .. hop.Dialogue.Select(line => $"{SignOf(line.Direction)} {line.Text}"),
        .. hop.Cookies.Where(cookie => cookie.Action == CookieAction.Rejected)
            .Select(cookie => $"cookie \"{cookie.Name}\" rejected: {cookie.Reason}"),
        hop.Error is { } error ? $"error {(int)error.Code}: {error.Message}" : "",
    ];

    private static char SignOf(Direction direction) =>
        direction switch { Direction.Sent => '>', Direction.Received => '<', _ => '*' };

    private static IEnumerable<string?> Facts(Hop hop) => hop.Connection is not { } connection ? [] :
    [
        hop.Kind == HopKind.Step ? null : hop.Response?.Version,
        hop.ReusedConnection
            ? $"connection {connection.Id} again"
            : $"connection {connection.Id} to {Address(connection.RemoteAddress, connection.RemotePort)}",
        connection.Proxy is null ? null : "through " + connection.Proxy,
        hop.ReusedConnection || connection.Tls is not { } tls ? null : $"{tls.Version} {tls.Cipher}".Trim(),
        hop.BodyBytesSent > 0 ? "sent " + Units.Size(hop.BodyBytesSent) : null,
        hop.BodyBytesReceived > 0 ? "received " + Units.Size(hop.BodyBytesReceived) : null,
    ];

    private static string? Address(string? host, int port) =>
        port == 0 ? host : host?.Contains(':') == true ? $"[{host}]:{port}" : $"{host}:{port}";

    private static IEnumerable<string> Headers(Hop hop) =>
    [
        .. hop.Sent is { } sent ? Lines('>', sent.Headers).Prepend($"> {sent.Method} {sent.Target} {sent.Version}") : [],
        .. Lines('<', [.. hop.Response?.Headers ?? default, .. hop.Trailers]),
    ];

    private static IEnumerable<string> Lines(char sign, ValueList<Field> headers) =>
        headers.Select(header => $"{sign} {header.Name}: {header.Value}");
}
