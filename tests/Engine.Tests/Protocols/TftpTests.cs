using System.Net;
using System.Net.Sockets;
using System.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

public sealed class TftpTests : IDisposable
{
    private readonly UdpClient _server = new(new IPEndPoint(IPAddress.Loopback, 0));
    private IPEndPoint _client;

    private string Url => $"tftp://{_server.Client.LocalEndPoint}/a";

    public void Dispose() => _server.Dispose();

    [Fact]
    public async Task A_lost_request_is_sent_again_and_duplicates_and_strangers_are_passed_over()
    {
        using var stranger = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var sending = Client.SendAsync("--tftp-blksize", "8", Url);

        Assert.Equal("\0\u0001a\0octet\0tsize\00\0blksize\08\0", await HearAsync());
        await HearAsync();
        await SayAsync("\0\u0006blksize\08\0");
        await SayAsync("\0\u0003\0\u000112345678");
        await SayAsync("\0\u0003\0\u000112345678");
        await stranger.SendAsync("\0\u0003\0\u0002forged"u8.ToArray(), _client);
        await SayAsync("\0\u0003\0\u0002end");

        Assert.Equal((ErrorCode.None, "12345678end"), ((await sending).Code, (await sending).Body));
    }

    [Theory]
    [InlineData("\0\u0005\0\u0003full\0", 70)]
    [InlineData("\0\u0005\0\u0006exists\0", 73)]
    [InlineData("\0\u0005", 71)]
    [InlineData("\0\u0006blksize\09999\0", 71)]
    public async Task An_error_or_an_impossible_option_has_curls_exit_code(string reply, int code)
    {
        var sending = Client.SendAsync(Url);

        await HearAsync();
        await SayAsync(reply);

        Assert.Equal(code, (int)(await sending).Code);
    }

    [Fact]
    public async Task A_silent_server_is_given_up_on()
    {
        using var client = new Client { Time = new SkippingTime() };

        Assert.Equal(ErrorCode.TimedOut, (await client.RunAsync(Url)).Code);
    }

    [Fact]
    public async Task A_proxy_is_not_gone_around()
    {
        var sent = await Client.SendAsync("--socks5", $"127.0.0.1:{ScriptedServer.ClosedPort()}", Url);

        Assert.Equal((ErrorCode.CouldNotConnect, 0), (sent.Code, _server.Available));
    }

    private async Task<string> HearAsync()
    {
        var packet = await _server.ReceiveAsync().WaitAsync(TimeSpan.FromMinutes(1));
        _client = packet.RemoteEndPoint;
        return Encoding.Latin1.GetString(packet.Buffer);
    }

    private Task<int> SayAsync(string packet) => _server.SendAsync(Encoding.Latin1.GetBytes(packet), _client).AsTask();
}
