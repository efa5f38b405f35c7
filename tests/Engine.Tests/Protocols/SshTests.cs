using System.Net.Sockets;
using Workbench.Engine.Protocols.Ssh;

namespace Workbench.Engine.Tests.Protocols;

public class SshTests
{
    [Theory]
    [InlineData("other,EXAMPLE.test t KEY a comment\r\n", 22, "KEY")]
    [InlineData("|1|okS0ggmkBRoXatdrcftYZzMovSI=|LZg34t5KBoVznw9rZU19xUifdNo= t KEY", 22, "KEY")]
    [InlineData("*.test t KEY\n*.test,!ex?mple.* t EXCLUDED", 22, "KEY")]
    [InlineData("example.test t ANY\n[example.test]:2222 t OWN", 2222, "OWN")]
    [InlineData("example.test t ANY\n[example.test]:2222 t OWN", 2200, "ANY")]
    [InlineData("@revoked example.test t OLD\n[example.test]:2222 t OLD", 2222, "OLD !OLD")]
    [InlineData("#example.test t A\n@cert-authority * t B\nexample.test.evil t C\n|1|?|? t D\nexample.test", 22, "")]
    public void Known_hosts_yields_the_keys_of_the_host_and_port(string file, int port, string expected)
    {
        var keys = KnownHosts.Find(file, "example.test", port);

        Assert.Equal(expected, string.Join(' ', keys.Select(key => (key.IsRevoked ? "!" : "") + key.Key)));
    }

    [Fact]
    public async Task The_relay_passes_nothing_for_a_client_without_its_password()
    {
        using var server = new MemoryStream("SSH-2.0-server\r\n"u8.ToArray());
        using var relay = new SshRelay(server, default);
        using var stranger = new TcpClient("127.0.0.1", relay.Port);

        await stranger.GetStream().WriteAsync("CONNECT server:22 HTTP/1.0\r\n\r\n"u8.ToArray());

        Assert.Equal(0, await stranger.GetStream().ReadAsync(new byte[1]));
        Assert.Equal(0, server.Position);
    }
}
