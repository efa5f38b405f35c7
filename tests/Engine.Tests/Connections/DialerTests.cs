using System.Net;
using System.Net.Sockets;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Connections;

public sealed class DialerTests : IDisposable
{
    private readonly ScriptedServer _server = new(Reply.Ok());

    public void Dispose() => _server.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_connection_is_recorded_on_the_hop_and_traced(bool blocking)
    {
        var hop = OpenHop.With(new(), blocking);

        using var connection = await hop.DialAsync("localhost", _server.Port);

        Assert.Equal(("127.0.0.1", _server.Port), (hop.Hop.Connection.RemoteAddress, hop.Hop.Connection.RemotePort));
        Assert.True(hop.Hop.Times.Resolved <= hop.Hop.Times.Connected);
        Assert.Equal($"  Trying 127.0.0.1:{_server.Port}...", hop.Trace[0]);
        Assert.Equal($"Connected to localhost (127.0.0.1) port {_server.Port} (#0)", hop.Trace[^1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_refusal_is_error_7(bool blocking)
    {
        var port = Daemon.FreePort();

        var error = await OpenHop.FailureOf(() => OpenHop.With(new(), blocking).DialAsync("localhost", port));

        Assert.Equal((ErrorCode.CouldNotConnect, ErrorDetail.ConnectionRefused), (error.Code, error.Detail));
        Assert.Matches($@"^Failed to connect to localhost port {port} after \d+ ms: Couldn't connect to server$", error.Message);
    }

    [SkippableTheory]
    [InlineData(true, "127.0.0.1")]
    [InlineData(false, "127.0.0.1")]
    [InlineData(true, "::ffff:127.0.0.1")]
    [InlineData(false, "::ffff:127.0.0.1")]
    public async Task An_address_that_does_not_answer_is_overtaken_by_the_next(bool blocking, string next)
    {
        Skip.If(next.Contains(':') && !Socket.OSSupportsIPv6, "This system has no IPv6");
        using var silent = new SilentPort(IPAddress.Parse("127.0.0.2"), _server.Port);
        var request = OpenHop.Blank with
        {
            Network = new() { Resolve = [$"h:{_server.Port}:127.0.0.2,{next}"], HappyEyeballsMs = 10 },
            Limits = new() { ConnectSeconds = 0.05 },
        };

        using var connection = await new OpenHop(request, new() { Blocking = blocking }).DialAsync("h", _server.Port);

        Assert.Equal(next, connection.Info.RemoteAddress);
    }

    [Fact]
    public async Task The_families_are_tried_in_turn()
    {
        var port = Daemon.FreePort();
        var hop = OpenHop.With(new() { Resolve = [$"h:{port}:127.0.0.1,127.0.0.2,[::1]"] });

        await OpenHop.FailureOf(() => hop.DialAsync("h", port));

        Assert.Equal(
            [$"  Trying 127.0.0.1:{port}...", $"  Trying [::1]:{port}...", $"  Trying 127.0.0.2:{port}..."],
            hop.Trace.Where(line => line.Contains("Trying")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_connect_that_hangs_can_be_cancelled(bool blocking)
    {
        var port = Daemon.FreePort();
        using var silent = new SilentPort(IPAddress.Loopback, port);
        using var stop = new CancellationTokenSource(50);
        var hop = new OpenHop(session: new() { Blocking = blocking }, token: stop.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => hop.DialAsync("127.0.0.1", port));
    }

    [Theory]
    [InlineData("127.0.0.2", "127.0.0.2")]
    [InlineData("host!localhost", "127.0.0.1")]
    [InlineData("lo", "127.0.0.1")]
    public async Task The_interface_picks_the_local_address(string name, string expected)
    {
        using var connection = await OpenHop.With(new() { Interface = name }).DialAsync("127.0.0.1", _server.Port);

        Assert.Equal(expected, connection.Info.LocalAddress);
    }

    [Fact]
    public async Task An_unknown_interface_is_error_45() => Assert.Equal(
        new(ErrorCode.InterfaceFailed, "Couldn't bind to interface 'nope0'"),
        await OpenHop.FailureOf(() => OpenHop.With(new() { Interface = "if!nope0" }).DialAsync("127.0.0.1", _server.Port)));

    [Fact]
    public async Task A_busy_local_port_is_passed_over_in_a_range_and_an_error_alone()
    {
        var busy = _server.Port;

        using var connection = await OpenHop.With(new() { LocalPort = $"{busy}-{busy + 200}" }).DialAsync("127.0.0.1", busy);
        var error = await OpenHop.FailureOf(() => OpenHop.With(new() { LocalPort = $"{busy}" }).DialAsync("localhost", busy));

        Assert.InRange(connection.Info.LocalPort, busy + 1, busy + 200);
        Assert.Equal(ErrorCode.InterfaceFailed, error.Code);
    }

    [Fact]
    public async Task Keep_alive_and_no_delay_are_on_unless_turned_off()
    {
        using var tuned = await OpenHop.With(new() { KeepAliveSeconds = 7 }).DialAsync("127.0.0.1", _server.Port);
        using var plain = await OpenHop.With(new() { NoKeepAlive = true, Nagle = true }).DialAsync("127.0.0.1", _server.Port);

        Assert.Equal(
            (true, 7),
            (tuned.Socket.NoDelay, tuned.Socket.GetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime)));
        Assert.Equal(
            (false, 0),
            (plain.Socket.NoDelay, plain.Socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_Unix_socket_replaces_the_network(bool isAbstract)
    {
        using var folder = new TempFolder();
        var path = folder.PathOf("socket");
        var network = isAbstract ? new NetworkOptions { AbstractUnixSocket = path } : new() { UnixSocket = path };
        var missing = await OpenHop.FailureOf(() => OpenHop.With(network).DialAsync("any.test", 80));
        using var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(new UnixDomainSocketEndPoint(isAbstract ? "\0" + path : path));
        listener.Listen();

        using var connection = await OpenHop.With(network).DialAsync("any.test", 80);

        Assert.Equal(ErrorCode.CouldNotConnect, missing.Code);
        Assert.Equal(isAbstract ? "@" + path : path, connection.Info.RemoteAddress);
    }

    /// <summary>A listener whose backlog is full, so that the kernel drops further attempts as a firewall would.</summary>
    private sealed class SilentPort : IDisposable
    {
        private readonly Socket _listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        private readonly Socket _filler = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

        public SilentPort(IPAddress address, int port)
        {
            _listener.Bind(new IPEndPoint(address, port));
            _listener.Listen(0);
            _filler.Connect(address, port);
            _listener.Poll(TimeSpan.FromMinutes(1), SelectMode.SelectRead);
        }

        public void Dispose()
        {
            _filler.Dispose();
            _listener.Dispose();
        }
    }
}
