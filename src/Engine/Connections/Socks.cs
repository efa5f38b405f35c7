using System.Net;
using System.Net.Sockets;
using Workbench.Engine.Auth;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections;

/// <summary>Asks a SOCKS proxy for a connection: versions 4 and 4a, and 5 (RFC 1928) with a password (RFC 1929).</summary>
internal sealed class Socks
{
    private const byte Connect = 1;
    private const byte NoLogin = 0;
    private const byte PasswordLogin = 2;
    private const byte IPv4 = 1;
    private const byte HostName = 3;
    private const byte IPv6 = 4;
    private const byte Socks4Granted = 90;

    private readonly TransferContext _context;
    private readonly Stream _stream;
    private readonly string _host;
    private readonly int _port;

    private Socks(TransferContext context, Stream stream, string host, int port) =>
        (_context, _stream, _host, _port) = (context, stream, host, port);

    private byte[] PortBytes => [(byte)(_port >> 8), (byte)_port];

    public static async ValueTask HandshakeAsync(
        TransferContext context, Connection connection, ProxyKind kind, Credentials? credentials, string host, int port)
    {
        var socks = new Socks(context, connection.Stream, host, port);
        try
        {
            await (kind is ProxyKind.Socks4 or ProxyKind.Socks4a
                ? socks.Version4Async(credentials, resolvesRemotely: kind == ProxyKind.Socks4a)
                : socks.Version5Async(credentials, resolvesRemotely: kind == ProxyKind.Socks5h));
        }
        catch (IOException error)
        {
            throw Failure(error is EndOfStreamException ? "connection to proxy closed" : error.Message);
        }

        context.Reach(Phase.Connected);
    }

    private static TransferException Failure(string message) => new(ErrorCode.ProxyHandshake, message);

    private static byte[] Limited(string text, string complaint) =>
        RawText.Encode(text) is { Length: <= byte.MaxValue } bytes ? bytes : throw Failure(complaint);

    private async Task Version4Async(Credentials? credentials, bool resolvesRemotely)
    {
        var version = resolvesRemotely ? "SOCKS4a" : "SOCKS4";
        var user = Limited(credentials?.User ?? "", "Too long SOCKS proxy user name");
        _context.Info($"SOCKS4 communication to {_host}:{_port}");
        if (resolvesRemotely)
        {
            // The address 0.0.0.1 says that a name follows.
            await SendAsync(
                [4, Connect, .. PortBytes, 0, 0, 0, 1, .. user, 0, .. Limited(_host, "SOCKS4: too long host name"), 0]);
        }
        else
        {
            var address = Array.Find(await ResolveAsync(), candidate => candidate.AddressFamily == AddressFamily.InterNetwork)
                ?? throw Failure($"SOCKS4 connection to {_host} not supported");
            _context.Info($"SOCKS4 connect to IPv4 {address} (locally resolved)");
            await SendAsync([4, Connect, .. PortBytes, .. address.GetAddressBytes(), .. user, 0]);
        }

        var reply = await ReceiveAsync(8);
        if (reply[0] != 0)
        {
            throw Failure("SOCKS4 reply has wrong version, version should be 0.");
        }

        if (reply[1] != Socks4Granted)
        {
            throw Failure($"Can't complete SOCKS4 connection to {_host}:{_port}. ({reply[1]}), " + reply[1] switch
            {
                91 => "request rejected or failed.",
                92 => "request rejected because SOCKS server cannot connect to identd on the client.",
                93 => "request rejected because the client program and identd report different user-ids.",
                _ => "Unknown.",
            });
        }

        _context.Info($"{version} request granted.");
    }

    private async Task Version5Async(Credentials? credentials, bool resolvesRemotely)
    {
        await SendAsync(credentials is null ? [5, 1, NoLogin] : [5, 2, NoLogin, PasswordLogin]);
        switch (await ReceiveAsync(2))
        {
            case [not 5, _]:
                throw Failure("Received invalid version in initial SOCKS5 response.");
            case [_, NoLogin]:
                break;
            case [_, PasswordLogin]:
                await LogInAsync(credentials ?? new("", ""));
                break;
            case [_, byte.MaxValue]:
                throw Failure("No authentication method was acceptable.");
            default:
                throw Failure("Undocumented SOCKS5 mode attempted to be used by server.");
        }

        await SendAsync([5, Connect, 0, .. await DestinationAsync(resolvesRemotely), .. PortBytes]);
        var reply = await ReceiveAsync(4);
        if (reply[0] != 5)
        {
            throw Failure("SOCKS5 reply has wrong version, version should be 5.");
        }

        if (reply[1] != 0)
        {
            throw Failure($"Can't complete SOCKS5 connection to {_host}. ({reply[1]})");
        }

        // The address and port that the proxy bound follow, and must not be taken for the server's first bytes.
        await ReceiveAsync(2 + reply[3] switch
        {
            IPv4 => 4,
            IPv6 => 16,
            HostName => (await ReceiveAsync(1))[0],
            _ => throw Failure("SOCKS5 reply has wrong address type."),
        });
        _context.Info("SOCKS5 request granted.");
    }

    private async Task LogInAsync(Credentials credentials)
    {
        var user = Limited(credentials.User, "Excessive user name length for proxy auth");
        var password = Limited(credentials.Password, "Excessive password length for proxy auth");
        await SendAsync([1, (byte)user.Length, .. user, (byte)password.Length, .. password]);
        if (await ReceiveAsync(2) is [var version, not 0 and var status])
        {
            throw Failure($"User was rejected by the SOCKS5 server ({version} {status}).");
        }
    }

    private async Task<byte[]> DestinationAsync(bool resolvesRemotely)
    {
        if (resolvesRemotely && Resolver.ParseAddress(_host) is null)
        {
            var name = Limited(_host, "SOCKS5: the destination hostname is too long to be resolved remotely by the proxy.");
            _context.Info($"SOCKS5 connect to {_host}:{_port} (remotely resolved)");
            return [HostName, (byte)name.Length, .. name];
        }

        var address = (await ResolveAsync())[0];
        var isIPv4 = address.AddressFamily == AddressFamily.InterNetwork;
        _context.Info($"SOCKS5 connect to {(isIPv4 ? "IPv4" : "IPv6")} {new IPEndPoint(address, _port)} (locally resolved)");
        return [isIPv4 ? IPv4 : IPv6, .. address.GetAddressBytes()];
    }

    private async Task<IPAddress[]> ResolveAsync()
    {
        try
        {
            return await Resolver.ResolveAsync(_context, _host, _port);
        }
        catch (TransferException error) when (error.Error.Code == ErrorCode.CouldNotResolveHost)
        {
            throw Failure(error.Message);
        }
    }

    private ValueTask SendAsync(byte[] message) => _stream.WriteAsync(message, _context.Token);

    private async Task<byte[]> ReceiveAsync(int count)
    {
        var bytes = new byte[count];
        await _stream.ReadExactlyAsync(bytes, _context.Token);
        return bytes;
    }
}
