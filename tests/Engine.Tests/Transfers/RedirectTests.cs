using CsCheck;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Transfers;

public class RedirectTests
{
    [Theory]
    [InlineData(301, "GET", false)]
    [InlineData(302, "GET", false)]
    [InlineData(303, "GET", false)]
    [InlineData(307, "POST", true)]
    [InlineData(308, "POST", true)]
    [InlineData(301, "POST", true, "--post301")]
    [InlineData(302, "POST", true, "--post302")]
    [InlineData(303, "POST", true, "--post303")]
    [InlineData(302, "POST", false, "-X", "POST")]
    [InlineData(302, "GET", false, "-X", "POST", "--follow")]
    public async Task The_status_decides_what_becomes_of_a_post(
        int status, string method, bool keepsBody, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Redirect(status, "/next"), Reply.Ok());

        var sent = await Client.SendAsync([server.Url, "-L", "-d", "x=1", .. options]);

        Assert.StartsWith($"{method} /next ", server.Requests[1]);
        Assert.Equal(keepsBody, server.Requests[1].EndsWith("x=1", StringComparison.Ordinal));
        Assert.Equal(keepsBody, sent.Hops[1].Changes.All(change => change.Kind != ChangeKind.Method));
    }

    [Fact]
    public async Task Hops_say_why_they_happened_and_keep_the_bodies_that_are_not_output()
    {
        using var server = new ScriptedServer(
            Reply.Status(302, "moved", "Location: /home", "Set-Cookie: sid=1"), Reply.Ok("home"));

        var sent = await Client.SendAsync(server.Url, "-L", "-d", "x", "-b", "");

        var next = sent.Hops[1];
        Assert.Equal((HopCause.Redirect, "redirect", true, "home"), (next.Cause, next.Reason, next.ReusedConnection, sent.Body));
        Assert.Equal(["POST became GET, body dropped", "cookie \"sid\" set"], next.Changes.Select(change => change.Text));
        Assert.Equal("moved"u8.ToArray(), sent.Hops[0].Capture.Body.ToArray());
        Assert.Contains("Cookie: sid=1\r\n", server.Requests[1]);
    }

    [Fact]
    public async Task Another_host_gets_neither_credentials_nor_cookies_and_the_hop_says_so()
    {
        using var other = new ScriptedServer(Reply.Ok());
        using var first = new ScriptedServer(Reply.Redirect(302, $"http://localhost:{other.Port}/", "Set-Cookie: s=1"));

        var sent = await Client.SendAsync(first.Url, "-L", "-u", "u:p", "-b", "", "-b", "given=1");

        Assert.DoesNotMatch("Authorization|Cookie", other.Requests[0]);
        Assert.Equal("redirect to another host", sent.Hops[1].Reason);
        Assert.Contains(new(ChangeKind.CredentialsDropped, "Authorization dropped"), sent.Hops[1].Changes);
    }

    [Fact]
    public async Task Credentials_reach_exactly_the_trusted_origins_on_any_chain()
    {
        var locations = new Queue<string>();
        Reply Answer(string _) => locations.TryDequeue(out var next) ? Reply.Redirect(307, next) : Reply.Ok();
        using ScriptedServer first = new(Answer), second = new(Answer);
        string[] origins = [first.Url, $"http://localhost:{first.Port}", second.Url];
        var secrets = Seeded.OneOf<string[]>(
            ["-u", "u:p"], ["--oauth2-bearer", "t"], ["-H", "Authorization: x"], ["-H", "Cookie: a=1"], ["-b", "a=1"],
                ["-u", "u:p", "--aws-sigv4", "aws:amz:r:s"]);

        foreach (var (chain, secret, trusts) in Gen.Select(Seeded.OneOf(origins).Array[1, 6], secrets, Gen.Bool).Cases(100))
        {
            locations = new(chain);
            var sent = await Client.SendAsync([first.Url, trusts ? "--location-trusted" : "-L", .. secret]);
            Assert.Equal(
                chain.Prepend(first.Url).Select(origin => trusts || origin == first.Url),
                sent.Hops.Select(hop => (hop.Sent.Header("Authorization") ?? hop.Sent.Header("Cookie")) is not null));
        }
    }

    [Theory]
    [InlineData("file:///etc/hostname", "--proto-redir", "all")]
    [InlineData("dict://127.0.0.1:1/")]
    [InlineData("/again", "--proto-redir", "=https")]
    public async Task A_scheme_that_is_not_allowed_is_refused(string location, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Redirect(302, location));

        var sent = await Client.SendAsync([server.Url, "-L", .. options]);

        Assert.Equal((ErrorCode.UnsupportedProtocol, "GET 302"), (sent.Code, sent.Chain));
    }

    [Theory]
    [InlineData("Content-Length: 9\r\n\r\ncut")]
    [InlineData("Transfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\n\r\n")]
    public async Task Nothing_of_a_redirects_body_matters(string rest)
    {
        using var server = new ScriptedServer(
            Reply.Raw($"HTTP/1.1 302 Go\r\nLocation: /b\r\n{rest}").ThenClose(), Reply.Ok("end"));

        Assert.Equal("end", (await Client.SendAsync(server.Url, "-L", "--raw")).Body);
    }

    [Fact]
    public async Task A_json_post_that_becomes_a_get_still_asks_for_json()
    {
        using var server = new ScriptedServer(Reply.Redirect(303, "/b"), Reply.Ok());

        var sent = await Client.SendAsync(server.Url, "-L", "--json", "{}");

        Assert.Equal(("POST 303, GET 200", "application/json"), (sent.Chain, sent.Result.Last.Sent.Header("Accept")));
    }

    [Fact]
    public async Task A_loop_ends_after_fifty_redirects()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/"));

        var sent = await Client.SendAsync(server.Url, "-L");

        Assert.Equal(new(ErrorCode.TooManyRedirects, "Maximum (50) redirects followed"), sent.Result.Last.Error);
        Assert.Equal((51, 1), (sent.Hops.Count, server.Connections));
    }

    [Fact]
    public async Task The_automatic_referer_holds_no_credentials_or_fragment()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/b"), Reply.Ok());

        await Client.SendAsync($"http://u:p@127.0.0.1:{server.Port}/a#f", "-L", "-e", ";auto");

        Assert.Contains($"Referer: {server.Url}/a\r\n", server.Requests[1]);
    }

    [Fact]
    public async Task A_location_can_be_followed_by_hand_later()
    {
        using var server = new ScriptedServer(Reply.Redirect(303, "/b"), Reply.Ok());
        var first = await Client.SendAsync(server.Url, "-d", "x");
        var step = RedirectPolicy.Follow(first.Result.Last);
        using var client = new Client { Options = new() { EarlierHops = first.Hops, Resumes = step } };

        var sent = await client.RunAsync(step.Request);

        Assert.Equal(("POST 303, GET 200", HopCause.Redirect), (sent.Chain, sent.Hops[1].Cause));
    }

    [Fact]
    public async Task The_gate_sees_each_follow_up_and_can_edit_or_stop_it()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/b"), Reply.Redirect(302, "/c"));
        using var client = new Client
        {
            Options = new()
            {
                Gate = (step, _) =>
                    Task.FromResult(step.Request.Url.EndsWith('b') ? step.Request with { Url = server.Url + "/edited" } : null),
            },
        };

        var sent = await client.RunAsync(server.Url, "-L");

        Assert.StartsWith("GET /edited ", server.Requests[^1]);
        Assert.Equal(
            (true, ErrorCode.None, ChangeKind.Edited), (sent.Result.Stopped, sent.Code, sent.Hops[1].Changes.Single().Kind));
    }
}
