using System.Globalization;
using System.Text;
using Workbench.Engine.Connections.Proxies;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections;

/// <summary>The way to a host: directly, or through a SOCKS proxy, an HTTP proxy, or one and then the other.</summary>
/// <param name="Proxy">An HTTP or HTTPS proxy.</param>
/// <param name="Tunnels">Whether <paramref name="Proxy"/> is asked to CONNECT, and not handed the request itself.</param>
internal sealed record Route(string Host, int Port, ProxyAddress? Socks, ProxyAddress? Proxy, bool Tunnels)
{
    /// <summary>Whether requests go to the proxy, with the whole URL as their target.</summary>
    public bool IsForwarded => Proxy is not null && !Tunnels;

    /// <summary>A plain stream to a host, for a protocol that an HTTP proxy cannot forward. A hop must be open.</summary>
    public static async ValueTask<Connection> OpenAsync(TransferContext context, string host, int port)
    {
        var route = Plan(context, host, port, mustTunnel: true);
        using var limit = context.Deadlines.Connecting(hasHandshake: true);
        return await route.OpenAsync(context);
    }

    public static Route Plan(TransferContext context, string host, int port, bool mustTunnel)
    {
        var proxy = ProxyAddress.For(context);
        var (targetHost, targetPort) = ConnectTo(context.Request.Network.ConnectTo, host, port);
        var tunnels = mustTunnel || context.Request.Proxy.Tunnel || targetHost != host || targetPort != port;
        return proxy is { IsSocks: true }
            ? new(targetHost, targetPort, proxy, null, false)
            : new(targetHost, targetPort, ProxyAddress.PreProxyFor(context), proxy, tunnels && proxy is not null);
    }

    public async ValueTask<Connection> OpenAsync(TransferContext context)
    {
        var connection = Tunnels ? await new Tunnel(context, this).OpenAsync() : await DialAsync(context);
        if (context.Request.Network.HaproxyProtocol)
        {
            await connection.Stream.WriteAsync(Encoding.ASCII.GetBytes(HaproxyLine(connection.Info)), context.Token);
        }

        return connection;
    }

    /// <summary>Connects as far as the HTTP proxy, or to the host when there is none.</summary>
    public async ValueTask<Connection> DialAsync(TransferContext context)
    {
        var (host, port) = Proxy is null ? (Host, Port) : (Proxy.Host, Proxy.Port);
        var connection = await (Socks switch
        {
            null => Dialer.ConnectAsync(context, host, port, isProxy: Proxy is not null),
            { SocketPath: { } path } => Dialer.ConnectUnixAsync(context, path, Socks.Host, Socks.Port),
            _ => Dialer.ConnectAsync(context, Socks.Host, Socks.Port, isProxy: true),
        });
        try
        {
            if ((Proxy ?? Socks) is { } via)
            {
                context.Hop.Connection = connection.Info = connection.Info with { Proxy = via.ToString() };
            }

            if (Socks is not null)
            {
                await Connections.Socks.HandshakeAsync(context, connection, Socks.Kind, Socks.Credentials, host, port);
            }

            if (Proxy is { Kind: ProxyKind.Https })
            {
                await TlsClient.SecureAsync(context, connection, host, context.Request.Proxy.Tls, ["http/1.1"], isProxy: true);
            }

            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Version 1 of the PROXY protocol.</summary>
    private static string HaproxyLine(ConnectionInfo info) => info.RemotePort == 0
        ? "PROXY UNKNOWN\r\n"
        : $"PROXY {(info.RemoteAddress!.Contains(':') ? "TCP6" : "TCP4")} "
            + $"{info.LocalAddress} {info.RemoteAddress} {info.LocalPort} {info.RemotePort}\r\n";

    /// <summary>
    /// The first <c>HOST1:PORT1:HOST2:PORT2</c> that matches and changes something. An empty field is any, or the same.
    /// </summary>
    private static (string Host, int Port) ConnectTo(ValueList<string> entries, string host, int port)
    {
        foreach (var entry in entries.Span)
        {
            var rest = entry;
            var (oldHost, oldPort, newHost, newPort) = (NextField(ref rest), NextField(ref rest), NextField(ref rest), rest);
            if ((oldHost != "" && !oldHost.Equals(host, StringComparison.OrdinalIgnoreCase))
                || (oldPort != "" && oldPort != $"{port}") || newHost + newPort == "")
            {
                continue;
            }

            return (newHost == "" ? host : newHost, newPort == "" ? port
                : ushort.TryParse(newPort, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
                : throw new TransferException(
                    ErrorCode.OptionSyntax, $"No valid port number in connect to host string ({newPort})"));
        }

        return (host, port);
    }

    private static string NextField(ref string rest)
    {
        var colon = rest.IndexOf(':', rest.StartsWith('[') ? Math.Max(0, rest.IndexOf(']')) : 0);
        var field = colon < 0 ? rest : rest[..colon];
        rest = colon < 0 ? "" : rest[(colon + 1)..];
        return field.Trim('[', ']');
    }
}
