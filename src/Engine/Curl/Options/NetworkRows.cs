using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The options that find a host and connect to it.</summary>
internal static class NetworkRows
{
    private const string NoDnsSource = "DNS queries leave from the address that the system picks";

    public static CurlOption[] Connections()
    {
        var rows = RowsOf(OptionGroup.Connection);
        return
        [
            rows.List("--connect-to <host1:port1:host2:port2>", "Connect to the second pair in place of the first",
                n => n.ConnectTo, (n, v) => n with { ConnectTo = v }),
            rows.Text("--interface <name>", "Connect from this interface or address",
                n => n.Interface, (n, v) => n with { Interface = v }),
            rows.Text("--local-port <range>", "Connect from this port or range",
                n => n.LocalPort, (n, v) => n with { LocalPort = v })
                with { Check = OptionValue.CheckPortRange },
            rows.Text("--unix-socket <socket>", "Connect through this Unix socket",
                n => n.UnixSocket,
                (n, v) => n with { UnixSocket = v, AbstractUnixSocket = v is null ? n.AbstractUnixSocket : null }),
            rows.Text("--abstract-unix-socket <socket>", "Connect through this abstract Unix socket",
                n => n.AbstractUnixSocket,
                (n, v) => n with { AbstractUnixSocket = v, UnixSocket = v is null ? n.UnixSocket : null }),
            rows.Number("--happy-eyeballs-timeout-ms <ms>", "Give IPv6 this head start", OptionValue.SmallCount,
                n => n.HappyEyeballsMs, (n, v) => n with { HappyEyeballsMs = (int?)v }),
            rows.Flag("--haproxy-protocol", "Start with a PROXY protocol v1 line",
                n => n.HaproxyProtocol, (n, on) => n with { HaproxyProtocol = on }),
            rows.Flag("--no-keepalive", "Send no TCP keepalive probes",
                n => n.NoKeepAlive, (n, on) => n with { NoKeepAlive = on }),
            rows.Number("--keepalive-time <seconds>", "Probe an idle connection this often", OptionValue.SmallCount,
                n => n.KeepAliveSeconds, (n, v) => n with { KeepAliveSeconds = (int?)v }),
            rows.Flag("--no-tcp-nodelay", "Let TCP gather small writes", n => n.Nagle, (n, on) => n with { Nagle = on }),
            rows.Text("--proto-default <protocol>", "The scheme of a URL that names none",
                n => n.DefaultScheme, (n, v) => n with { DefaultScheme = v?.ToLowerInvariant() })
                with { Check = OptionValue.CheckScheme },
            rows.Ignored("--tcp-fastopen", "Use TCP Fast Open", "the same bytes are sent, one round trip later"),
        ];
    }

    public static CurlOption[] Dns()
    {
        var rows = RowsOf(OptionGroup.Dns);
        return
        [
            Family(rows, "-4, --ipv4", "Use IPv4 alone", IpVersion.V4),
            Family(rows, "-6, --ipv6", "Use IPv6 alone", IpVersion.V6),
            rows.List("--resolve <[+]host:port:addr[,addr]...>", "Use these addresses for that host and port",
                n => n.Resolve, (n, v) => n with { Resolve = v }),
            rows.Text("--dns-servers <addresses>", "Ask these DNS servers",
                n => n.DnsServers, (n, v) => n with { DnsServers = v }),
            rows.Text("--doh-url <URL>", "Resolve names over HTTPS",
                n => n.DohUrl, (n, v) => n with { DohUrl = v == "" ? null : v }),
            rows.Flag("--doh-insecure", "Do not verify the DoH server",
                n => n.DohInsecure, (n, on) => n with { DohInsecure = on }),
            rows.Refused("--doh-cert-status", "Demand a stapled OCSP response of the DoH server", TlsRows.NoStapling),
            rows.Refused("--dns-interface <name>", "Send DNS queries from this interface", NoDnsSource),
            rows.Refused("--dns-ipv4-addr <address>", "Send DNS queries from this IPv4 address", NoDnsSource),
            rows.Refused("--dns-ipv6-addr <address>", "Send DNS queries from this IPv6 address", NoDnsSource),
        ];
    }

    private static Rows<NetworkOptions> RowsOf(OptionGroup group) =>
        new(group, null, r => r.Network, (r, v) => r with { Network = v });

    private static CurlOption Family(Rows<NetworkOptions> rows, string usage, string summary, IpVersion version) =>
        rows.Choice(usage, summary, n => n.IpVersion == version, (n, on) => n with { IpVersion = on ? version : default });
}
