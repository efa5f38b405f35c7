using System.Net;
using System.Net.Sockets;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections;

/// <summary>Opens the socket of a new connection and records it on the open hop.</summary>
internal static class Dialer
{
    public static async ValueTask<Connection> ConnectAsync(TransferContext context, string host, int port, bool isProxy = false)
    {
        var network = context.Request.Network;
        if (network.AbstractUnixSocket is { Length: > 0 } name)
        {
            return await ConnectUnixAsync(context, "\0" + name, host, port);
        }

        if (network.UnixSocket is { Length: > 0 } path)
        {
            return await ConnectUnixAsync(context, path, host, port);
        }

        var addresses = await Resolver.ResolveAsync(context, host, port, isProxy);
        context.Reach(Phase.Resolved);
        var binding = await LocalBinding.CreateAsync(context);
        try
        {
            var (socket, remote) = await new AddressRace(context, binding, port).RunAsync(addresses);
            var local = (IPEndPoint)socket.LocalEndPoint!;
            return Opened(context, socket, host, port, new()
            {
                RemoteAddress = remote.ToString(),
                RemotePort = port,
                LocalAddress = local.Address.ToString(),
                LocalPort = local.Port,
            });
        }
        catch (SocketException error)
        {
            throw CouldNotConnect(context, host, port, error.SocketErrorCode);
        }
    }

    /// <param name="path">A file, or a NUL and an abstract name.</param>
    public static async ValueTask<Connection> ConnectUnixAsync(TransferContext context, string path, string host, int port)
    {
        var shown = path.Replace('\0', '@');
        var target = UnixEndPoint(path)
            ?? throw new TransferException(ErrorCode.CouldNotResolveHost, $"Unix socket path too long: '{shown}'");
        context.Reach(Phase.Resolved);
        context.Info($"  Trying {shown}:0...");
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            await AddressRace.ConnectAsync(socket, target, context.Session.Blocking, context.Token);
        }
        catch (SocketException error)
        {
            var reason = path[0] == '\0' || Path.Exists(path) ? AddressRace.Reason(error) : "No such file or directory";
            context.Info($"Immediate connect fail for {shown}: {reason}");
            throw CouldNotConnect(context, host, port, error.SocketErrorCode);
        }

        return Opened(context, socket, host, port, new() { RemoteAddress = shown });
    }

    private static UnixDomainSocketEndPoint? UnixEndPoint(string path)
    {
        try
        {
            return new(path);
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static Connection Opened(TransferContext context, Socket socket, string host, int port, ConnectionInfo info)
    {
        info = info with { Id = context.Session.NextConnectionId() };
        var connection = new Connection(new(socket) { Blocking = context.Session.Blocking }, info);
        context.Hop.Connection = info;
        context.Reach(Phase.Connected);
        context.Info($"Connected to {host} ({info.RemoteAddress}) port {port} (#{info.Id})");
        return connection;
    }

    private static TransferException CouldNotConnect(TransferContext context, string host, int port, SocketError cause)
    {
        var spent = context.Elapsed - context.Hop.Times.Start;
        var failed = $"Failed to connect to {host} port {port} after {(long)spent.TotalMilliseconds} ms";
        return cause == SocketError.TimedOut
            ? new(ErrorCode.TimedOut, $"{failed}: Timeout was reached")
            : new(ErrorCode.CouldNotConnect, $"{failed}: Couldn't connect to server",
                cause == SocketError.ConnectionRefused ? ErrorDetail.ConnectionRefused : ErrorDetail.None);
    }
}
