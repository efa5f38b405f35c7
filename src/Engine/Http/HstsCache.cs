using System.Globalization;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Http;

/// <summary>
/// Hosts that asked to be reached by HTTPS alone (RFC 6797). A file line is <c>[.]host "yyyyMMdd HH:mm:ss"</c>.
/// </summary>
internal sealed class HstsCache
{
    private readonly OrderedDictionary<string, (bool Subdomains, DateTimeOffset Expires)> _hosts =
        new(StringComparer.OrdinalIgnoreCase);

    /// <summary>An expiry as the HSTS and Alt-Svc files write it.</summary>
    public static string FormatExpiry(DateTimeOffset time) =>
        time.ToString("\\\"yyyyMMdd HH:mm:ss\\\"", CultureInfo.InvariantCulture);

    public static DateTimeOffset ExpiryAfter(long seconds, DateTimeOffset now) =>
        seconds < (DateTimeOffset.MaxValue - now).TotalSeconds ? now.AddSeconds(seconds) : DateTimeOffset.MaxValue;

    public bool Covers(string host, DateTimeOffset now)
    {
        var name = host.TrimEnd('.');
        lock (_hosts)
        {
            return _hosts.Any(entry => entry.Value.Expires > now
                && HostName.IsWithin(name, entry.Key) && (entry.Value.Subdomains || name.Length == entry.Key.Length));
        }
    }

    public void Receive(string host, string header, DateTimeOffset now)
    {
        var directives = header.ToLowerInvariant().Split(';')
            .Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToList();
        if (!HostName.IsAddress(host) && directives.FindAll(parts => parts[0] == "max-age") is [[_, var value]]
            && HeaderTokens.LeadingNumber(value.Trim('"')) is { } seconds)
        {
            lock (_hosts)
            {
                var coversSubdomains = directives.Exists(parts => parts[0] == "includesubdomains");
                _hosts[host.TrimEnd('.')] = (coversSubdomains, ExpiryAfter(seconds, now));
            }
        }
    }

    public void Load(string text)
    {
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.Split('"', StringSplitOptions.TrimEntries) is [[not '#', ..] host, var date, ..]
                && (date == "unlimited" ? DateTimeOffset.MaxValue : HttpDate.Parse(date)) is { } expires)
            {
                lock (_hosts)
                {
                    _hosts[host.Trim('.')] = (host[0] == '.', expires);
                }
            }
        }
    }

    public string Format(DateTimeOffset now)
    {
        lock (_hosts)
        {
            return string.Concat(_hosts.Where(entry => entry.Value.Expires > now).Select(entry =>
            {
                var (host, (subdomains, expires)) = entry;
                var date = expires == DateTimeOffset.MaxValue ? "\"unlimited\"" : FormatExpiry(expires);
                return $"{(subdomains ? "." : "")}{host} {date}\n";
            }));
        }
    }
}
