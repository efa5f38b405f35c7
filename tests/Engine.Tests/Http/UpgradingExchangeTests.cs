using System.Text;

namespace Workbench.Engine.Tests.Http;

public class UpgradingExchangeTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_101_the_response_comes_as_stream_1_and_the_request_is_not_sent_again(bool blocking)
    {
        // SETTINGS, then HEADERS with status 200 and DATA that ends the stream.
        const string Frames = "\0\0\0\u0004\0\0\0\0\0" + "\0\0\u0001\u0001\u0004\0\0\0\u0001\u0088" + "\0\0\u0002\0\u0001\0\0\0\u0001ok";
        var afterwards = new TaskCompletionSource<byte[]>();
        var switching = Reply.Raw("HTTP/1.1 101 Switching Protocols\r\nUpgrade: h2c\r\n\r\n" + Frames);
        using var server = new ScriptedServer(switching.Then(new(async (stream, token) =>
        {
            using var rest = new MemoryStream();
            await stream.CopyToAsync(rest, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            afterwards.SetResult(rest.ToArray());
        }, Closes: true)));

        Sent sent;
        using (var client = new Client { Blocking = blocking })
        {
            sent = await client.RunAsync("--http2", "-d", "a=1", server.Url + "/path");
        }

        var hop = Assert.Single(sent.Hops);
        Assert.Equal(("ok", "HTTP/2", 101), (sent.Body, hop.Response!.Version, Assert.Single(hop.Interim).Status));
        Assert.Equal(("/path", "HTTP/1.1"), (hop.Sent!.Target, hop.Sent.Version));
        Assert.EndsWith("\r\n\r\na=1", Assert.Single(server.Requests));
        var frames = Encoding.Latin1.GetString(await afterwards.Task);
        Assert.StartsWith("PRI * HTTP/2.0", frames);
        Assert.DoesNotContain("127.0.0.1", frames);
    }
}
