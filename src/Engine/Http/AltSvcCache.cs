using System.Globalization;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Http;

/// <summary>Another place where an origin can be reached (RFC 7838). Protocols are <c>h1</c>, <c>h2</c> and <c>h3</c>.</summary>
internal sealed record AltService(
    string FromProtocol, string FromHost, int FromPort,
    string Protocol, string Host, int Port, DateTimeOffset Expires, bool Persists);

/// <summary>The alternatives that origins have announced, in curl's file format: nine fields a line, between spaces.</summary>
internal sealed class AltSvcCache
{
    private const long DefaultAgeSeconds = 24 * 60 * 60;

    private readonly List<AltService> _services = [];

    public AltService? Find(Url url, bool allowsHttp2, DateTimeOffset now)
    {
        lock (_services)
        {
            return _services.Find(service =>
                IsFor(service, url) && service.Expires > now
                && (service.Protocol == "h1" || (service.Protocol == "h2" && allowsHttp2)));
        }
    }

    /// <summary>A header with any usable entry replaces all that was known of the origin.</summary>
    public void Receive(Url url, string protocol, string header, DateTimeOffset now)
    {
        var announced = header.Split(',').Select(entry => ParseEntry(url, protocol, entry, now)).OfType<AltService>().ToList();
        if (announced.Count > 0 || header.Equals("clear", StringComparison.OrdinalIgnoreCase))
        {
            lock (_services)
            {
                _services.RemoveAll(service => IsFor(service, url) && service.FromProtocol == protocol);
                _services.AddRange(announced);
            }
        }
    }

    public void Load(string text)
    {
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is
                [
                    ['h', ..] first, var fromHost, var fromPort, var protocol, var host, var port,
                    var day, var time, var persists, _,
                ]
                && Port(fromPort) is { } oldPort && Port(port) is { } newPort && HttpDate.Parse($"{day} {time}") is { } expires)
            {
                var (oldHost, newHost) = (fromHost.Trim('[', ']'), host.Trim('[', ']'));
                lock (_services)
                {
                    _services.Add(new(first, oldHost, oldPort, protocol, newHost, newPort, expires, persists == "1"));
                }
            }
        }
    }

    public string Format(DateTimeOffset now)
    {
        lock (_services)
        {
            return string.Concat(_services.Where(service => service.Expires > now).Select(service =>
                $"{service.FromProtocol} {service.FromHost} {service.FromPort} {service.Protocol} {service.Host} {service.Port} "
                + $"{HstsCache.FormatExpiry(service.Expires)} {(service.Persists ? 1 : 0)} 0\n"));
        }
    }

    private static bool IsFor(AltService service, Url url) =>
        service.FromPort == url.Port
        && service.FromHost.TrimEnd('.').Equals(url.Host.TrimEnd('.'), StringComparison.OrdinalIgnoreCase);

    private static int? Port(string text) => ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) ? port : null;

    private static AltService? ParseEntry(Url url, string fromProtocol, string entry, DateTimeOffset now)
    {
        var parts = entry.Split(';').Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(part => part.Length == 2)
            .Select(part => (Name: part[0].ToLowerInvariant(), Value: part[1].Trim('"'))).ToList();
        if (parts is not [("h1" or "h2" or "h3", var place), ..]
            || UrlParser.TryParse($"https://{(place.StartsWith(':') ? url.BracketedHost : "")}{place}") is not { } target)
        {
            return null;
        }

        var age = HeaderTokens.LeadingNumber(parts.Find(part => part.Name == "ma").Value) ?? DefaultAgeSeconds;
        return new(fromProtocol, url.Host.TrimEnd('.'), url.Port, parts[0].Name, target.Host, target.ExplicitPort ?? url.Port,
            HstsCache.ExpiryAfter(age, now), parts.Contains(("persist", "1")));
    }
}
