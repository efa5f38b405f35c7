using System.Net;
using System.Net.Sockets;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections;

/// <summary>
/// Happy Eyeballs (RFC 8305): tries a host's addresses in alternating families, starts the next when one fails or is slow, and
/// keeps the first that connects.
/// </summary>
internal sealed class AddressRace(TransferContext context, LocalBinding? binding, int port)
{
    private const int DefaultHeadStartMs = 200;
    private const int DefaultKeepAliveSeconds = 60;
    private const int LongestKeepAliveSeconds = short.MaxValue;

    /// <summary>How long an address has before another of its own family joins in.</summary>
    private const double SameFamilySeconds = 2;

    private readonly List<Attempt> _running = [];
    private SocketException _failure = new((int)SocketError.AddressNotAvailable);

    /// <exception cref="SocketException">No address answered.</exception>
    public async ValueTask<(Socket Socket, IPAddress Address)> RunAsync(IPAddress[] addresses)
    {
        // With no rival, or on loopback, where the answer is immediate, a blocking session needs no second thread.
        var isLocal = context.Request.Network.HappyEyeballsMs is null && Array.TrueForAll(addresses, IPAddress.IsLoopback);
        var inline = context.Session.Blocking && (addresses.Length == 1 || isLocal);
        var order = addresses.Length > 2 ? Alternate(addresses) : addresses;
        try
        {
            for (var next = 0; next < order.Length || _running.Count > 0;)
            {
                if (next < order.Length)
                {
                    Start(order[next++], inline);
                }

                if (await FinishOneAsync(HeadStart(order, next)) is { } winner)
                {
                    return (winner.Socket, winner.Address);
                }
            }

            throw _failure;
        }
        finally
        {
            _running.ForEach(attempt => attempt.Socket.Dispose());
        }
    }

    /// <summary>Connects one socket, and disposes it on failure.</summary>
    public static async Task ConnectAsync(Socket socket, EndPoint target, bool blocking, CancellationToken token)
    {
        try
        {
            if (blocking)
            {
                using var interrupt = token.UnsafeRegister(static socket => ((Socket)socket!).Dispose(), socket);
                socket.Connect(target);
            }
            else
            {
                await socket.ConnectAsync(target, token);
            }

            token.ThrowIfCancellationRequested();
        }
        catch
        {
            socket.Dispose();
            token.ThrowIfCancellationRequested();
            throw;
        }
    }

    /// <summary>The system's words for a failure, without the address that .NET appends.</summary>
    public static string Reason(SocketException error) => new SocketException((int)error.SocketErrorCode).Message;

    private static IPAddress[] Alternate(IPAddress[] addresses) =>
    [
        .. addresses.GroupBy(address => address.AddressFamily)
            .SelectMany(family => family.Index())
            .OrderBy(ranked => ranked.Index)
            .Select(ranked => ranked.Item),
    ];

    private TimeSpan HeadStart(IPAddress[] order, int next)
    {
        if (next == order.Length)
        {
            return Timeout.InfiniteTimeSpan;
        }

        return order[next].AddressFamily != order[next - 1].AddressFamily
            ? TimeSpan.FromMilliseconds(Math.Max(0, context.Request.Network.HappyEyeballsMs ?? DefaultHeadStartMs))
            : TimeSpan.FromSeconds(context.Request.Limits.ConnectSeconds is > 0 and var limit
                ? Math.Min(SameFamilySeconds, limit / order.Length)
                : SameFamilySeconds);
    }

    private void Start(IPAddress address, bool inline)
    {
        var (target, token) = (new IPEndPoint(address, port), context.Token);
        context.Info($"  Trying {target}...");
        Socket? socket = null;
        try
        {
            socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            Configure(socket, address);
            binding?.Apply(socket);
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            Fail(address, error);
            return;
        }
        catch (TransferException)
        {
            socket?.Dispose();
            throw;
        }

        // Once used asynchronously, a socket blocks only by way of the event thread. So a blocking session races on threads.
        Task Connect() => ConnectAsync(socket, target, context.Session.Blocking, token);
        var connected = context.Session.Blocking && !inline
            ? Task.Factory.StartNew(Connect, token, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap()
            : Connect();
        _running.Add(new(address, socket, connected));
    }

    /// <summary>Null when an attempt failed or the time passed, either of which is the next address's turn.</summary>
    private async ValueTask<Attempt?> FinishOneAsync(TimeSpan limit)
    {
        if (_running.Count > 0 && !_running.Exists(attempt => attempt.Connected.IsCompleted))
        {
            Task any = Task.WhenAny(_running.Select(attempt => attempt.Connected));
            await any.WaitAsync(limit, context.Session.Time, context.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        context.Token.ThrowIfCancellationRequested();
        if (_running.Find(attempt => attempt.Connected.IsCompleted) is not { } finished)
        {
            return null;
        }

        _running.Remove(finished);
        try
        {
            await finished.Connected;
            return finished;
        }
        catch (SocketException error)
        {
            Fail(finished.Address, error);
            return null;
        }
    }

    private void Fail(IPAddress address, SocketException error)
    {
        context.Info($"connect to {address} port {port} failed: {Reason(error)}");

        // A refusal says more than the other family being unreachable or having no local address.
        if (_failure.SocketErrorCode != SocketError.ConnectionRefused)
        {
            _failure = error;
        }
    }

    private void Configure(Socket socket, IPAddress address)
    {
        var network = context.Request.Network;
        socket.NoDelay = !network.Nagle;
        if (address.IsIPv4MappedToIPv6)
        {
            socket.DualMode = true;
        }

        if (!network.NoKeepAlive)
        {
            var seconds = network.KeepAliveSeconds is > 0 and var given
                ? Math.Min(given, LongestKeepAliveSeconds)
                : DefaultKeepAliveSeconds;
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, seconds);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, seconds);
        }
    }

    private sealed record Attempt(IPAddress Address, Socket Socket, Task Connected);
}
