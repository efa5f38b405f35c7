using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Workbench.Engine.Http.Http2;
using Workbench.Engine.Requests;
using Workbench.Engine.Tests.Connections;
using Workbench.Engine.Transfers;
using HttpProtocols = Microsoft.AspNetCore.Server.Kestrel.Core.HttpProtocols;

namespace Workbench.Engine.Tests.Http.Http2;

public sealed class Http2ConnectionTests
{
    private static readonly Url Plain = UrlParser.Parse("http://localhost/");
    private static readonly RequestHead Get = new("GET", "/", "HTTP/2", [new("Host", "localhost")]);

    [Fact]
    public async Task Interim_heads_header_order_and_trailers_are_as_on_the_wire()
    {
        using var pair = new SocketPair();
        using var connection = new Http2Connection(pair.Ours);

        using var response = await ExchangeAsync(pair, connection,
        [
            .. Frame.Head(false, ":status=103", "link=</a>"), .. Frame.Head(false, ":status=200", "b=1", "etag=x", "b=2"),
            .. Frame.Body(false, "hi"), .. Frame.Head(true, "sum=9"),
        ]);

        Assert.Equal("hi", await ReadAsync(response));
        Assert.Equal([new("HTTP/2", 103, "", [new("link", "</a>")])], response.Interim);
        Assert.Equal(new("HTTP/2", 200, "", [new("b", "1"), new("etag", "x"), new("b", "2")]), response.Head);
        Assert.Equal([new("sum", "9")], response.Trailers);
    }

    [Theory]
    [InlineData("closed", 52, "Empty reply from server")]
    [InlineData("cut", 18, "HTTP/2 stream 1 was not closed cleanly before end of the underlying stream")]
    [InlineData("reset", 92, "HTTP/2 stream 1 was not closed cleanly: INTERNAL_ERROR (err 2)")]
    [InlineData("short", 92, "HTTP/2 stream 1 was not closed cleanly: PROTOCOL_ERROR (err 1)")]
    [InlineData("long", 92, "HTTP/2 stream 1 was not closed cleanly: PROTOCOL_ERROR (err 1)")]
    [InlineData("bad block", 16, "Error in the HTTP2 framing layer: no table entry 0")]
    [InlineData("line break", 16, "Error in the HTTP2 framing layer: a line break or NUL in a header")]
    public async Task A_faulty_server_gives_an_exit_code(string fault, int code, string message)
    {
        using var pair = new SocketPair();
        using var connection = new Http2Connection(pair.Ours);
        var head = Frame.Head(false, ":status=200", "content-length=3");
        byte[] frames = fault switch
        {
            "closed" => [],
            "cut" => [.. head, .. Frame.Body(false, "a")],
            "reset" => [.. head, .. Frame.Of(Frame.Reset, 0, 1, 0, 0, 0, 2)],
            "short" => [.. head, .. Frame.Body(true, "a")],
            "long" => [.. head, .. Frame.Body(true, "abcd")],
            "bad block" => Frame.Of(Frame.Headers, 5, 1, 0x80),
            _ => Frame.Head(true, ":status=200", "a=b\r\nc: d"),
        };

        var error =
            await OpenHop.FailureOf(async () => await ReadAsync(await ExchangeAsync(pair, connection, frames, closes: true)));

        Assert.Equal(new((ErrorCode)code, message), error);
    }

    [Theory]
    [InlineData(Frame.Reset)]
    [InlineData(Frame.GoAway)]
    public async Task A_request_that_was_not_taken_is_left_to_the_caller_to_repeat(byte type)
    {
        using var pair = new SocketPair();
        using var connection = new Http2Connection(pair.Ours);
        var frame = type == Frame.Reset ? Frame.Of(type, 0, 1, 0, 0, 0, 7) : Frame.Of(type, 0, 0, new byte[8]);

        var error = await OpenHop.FailureOf(() => ExchangeAsync(pair, connection, frame));

        Assert.Equal((ErrorCode.SendFailed, false), (error.Code, connection.IsUsable));
    }

