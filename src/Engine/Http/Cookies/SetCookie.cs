using Workbench.Engine.Requests;

namespace Workbench.Engine.Http.Cookies;

/// <summary>Reads a Set-Cookie header (RFC 6265, 5.2), within curl's limits.</summary>
internal static class SetCookie
{
    public const int MaxLine = 5000;
    private const int MaxPair = 4096;
    private const long LongExpired = 1;

    /// <param name="scope">Null for a header line in a cookie file, which may speak for any host.</param>
    public static (Cookie Cookie, string? Refusal) Parse(string header, CookieScope? scope, DateTimeOffset now)
    {
        var parts = header.TrimStart(' ', '\t', ';').Split(';').Select(part => part.Split('=', 2)).ToArray();
        var cookie = new Cookie(Trim(parts[0][0]), parts[0] is [_, var content] ? Trim(content) : "");
        long? maxAge = null, expires = null;
        foreach (var part in parts.Skip(1))
        {
            var value = part.Length > 1 ? Trim(part[1]) : null;
            switch (Trim(part[0]).ToLowerInvariant(), value)
            {
                case ("secure", null or ""):
                    cookie = cookie with { Secure = true };
                    break;
                case ("httponly", null or ""):
                    cookie = cookie with { HttpOnly = true };
                    break;
                case ("path", not null):
                    cookie = cookie with { Path = value };
                    break;
                case ("domain", [_, ..]):
                    cookie = cookie with { Domain = value[0] == '.' ? value[1..] : value };
                    break;
                case ("max-age", not null):
                    maxAge = ExpiryAfter(value.Trim('"'), now);
                    break;
                case ("expires", not null):
                    expires = HttpDate.Parse(value) is { } date ? Math.Max(LongExpired, date.ToUnixTimeSeconds()) : 0;
                    break;
            }
        }

        var namesDomain = cookie.Domain is not null;
        cookie = cookie with
        {
            Expires = maxAge ?? expires ?? 0,
            IncludeSubdomains = namesDomain && !HostName.IsAddress(scope?.Host ?? cookie.Domain!),
            Domain = cookie.Domain ?? scope?.Host,
            Path = cookie.Path ?? scope?.Path[..(scope.Path.LastIndexOf('/') + 1)],
        };
        return (cookie, parts[0].Length == 1 || cookie.Name == "" ? "it has no name=value pair"
            : header.Length > MaxLine || Array.Exists(parts, IsTooLong) ? "it is too long"
            : parts[0][0].EndsWith('\t') ? "its name holds a tab"
            : ContentRefusal(cookie) ?? (scope is null ? null : ScopeRefusal(cookie, scope, namesDomain)));
    }

    public static string? ContentRefusal(Cookie cookie) => cookie switch
    {
        _ when $"{cookie.Name}{cookie.Value}{cookie.Domain}{cookie.Path}".Any(character => character is < ' ' or '\x7f') =>
            "it holds a control character",
        { Secure: false } when HasPrefix(cookie, "__Secure-") => "a __Secure- cookie must be Secure",
        not { Secure: true, Path: "/", IncludeSubdomains: false } when HasPrefix(cookie, "__Host-") =>
            "a __Host- cookie must be Secure, with Path=/ and no Domain",
        _ => null,
    };

    private static string? ScopeRefusal(Cookie cookie, CookieScope scope, bool namesDomain)
    {
        var domain = cookie.Domain!;
        var isOwnHost = domain.Equals(scope.Host, StringComparison.OrdinalIgnoreCase);
        return cookie switch
        {
            { Secure: true } when !scope.IsSecure => "it is Secure but came over plain HTTP",
            _ when !namesDomain => null,
            _ when !isOwnHost && !(cookie.IncludeSubdomains && HostName.IsWithin(scope.Host, domain)) =>
                $"{scope.Host} may not set cookies for {domain}",
            _ when !isOwnHost && domain.TrimEnd('.').Length <= PublicSuffixes.Of(scope.Host).Length =>
                $"{domain} is a public suffix",
            _ => null,
        };
    }

    private static bool IsTooLong(string[] pair)
    {
        var (name, value) = (Trim(pair[0]).Length, pair is [_, var text] ? Trim(text).Length : 0);
        return Math.Max(name, value) >= MaxPair - 1 || name + value > MaxPair;
    }

    private static bool HasPrefix(Cookie cookie, string prefix) =>
        cookie.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    private static long ExpiryAfter(string seconds, DateTimeOffset now)
    {
        var start = now.ToUnixTimeSeconds();
        return HeaderTokens.LeadingNumber(seconds.TrimStart('+')) is > 0 and var age
            ? start + Math.Min(age, long.MaxValue - start)
            : LongExpired;
    }

    private static string Trim(string text) => text.Trim(' ', '\t');
}
