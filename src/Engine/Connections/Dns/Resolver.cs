using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Dns;

/// <summary>Turns a host into addresses, by whichever resolver the request names.</summary>
internal static class Resolver
{
    /// <summary>At least one address, all of the IP version that the request allows.</summary>
    public static async ValueTask<IPAddress[]> ResolveAsync(TransferContext context, string host, int port, bool isProxy = false)
    {
        var network = context.Request.Network;
        var cache = DnsCache.Of(context.Session);
        if (Allowed(cache.Find(network, host, port) ?? [], network.IpVersion) is { Length: > 0 } known)
        {
            context.Info($"Hostname {host} was found in DNS cache");
            return known;
        }

        if (ParseAddress(host) is { } literal)
        {
            return Allowed([WithZone(literal, context.Url)], network.IpVersion) is { Length: > 0 } usable
                ? usable
                : throw new TransferException(ErrorCode.CouldNotConnect, "Couldn't connect to server");
        }

        // RFC 6761, 6.3.
        if (IsUnder(host, "localhost"))
        {
            return Allowed([IPAddress.Loopback, IPAddress.IPv6Loopback], network.IpVersion);
        }

        var code = isProxy ? ErrorCode.CouldNotResolveProxy : ErrorCode.CouldNotResolveHost;
        if (IsUnder(host, "onion"))
        {
            throw new TransferException(code, "Not resolving .onion address (RFC 7686)");
        }

        var found = Allowed(await LookUpAsync(context, host), network.IpVersion);
        if (found.Length == 0)
        {
            throw new TransferException(code, $"Could not resolve {(isProxy ? "proxy" : "host")}: {host}");
        }

        cache.Remember(network, host, found);
        return found;
    }

    /// <summary>
    /// An IPv6 address or four dotted numbers. <see cref="IPAddress.TryParse(string, out IPAddress)"/> alone takes "1" too.
    /// </summary>
    public static IPAddress? ParseAddress(string text) =>
        (text.Contains(':') || text.AsSpan().Count('.') == 3) && IPAddress.TryParse(text, out var address) ? address : null;

    private static Task<IPAddress[]> LookUpAsync(TransferContext context, string host) => context.Request.Network switch
    {
        { DohUrl.Length: > 0 } => DnsOverHttps.LookUpAsync(context, host),
        { DnsServers.Length: > 0 } => NameServers.LookUpAsync(context, host),
        _ => AskSystemAsync(context, host),
    };

    private static async Task<IPAddress[]> AskSystemAsync(TransferContext context, string host)
    {
        try
        {
            // getaddrinfo cannot be interrupted, so on cancellation it is left to finish alone.
            var family = Family(context.Request.Network.IpVersion);
            return await System.Net.Dns.GetHostAddressesAsync(host, family, context.Token).WaitAsync(context.Token);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return [];
        }
    }

    private static bool IsUnder(string host, string topLevel)
    {
        var name = host.AsSpan().TrimEnd('.');
        return name[(name.LastIndexOf('.') + 1)..].Equals(topLevel, StringComparison.OrdinalIgnoreCase);
    }

    private static AddressFamily Family(IpVersion version) => version switch
    {
        IpVersion.V4 => AddressFamily.InterNetwork,
        IpVersion.V6 => AddressFamily.InterNetworkV6,
        _ => AddressFamily.Unspecified,
    };

    private static IPAddress[] Allowed(IPAddress[] addresses, IpVersion version) =>
        version == IpVersion.Any ? addresses : Array.FindAll(addresses, address => address.AddressFamily == Family(version));

    private static IPAddress WithZone(IPAddress address, Url? url)
    {
        if (url?.Zone is { } zone && address.AddressFamily == AddressFamily.InterNetworkV6
            && address.Equals(ParseAddress(url.Host)))
        {
            address.ScopeId = uint.TryParse(zone, CultureInfo.InvariantCulture, out var index)
                ? index
                : Array.Find(NetworkInterface.GetAllNetworkInterfaces(), device => device.Name == zone)
                    ?.GetIPProperties().GetIPv6Properties().Index ?? 0;
        }

        return address;
    }
}
