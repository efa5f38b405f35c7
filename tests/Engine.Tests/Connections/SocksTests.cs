using System.Net.Sockets;
using Workbench.Engine.Auth;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Connections;

public sealed class SocksTests
{
    private const string Localhost = "6c6f63616c686f7374";
    private const string Granted5 = "05000001 00000000 0000";

    [Theory]
    [InlineData("Socks4", "localhost", "u", "005a0000 00000000", "0401 0050 7f000001 7500")]
    [InlineData("Socks4a", "localhost", null, "005a0000 00000000", $"0401 0050 00000001 00 {Localhost}00")]
    [InlineData("Socks5", "localhost", null, $"0500 {Granted5}", "050100 05010001 7f000001 0050")]
    [InlineData("Socks5h", "localhost", null, "0500 05000003 026162 0000", $"050100 05010003 09{Localhost} 0050")]
    [InlineData("Socks5h", "::1", null, $"0500 {Granted5}", "050100 05010004 00000000000000000000000000000001 0050")]
    [InlineData("Socks5", "127.0.0.1", "u", $"0502 0100 {Granted5}", "05020002 0101750170 05010001 7f000001 0050")]
    public async Task The_handshake_is_exact_and_leaves_the_next_byte_unread(
        string kind, string host, string? user, string replies, string sent)
    {
        using var pair = new SocketPair();
        pair.Theirs.Write([.. Bytes(replies), 42]);

        await Socks.HandshakeAsync(
            new OpenHop().Context, pair.Ours, Enum.Parse<ProxyKind>(kind), user is null ? null : new(user, "p"), host, 80);

        Assert.Equal(42, pair.Ours.Stream.ReadByte());
        pair.Ours.Dispose();
        var received = new MemoryStream();
        await pair.Theirs.CopyToAsync(received);
        Assert.Equal(Bytes(sent), received.ToArray());
    }

    [Theory]
    [InlineData("Socks4", "48545450 2f312e31", "SOCKS4 reply has wrong version, version should be 0.")]
    [InlineData("Socks4", "005b0000 00000000",
        "Can't complete SOCKS4 connection to localhost:80. (91), request rejected or failed.")]
    [InlineData("Socks5", "4854", "Received invalid version in initial SOCKS5 response.")]
    [InlineData("Socks5", "05ff", "No authentication method was acceptable.")]
    [InlineData("Socks5", "0502 0101", "User was rejected by the SOCKS5 server (1 1).")]
    [InlineData("Socks5", "0500 05050001", "Can't complete SOCKS5 connection to localhost. (5)")]
    [InlineData("Socks5", "0500 05000001 00", "connection to proxy closed")]
    public async Task A_refusal_is_error_97(string kind, string replies, string message) =>
        Assert.Equal(
            new(ErrorCode.ProxyHandshake, message),
            await FailAsync(Enum.Parse<ProxyKind>(kind), replies, new("u", "p"), "localhost"));

    [Fact]
    public async Task A_name_too_long_for_its_length_byte_is_refused()
    {
        var name = new string('a', 256);

        Assert.Contains("user name length", (await FailAsync(ProxyKind.Socks5h, "0502", new(name, "p"), "localhost")).Message);
        Assert.Contains("hostname is too long", (await FailAsync(ProxyKind.Socks5h, "0500", null, name)).Message);
    }

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static async Task<TransferError> FailAsync(ProxyKind kind, string replies, Credentials? credentials, string host)
    {
        using var pair = new SocketPair();
        pair.Theirs.Write(Bytes(replies));
        pair.Theirs.Socket.Shutdown(SocketShutdown.Send);
        return await OpenHop.FailureOf(
            () => Socks.HandshakeAsync(new OpenHop().Context, pair.Ours, kind, credentials, host, 80).AsTask());
    }
}
