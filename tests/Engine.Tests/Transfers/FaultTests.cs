using System.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Transfers;

public class FaultTests
{
    public static TheoryData<string, bool> Stalls => new MatrixTheoryData(
        ["", "HTTP/1.1 2", "HTTP/1.1 200 OK\r\nA:", "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nab",
            "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n"]);

    [Theory]
    [MemberData(nameof(Stalls))]
    public async Task A_stall_in_any_phase_ends_at_the_time_limit(string start, bool blocking)
    {
        using var server = new ScriptedServer(Reply.Raw(start).Then(Reply.Stall));
        using var client = new Client { Blocking = blocking };

        var sent = await client.RunAsync(server.Url, "-m", "0.2");

        Assert.Equal(ErrorCode.TimedOut, sent.Result.Last.Error.Code);
    }

    [Theory]
    [MemberData(nameof(Stalls))]
    public async Task A_transfer_can_be_cancelled_in_any_phase(string start, bool blocking)
    {
        using var cancel = new CancellationTokenSource();
        using var server = new ScriptedServer(Reply.Raw(start).Then(new((_, _) => cancel.CancelAsync())).Then(Reply.Stall));
        using var client = new Client { Blocking = blocking };

        var sent = await client.RunAsync(Client.Parse(server.Url), cancel.Token);

        Assert.Equal((ErrorCode.Cancelled, true), (sent.Code, sent.Result.Last.IsFinished));
    }

    [Theory]
    [InlineData("https", "--connect-timeout", "0.2")]
    [InlineData("http", "-y", "1")]
    public async Task A_silent_server_trips_the_connect_and_speed_limits(string scheme, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Stall);

        Assert.Equal(ErrorCode.TimedOut, (await Client.SendAsync([$"{scheme}://127.0.0.1:{server.Port}", .. options])).Code);
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\n", "A: b\r\n", 56)]
    [InlineData("HTTP/1.1 200 OK\r\nA: ", "b", 27)]
    [InlineData("", "HTTP/1.1 102 Wait\r\n\r\n", 56)]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1;", "x", 56)]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n", "A: b\r\n", 56)]
    [InlineData("HTTP/1.1 200 OK\r\n\r\n", "body", 63)]
    public async Task An_endless_response_meets_a_limit(string start, string repeated, int code)
    {
        using var server = new ScriptedServer(Reply.Raw(start).Then(Endless(repeated)));

        Assert.Equal(code, (int)(await Client.SendAsync(server.Url, "--max-filesize", "1M")).Code);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70_000)]
    public async Task A_fast_download_that_stalls_hands_over_all_that_came(int tail)
    {
        var size = 4_000_000 + tail;
        using var cancel = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var server = new ScriptedServer($"HTTP/1.1 200 OK\r\nContent-Length: 99000000\r\n\r\n{new string('a', size)}");
        using var session = new TransferSession { Blocking = true, GetVariable = _ => null };

        var result = await session.RunAsync(Client.Parse(server.Url), new() { Observer = new StopAt(size, cancel) }, cancel.Token);

        Assert.Equal(size, result.Last.BodyBytesReceived);
    }

    [Fact]
    public async Task A_redirect_with_an_endless_body_is_still_followed()
    {
        using var server = new ScriptedServer(Reply.Raw("HTTP/1.1 302 Go\r\nLocation: /b\r\n\r\n").Then(Reply.Stall), Reply.Ok());

        Assert.Equal("GET 302, GET 200", (await Client.SendAsync(server.Url, "-L")).Chain);
    }

    [Fact]
    public async Task A_kept_connection_that_dies_under_the_request_is_replaced()
    {
        using var server = new ScriptedServer(Reply.Ok(), Reply.Raw("").ThenClose(), Reply.Ok("second"));
        using var client = new Client();
        await client.RunAsync(server.Url);

        var sent = await client.RunAsync(server.Url);

        Assert.Equal(("second", HopCause.Resend, 2), (sent.Body, sent.Result.Last.Cause, server.Connections));
    }

    [Fact]
    public async Task A_pipe_that_was_sent_once_cannot_follow_a_redirect()
    {
        using var server = new ScriptedServer(Reply.Redirect(307, "/b"));
        using var client = new Client { Options = new() { StandardInput = () => new MemoryStream([1]) } };

        var sent = await client.RunAsync(server.Url, "-L", "-T", "-", "-H", "Expect:");

        Assert.Equal((ErrorCode.RewindFailed, 1), (sent.Code, server.Requests.Count));
    }

    [Theory]
    [InlineData("http://u:secret@a b/", 3)]
    [InlineData("smb://a.test/", 1)]
    [InlineData("file:///no/such/file", 37)]
    public async Task A_failure_before_any_connection_is_still_a_hop(string url, int code)
    {
        var hop = Assert.Single((await Client.SendAsync(url)).Hops);

        Assert.Equal((code, true), ((int)hop.Error.Code, hop.IsFinished));
        Assert.DoesNotContain("secret", hop.Url);
    }

    private static Reply Endless(string text) => new(async (stream, token) =>
    {
        var block = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(text, 1000)));
        while (true)
        {
            await stream.WriteAsync(block, token);
        }
    });

    private sealed class StopAt(long bytes, CancellationTokenSource cancel) : TransferObserver
    {
        public override void OnHopChanged(Hop hop)
        {
            if (hop.BodyBytesReceived == bytes)
            {
                cancel.Cancel();
            }
        }
    }

    private sealed class MatrixTheoryData : TheoryData<string, bool>
    {
        public MatrixTheoryData(string[] starts)
        {
            foreach (var start in starts)
            {
                Add(start, false);
                Add(start, true);
            }
        }
    }
}
