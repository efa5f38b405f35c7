using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Cookies;

/// <summary>The cookies of a session or an environment (RFC 6265, 5.3 and 5.4). Transfers may share one.</summary>
internal sealed class CookieJar
{
    private const int MostSent = 150;

    private readonly Lock _lock = new();

    // Cookies that could replace or shadow each other have the same name, so that is the index.
    private readonly Dictionary<string, List<Entry>> _byName = new(StringComparer.OrdinalIgnoreCase);
    private long _added;

    public CookieJar(IEnumerable<Cookie>? cookies = null) => Load(cookies ?? []);

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Cookie> Snapshot()
    {
        lock (_lock)
        {
            return [.. Entries().OrderBy(entry => entry.Order).Select(entry => entry.Cookie)];
        }
    }

    /// <summary>Adds cookies from a file. They give way to those that a server has set.</summary>
    public void Load(IEnumerable<Cookie> cookies)
    {
        lock (_lock)
        {
            foreach (var cookie in cookies)
            {
                Put(cookie, isLive: false);
            }
        }
    }

    /// <summary>Acts on one Set-Cookie header, and says what became of it.</summary>
    public CookieEvent Receive(string header, CookieScope scope, DateTimeOffset now)
    {
        var (cookie, refusal) = SetCookie.Parse(header, scope, now);
        lock (_lock)
        {
            refusal ??= !scope.IsSecure && Named(cookie).Exists(entry => Shadows(cookie, entry.Cookie))
                ? "it would shadow a Secure cookie"
                : null;
            if (refusal is not null)
            {
                return cookie.ToEvent(CookieAction.Rejected) with { Reason = refusal };
            }

            Put(cookie, isLive: true);
            Named(cookie).RemoveAll(entry => entry.Cookie.HasExpired(now));
            return cookie.ToEvent(cookie.HasExpired(now) ? CookieAction.Removed : CookieAction.Set);
        }
    }

    /// <summary>The cookies to send, the most specific first.</summary>
    public IReadOnlyList<Cookie> For(CookieScope scope, DateTimeOffset now)
    {
        lock (_lock)
        {
            return
            [
                .. Entries().Where(entry => !entry.Cookie.HasExpired(now) && Matches(entry.Cookie, scope))
                    .OrderBy(entry => entry.Order).Take(MostSent)
                    .OrderByDescending(entry =>
                        (entry.Cookie.Path?.Length, entry.Cookie.Domain?.Length, entry.Cookie.Name.Length, entry.Order))
                    .Select(entry => entry.Cookie),
            ];
        }
    }

    private static bool Matches(Cookie cookie, CookieScope scope)
    {
        var isAddress = HostName.IsAddress(scope.Host);
        var hostMatches = cookie.Domain is null ? isAddress
            : cookie.IncludeSubdomains && !isAddress ? HostName.IsWithin(scope.Host, cookie.Domain)
            : cookie.Domain.Equals(scope.Host, StringComparison.OrdinalIgnoreCase);
        var path = cookie.MatchPath();
        var isUnderPath = path == "/"
            || (scope.Path.StartsWith(path, StringComparison.Ordinal) && scope.Path.AsSpan(path.Length) is [] or ['/', ..]);
        return hostMatches && isUnderPath && (scope.IsSecure || !cookie.Secure);
    }

    /// <summary>A cookie from plain HTTP may not cover a Secure one (RFC 6265bis, 5.7).</summary>
    private static bool Shadows(Cookie cookie, Cookie secure)
    {
        var path = secure.MatchPath();
        var firstSegment = path.IndexOf('/', 1) is > 0 and var end ? path[..end] : path;
        return secure.Secure
            && (HostName.IsWithin(cookie.Domain, secure.Domain) || HostName.IsWithin(secure.Domain, cookie.Domain))
            && cookie.MatchPath().StartsWith(firstSegment, StringComparison.OrdinalIgnoreCase);
    }

    private IEnumerable<Entry> Entries() => _byName.Values.SelectMany(entries => entries);

    private List<Entry> Named(Cookie cookie) =>
        _byName.TryGetValue(cookie.Name, out var entries) ? entries : _byName[cookie.Name] = [];

    private void Put(Cookie cookie, bool isLive)
    {
        var entries = Named(cookie);
        var index = entries.FindIndex(entry => entry.Cookie.IncludeSubdomains == cookie.IncludeSubdomains
            && string.Equals(entry.Cookie.Domain, cookie.Domain, StringComparison.OrdinalIgnoreCase)
            && entry.Cookie.MatchPath().Equals(cookie.MatchPath(), StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            entries.Add(new(cookie, _added++, isLive));
        }
        else if (isLive || !entries[index].IsLive)
        {
            entries[index] = new(cookie, entries[index].Order, isLive);
        }
    }

    private sealed record Entry(Cookie Cookie, long Order, bool IsLive);
}
