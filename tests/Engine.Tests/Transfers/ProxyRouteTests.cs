using Workbench.Engine.Connections.Proxies;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Transfers;

public class ProxyRouteTests
{
    [Fact]
    public async Task A_forwarding_proxy_gets_the_whole_url_its_own_headers_and_one_connection()
    {
        using var proxy = new ScriptedServer(Reply.Redirect(302, "http://b.test/"), Reply.Ok());

        await Client.SendAsync("http://a.test/x", "-L", "-x", proxy.Url, "-U", "u:a@b#", "--proxy-header", "P: 1");

        Assert.Matches(@"^GET http://a.test/x HTTP/1.1\r\nHost: a.test\r\nProxy-Authorization: Basic dTphQGIj\r\n(?s).*\nP: 1\r\n", proxy.Requests[0]);
        Assert.Equal((2, 1), (proxy.Requests.Count, proxy.Connections));
    }

    [Fact]
    public async Task Each_connect_leg_is_a_hop_and_the_origin_sees_nothing_of_the_proxy()
    {
        using var proxy = new ScriptedServer(
            Reply.Status(407, "who?", "Proxy-Authenticate: NTLM"),
            Reply.Status(407, "", $"Proxy-Authenticate: {AuthLegTests.NtlmChallenge}"),
            "HTTP/1.1 200 Open\r\n\r\n",
            Reply.Ok("inside"));

        var sent = await Client.SendAsync(
            "http://a.test/", "-p", "-x", proxy.Url, "-U", "u:p", "--proxy-anyauth", "--proxy-header", "Proxy-X: 1");

        Assert.Equal(("CONNECT 407, CONNECT 407, CONNECT 200, GET 200", "inside", 1), (sent.Chain, sent.Body, proxy.Connections));
        Assert.Equal((HopCause.ProxyAuth, "the proxy asked for NTLM"), (sent.Hops[1].Cause, sent.Hops[1].Reason));
        Assert.DoesNotContain("Proxy", proxy.Requests[^1]);
    }

    [Fact]
    public async Task A_refused_tunnel_is_an_error_with_no_origin_status()
    {
        using var proxy = new ScriptedServer(Reply.Status(403, "policy"));

        var sent = await Client.SendAsync("https://a.test/", "-x", proxy.Url);

        Assert.Equal((new TransferError(ErrorCode.ReceiveFailed, "CONNECT tunnel failed, response 403"), 0, ""),
            (sent.Result.Error, sent.Result.Status, sent.Body));
    }

    [Theory]
    [InlineData("http_proxy", true)]
    [InlineData("ALL_PROXY", true)]
    [InlineData("HTTP_PROXY", false)]
    [InlineData("https_proxy", false)]
    public async Task The_environment_names_the_proxy(string variable, bool isUsed)
    {
        using ScriptedServer origin = new(Reply.Ok("origin")), proxy = new(Reply.Ok("proxy"));
        using var client = new Client { Environment = { [variable] = proxy.Url } };

        Assert.Equal(isUsed ? "proxy" : "origin", (await client.RunAsync(origin.Url)).Body);
    }

    [Theory]
    [InlineData("*", "a.test", true)]
    [InlineData("b.test, .A.test", "www.a.test.", true)]
    [InlineData("a.test", "nota.test", false)]
    [InlineData("*.test", "a.test", false)]
    [InlineData("192.0.2.0/25", "192.0.2.127", true)]
    [InlineData("192.0.2.0/25", "192.0.2.128", false)]
    [InlineData("2.1", "192.0.2.1", false)]
    [InlineData("2001:db8::/32,::1", "2001:db8::7", true)]
    public void Noproxy_matches_domains_and_ranges(string list, string host, bool isCovered) =>
        Assert.Equal(isCovered, NoProxy.Covers(list, host));

    [Fact]
    public async Task Connect_to_changes_the_address_but_not_the_host_header()
    {
        using var server = new ScriptedServer(Reply.Ok());

        await Client.SendAsync("http://a.test/", "--connect-to", "b.test::127.0.0.1:1", "--connect-to",
            $"a.test:80:127.0.0.1:{server.Port}", "--haproxy-protocol");

        Assert.Matches(
            $"^PROXY TCP4 127.0.0.1 127.0.0.1 \\d+ {server.Port}\r\nGET / HTTP/1.1\r\nHost: a.test\r\n", server.Requests[0]);
    }
}
