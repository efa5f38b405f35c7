using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Workbench.Engine.Connections;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>Active mode (-P): a port on which the server connects back to us.</summary>
internal sealed class FtpListener(FtpControl control, Socket socket, IPAddress announced) : IDisposable
{
    private static readonly TimeSpan AcceptLimit = TimeSpan.FromMinutes(1);

    /// <param name="setting">An interface, address, host name or <c>-</c>, and perhaps <c>:FIRST-LAST</c> for the port.</param>
    public static async Task<FtpListener> StartAsync(FtpControl control, string setting)
    {
        var connection = control.Connection.Connection;
        if (connection.Info.Proxy is not null || connection.Socket.LocalEndPoint is not IPEndPoint local)
        {
            throw Failed("Active mode needs a direct TCP connection; use --ftp-pasv");
        }

        var colon = IPAddress.TryParse(setting, out _) && !setting.StartsWith('[') ? -1 : setting.LastIndexOf(':');
        var (host, ports) = colon <= setting.LastIndexOf(']') ? (setting, "0") : (setting[..colon], setting[(colon + 1)..]);
        var own = Plain(local.Address);
        var address = host is "" or "-" ? own : await FindAddressAsync(control.Log, host.Trim('[', ']'), own.AddressFamily);

        // An address that is not ours belongs to a router that forwards to us.
        var socket = Listen(address, ports) ?? Listen(own, ports) ?? throw Failed($"Cannot listen on {setting}");
        return new(control, socket, address);
    }

    public async Task AnnounceAsync()
    {
        var port = ((IPEndPoint)socket.LocalEndPoint!).Port;
        var isV6 = announced.AddressFamily == AddressFamily.InterNetworkV6;
        var accepted = (isV6 || !control.Log.Options.DisableEprt)
            && await control.AskAsync($"EPRT |{(isV6 ? 2 : 1)}|{announced}|{port}|") is { IsSuccess: true };
        if (!accepted && (isV6 || await control.AskAsync(
            $"PORT {announced.ToString().Replace('.', ',')},{port / 256},{port % 256}") is { IsSuccess: false }))
        {
            throw Failed("Failed to do PORT");
        }
    }

    public async Task<Connection> AcceptAsync()
    {
        var log = control.Log;
        using var limit = new CancellationTokenSource(AcceptLimit, log.Context.Session.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, log.Token);
        try
        {
            var accepted = await AcceptOrRefusalAsync(either.Token);
            log.Note("Connection accepted from server");
            return new(new SocketStream(accepted), control.Connection.Connection.Info);
        }
        catch (OperationCanceledException) when (!log.Token.IsCancellationRequested)
        {
            throw new TransferException(ErrorCode.FtpAcceptTimeout, "Accept timeout occurred while waiting server connect");
        }
    }

    public void Dispose() => socket.Dispose();

    private static TransferException Failed(string message) => new(ErrorCode.FtpPortFailed, message);

    private static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    private static async Task<IPAddress> FindAddressAsync(StepLog log, string host, AddressFamily family)
    {
        if (IPAddress.TryParse(host, out var literal))
        {
            return literal;
        }

        try
        {
            var adapter = NetworkInterface.GetAllNetworkInterfaces().FirstOrDefault(adapter => adapter.Name == host);
            var addresses = adapter?.GetIPProperties().UnicastAddresses.Select(unicast => unicast.Address)
                ?? await Resolver.ResolveAsync(log.Context, host, 0);
            return addresses.FirstOrDefault(address => address.AddressFamily == family)
                ?? throw Failed($"{host} has no address of the control connection's IP version");
        }
        catch (TransferException error) when (error.Error.Code == ErrorCode.CouldNotResolveHost)
        {
            throw Failed($"failed to resolve the address provided to PORT: {host}");
        }
    }

    private static Socket? Listen(IPAddress address, string ports)
    {
        int[] ends = [.. ports.Split('-', 2).Select(text =>
            ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) ? port : throw Failed($"Bad port range {ports}"))];
        for (var port = ends[0]; port <= ends[^1]; port++)
        {
            var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(address, port));
                socket.Listen(1);
                return socket;
            }
            catch (SocketException)
            {
                socket.Dispose();
            }
        }

        return null;
    }

    /// <summary>A server that cannot reach us says so on the control connection, so both are watched.</summary>
    private async Task<Socket> AcceptOrRefusalAsync(CancellationToken token)
    {
        using var accepted = CancellationTokenSource.CreateLinkedTokenSource(token);
        control.Connection.AllowDuplex();
        var accepting = socket.AcceptAsync(token).AsTask();
        var watching = control.Connection.PeekAsync(accepted.Token);
        await Task.WhenAny(accepting, watching);
        await accepted.CancelAsync();
        await ((Task)watching).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A short file may be sent and confirmed before we get here, so only an error reply counts.
        if (watching.IsCompletedSuccessfully && await watching is not '2' && !accepting.IsCompletedSuccessfully)
        {
            var reply = await control.ReadAsync();
            throw new TransferException(ErrorCode.FtpAcceptFailed, $"The server could not connect back: {reply.Code}");
        }

        return await accepting;
    }
}
