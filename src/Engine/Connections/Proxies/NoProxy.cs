using System.Globalization;
using System.Net;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Connections.Proxies;

/// <summary>The list of --noproxy and NO_PROXY: domains, addresses and CIDR ranges, or a lone asterisk.</summary>
internal static class NoProxy
{
    public static bool Covers(string? list, string host)
    {
        if (list is null or "*")
        {
            return list is not null;
        }

        var address = HostName.IsAddress(host) ? IPAddress.Parse(host) : null;
        return list.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .Any(entry => address is null ? HostName.IsWithin(host.TrimEnd('.'), entry.Trim('.')) : InRange(address, entry));
    }

    private static bool InRange(IPAddress address, string entry)
    {
        var parts = entry.Split('/', 2);
        var written = parts[0].Trim('[', ']');
        if (!HostName.IsAddress(written) || !IPAddress.TryParse(written, out var network)
            || network.AddressFamily != address.AddressFamily)
        {
            return false;
        }

        var (ours, theirs) = (address.GetAddressBytes(), network.GetAddressBytes());
        var bits = ours.Length * 8;
        return (parts.Length == 1
            || (int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out bits) && bits <= ours.Length * 8))
            && Enumerable.Range(0, bits).All(bit => ((ours[bit / 8] ^ theirs[bit / 8]) & (0x80 >> (bit % 8))) == 0);
    }
}
