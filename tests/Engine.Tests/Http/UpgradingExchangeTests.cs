using System.Text;

namespace Workbench.Engine.Tests.Http;

public class UpgradingExchangeTests
{
    private const string Switching = "HTTP/1.1 101 Switching Protocols\r\nUpgrade: h2c\r\n\r\n" + "\0\0\0\u0004\0\0\0\0\0";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_101_the_response_comes_as_stream_1_and_the_connection_serves_the_next_request(bool blocking)
    {
        var frames = "";
        var awaitSecond = new Reply(async (stream, token) =>
        {
            for (var one = new byte[1]; !frames.Contains("/second"); frames += Encoding.Latin1.GetString(one))
            {
                await stream.ReadExactlyAsync(one, token);
            }
        });
        using var server = new ScriptedServer(Reply.Raw(Switching + Ok(1, 'a')).Then(awaitSecond).Then(Ok(3, 'b')));
        using var client = new Client { Blocking = blocking };

        var first = await client.RunAsync("--http2", "-d", "a=1", server.Url + "/first");
        var second = await client.RunAsync("--http2", server.Url + "/second");

        var hop = Assert.Single(first.Hops);
        Assert.Equal(("a", "b", 1), (first.Body, second.Body, server.Connections));
        Assert.Equal(("/first", 101, "HTTP/2"), (hop.Sent!.Target, Assert.Single(hop.Interim).Status, hop.Response!.Version));
        Assert.EndsWith("\r\n\r\na=1", server.Requests[0]);
        Assert.StartsWith("PRI * HTTP/2.0", frames);
        Assert.DoesNotContain("\u0001\u0005\0\0\0\u0001", frames); // HEADERS on stream 1
    }

    [Fact]
    public async Task The_frames_behind_a_101_are_kept_when_only_headers_were_asked_for()
    {
        const string LastHeaders = "\0\0\u0001\u0001\u0005\0\0\0\u0001\u0088";
        using var server = new ScriptedServer(Switching + LastHeaders, Reply.Stall);

        Assert.Equal("HEAD 200", (await Client.SendAsync("--http2", "-I", server.Url)).Chain);
    }

    /// <summary>HEADERS with status 200, and one byte of DATA that ends the stream.</summary>
    private static string Ok(int stream, char body) =>
        $"\0\0\u0001\u0001\u0004\0\0\0{(char)stream}\u0088" + $"\0\0\u0001\0\u0001\0\0\0{(char)stream}{body}";
}
