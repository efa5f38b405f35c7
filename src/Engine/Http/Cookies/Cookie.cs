using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Cookies;

/// <summary>A stored cookie (RFC 6265, 5.3).</summary>
internal sealed record Cookie(string Name, string Value = "")
{
    /// <summary>Without a leading dot. Null, which only a file can give, matches hosts that are addresses.</summary>
    public string? Domain { get; init; }

    public bool IncludeSubdomains { get; init; }
    public string? Path { get; init; }
    public bool Secure { get; init; }
    public bool HttpOnly { get; init; }

    /// <summary>Seconds since 1970; 0 lasts for the session.</summary>
    public long Expires { get; init; }

    public bool HasExpired(DateTimeOffset now) => Expires != 0 && Expires < now.ToUnixTimeSeconds();

    /// <summary>The path without quotes or a trailing slash.</summary>
    public string MatchPath() => Path?.Trim('"') switch
    {
        ['/', _, ..] path => path.EndsWith('/') ? path[..^1] : path,
        _ => "/",
    };

    public CookieEvent ToEvent(CookieAction action) =>
        new(action, Name, Value, $"{(IncludeSubdomains ? "." : "")}{Domain}{Path}");
}

/// <summary>Where a cookie comes from or would go.</summary>
internal sealed record CookieScope(string Host, string Path, bool IsSecure)
{
    /// <summary>A Host header stands in for the URL's host, and the local machine counts as secure.</summary>
    public static CookieScope Of(Url url, Request request)
    {
        var host = request.Headers.Find("Host")?.Value switch
        {
            null or "" => url.Host,
            ['[', .. var address] => address.Split(']')[0],
            var name => name.Split(':')[0].Trim(),
        };
        return new(host, url.Path, Schemes.UsesTls(url.Scheme) || host.ToLowerInvariant() is "localhost" or "127.0.0.1" or "::1");
    }
}
