using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Composer;

/// <summary>The names of request headers, and completions for them and their values.</summary>
internal static class HeaderNames
{
    // Among names that start alike, the most used comes first.
    private static readonly string[] Names =
    [
        "Accept", "Authorization", "Accept-Encoding", "Accept-Language", "Access-Control-Request-Headers",
        "Access-Control-Request-Method", "Content-Type", "Cookie", "Cache-Control", "Connection", "Content-Disposition",
        "Content-Encoding", "Content-Language", "Content-Length", "Content-Range", "Date", "Depth", "Expect", "Forwarded", "From",
        "Host", "If-None-Match", "If-Match", "If-Modified-Since", "If-Range", "If-Unmodified-Since", "Idempotency-Key",
        "Last-Event-ID", "Max-Forwards", "Origin", "Prefer", "Pragma", "Proxy-Authorization", "Range", "Referer",
        "Sec-WebSocket-Protocol", "SOAPAction", "Transfer-Encoding", "TE", "traceparent", "User-Agent", "Upgrade", "Via",
        "X-API-Key", "X-Request-ID", "X-Correlation-ID", "X-CSRF-Token", "X-Forwarded-For", "X-Forwarded-Host",
        "X-Forwarded-Proto", "X-HTTP-Method-Override", "X-Requested-With",
    ];

    public static IReadOnlyList<string> MediaTypes { get; } =
    [
        "application/json", "application/xml", "application/x-www-form-urlencoded", "application/octet-stream",
        "application/merge-patch+json", "application/x-ndjson", "application/pdf", "image/png", "image/jpeg", "text/plain",
        "text/html", "text/csv", "text/xml", "text/event-stream",
    ];

    /// <summary>Whether a text can be a header's name or a method (RFC 9110, 5.6.2).</summary>
    public static bool IsToken(string text) =>
        text != "" && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "!#$%&'*+-.^_`|~".Contains(letter));

    public static Completions? CompleteName(string before) => Completions.Of(before, 0, Names);

    public static Completions? CompleteValue(string name, string before) => Completions.Of(before, 0, ValuesOf(name));

    private static IReadOnlyList<string> ValuesOf(string name) => name.ToLowerInvariant() switch
    {
        "accept" or "content-type" => MediaTypes,
        "accept-encoding" or "content-encoding" => ["gzip", "br", "deflate", "zstd", "identity"],
        "cache-control" or "pragma" => ["no-cache", "no-store", "max-age=0"],
        "connection" => ["close", "keep-alive"],
        _ => [],
    };
}