    [Fact]
    public async Task A_demand_for_HTTP_1_1_is_passed_on()
    {
        using var pair = new SocketPair();
        using var connection = new Http2Connection(pair.Ours);

        await OpenHop.FailureOf(() => ExchangeAsync(pair, connection, Frame.Of(Frame.Reset, 0, 1, 0, 0, 0, 13)));

        Assert.True(connection.RequiresHttp11);
    }

    [Fact]
    public async Task The_hop_shows_what_was_really_sent_and_counts_the_upload()
    {
        await using var server = await KestrelServer.StartAsync(
            async http =>
            {
                var body = new MemoryStream();
                await http.Request.Body.CopyToAsync(body);
                await http.Response.WriteAsync($"{body.Length}");
            },
            https: true);
        var hop = new OpenHop();
        using var connection =
            new Http2Connection(await hop.SecureAsync(server.Port, new() { Insecure = true }, "localhost", "h2"));
        var head = new RequestHead("PUT", "/a/../%7e?x", "HTTP/2",
            [new("Host", "other.test"), new("X-A", "é"), new("Connection", "close"), new("Content-Length", "3000000")]);

        using var response =
            await connection.SendAsync(hop.Context, UrlParser.Parse(server.Url), head, new MemoryStream(new byte[3_000_000]));

        Assert.Equal("3000000", await ReadAsync(response));
        Assert.Equal(
            head with { Headers = [new("Host", "other.test"), new("x-a", "é"), new("content-length", "3000000")] },
            hop.Hop.Sent);
        Assert.Equal(3_000_000, hop.Hop.BodyBytesSent);
    }

    [Fact]
    public async Task Requests_share_the_connection_and_each_gets_its_own_head()
    {
        const int Count = 20;
        var (arrived, allArrived) = (0, new TaskCompletionSource());
        await using var server = await KestrelServer.StartAsync(
            async http =>
            {
                _ = Interlocked.Increment(ref arrived) == Count && allArrived.TrySetResult();
                await allArrived.Task;
                http.Response.Headers["x-path"] = http.Request.Path.Value;
                await http.Response.WriteAsync(http.Request.Path);
            },
            protocols: HttpProtocols.Http2);
        using var connection = new Http2Connection(await new OpenHop().DialAsync("127.0.0.1", server.Port));

        await Task.WhenAll(Enumerable.Range(0, Count).Select(number => Task.Run(async () =>
        {
            var hop = new OpenHop();
            using var response = await connection.SendAsync(hop.Context, Plain, Get with { Target = $"/{number}" }, null);
            Assert.All(
                [hop.Hop.Sent.Target, response.Head.Header("x-path"), await ReadAsync(response)],
                path => Assert.Equal($"/{number}", path));
        })));
    }

    [Fact]
    public async Task Cancelling_one_request_leaves_the_connection_usable()
    {
        using var stop = new CancellationTokenSource();
        await using var server = await KestrelServer.StartAsync(
            http => http.Request.Path == "/stall"
                ? Task.Delay(Timeout.Infinite, http.RequestAborted)
                : http.Response.WriteAsync("ok"),
            protocols: HttpProtocols.Http2);
        var stalled = new OpenHop(token: stop.Token);
        using var connection = new Http2Connection(await stalled.DialAsync("127.0.0.1", server.Port));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => connection.SendAsync(stalled.Context, Plain, Get with { Target = "/stall" }, null, _ => stop.Cancel()));

        using var response = await connection.SendAsync(new OpenHop().Context, Plain, Get, null);
        Assert.Equal("ok", await ReadAsync(response));
    }

    private static Task<string> ReadAsync(Http2Response response) => new StreamReader(response.Body).ReadToEndAsync();

    private static Task<Http2Response> ExchangeAsync(
        SocketPair pair, Http2Connection connection, byte[] frames, bool closes = false) =>
        connection.SendAsync(new OpenHop().Context, Plain, Get, null, _ =>
        {
            pair.Theirs.Write([.. Frame.Of(Frame.Settings, 0, 0), .. frames]);
            if (closes)
            {
                pair.Theirs.Socket.Shutdown(SocketShutdown.Send);
            }
        });
}
