using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

public class FtpTests
{
    private static readonly string[] Login = ["331 password?", "230 welcome", "257 \"/home/\"\"a\"\"\" is current"];

    [Fact]
    public async Task Each_stage_is_a_step_and_the_password_is_sent_but_not_kept()
    {
        using var data = new DialogueServer("text");
        using var server = Server("250 ok", Passive(data), "200 ok", "213 6", "150 here\r\n226 done", "221 bye");

        var sent = await Client.SendAsync($"ftp://alice:hunter2@{server.Address}/dir/a.txt");

        Assert.Equal("CONNECT 220, LOGIN 230, CWD 250, PASSIVE 229, RETR 226", sent.Chain);
        Assert.Equal(("text\r\n", 226, "/home/\"a\""), (sent.Body, sent.Result.Status, sent.Result.EntryPath));
        Assert.Equal(["> USER alice", "< 331 password?", "> PASS ********"], sent.Hops[1].Lines()[..3]);
        Assert.Contains("PASS hunter2", server.Heard);
        Assert.DoesNotContain("hunter2", sent.Kept());
    }

    [Theory]
    [InlineData("213 100", "150 here\r\n226 done")]
    [InlineData("500 no size", "150 here\r\n426 aborted")]
    public async Task A_download_that_is_cut_short_is_not_complete(string size, string outcome)
    {
        using var data = new DialogueServer("text");
        using var server = Server(Passive(data), "200 ok", size, outcome);

        Assert.Equal(ErrorCode.PartialFile, (await Client.SendAsync($"ftp://{server.Address}/a")).Code);
    }

    [Fact]
    public async Task A_dead_EPSV_port_falls_back_to_PASV_whose_address_is_ignored()
    {
        using var data = new DialogueServer("text");
        using var server = Server(
            $"229 (|||{ScriptedServer.ClosedPort()}|)", $"227 (127,0,0,2,{data.Port / 256},{data.Port % 256})",
            "200 ok", "150 here\r\n226 done");

        var sent = await Client.SendAsync($"ftp://{server.Address}/");

        Assert.Equal((ErrorCode.None, "text\n"), (sent.Code, sent.Body));
    }

    [Theory]
    [InlineData(13, "229 (|||99999|)")]
    [InlineData(13, "500 no", "500 no")]
    [InlineData(14, "500 no", "227 (127,0,0,1,300,1)")]
    [InlineData(28, "421 idle too long")]
    public async Task A_bad_passive_reply_has_curls_exit_code(int code, params string[] replies)
    {
        using var server = Server(replies);

        Assert.Equal(code, (int)(await Client.SendAsync($"ftp://{server.Address}/a")).Code);
    }

    [Theory]
    [InlineData(30, "500 no", "500 no")]
    [InlineData(10, "200 ok", "200 ok", "150 here\r\n425 cannot connect")]
    public async Task Active_mode_fails_when_the_server_will_not_or_cannot_connect_back(int code, params string[] replies)
    {
        using var server = Server(replies);

        Assert.Equal(code, (int)(await Client.SendAsync("-P", "-", $"ftp://{server.Address}/")).Code);
    }

    [Fact]
    public async Task The_alternative_command_and_the_account_complete_a_login()
    {
        using var server = new DialogueServer(
            "220-two\r\n200 lines\r\n220 hi", "530 no", "331 go", "332 account?", "230 in", "500 no");

        var sent = await Client.SendAsync(
            "-I", "-u", "a:b", "--ftp-alternative-to-user", "SITE AUTH", "--ftp-account", "billing", $"ftp://{server.Address}/");

        Assert.Equal(ErrorCode.None, sent.Code);
        Assert.Equal(["USER a", "SITE AUTH", "PASS b", "ACCT billing", "PWD"], server.Heard);
        Assert.DoesNotContain("billing", sent.Kept());
    }

    [Fact]
    public async Task A_line_break_in_the_password_is_not_sent()
    {
        using var server = Server();

        var sent = await Client.SendAsync($"ftp://a:hunter2%0d%0aDELE%20x@{server.Address}/");

        Assert.Equal(ErrorCode.MalformedUrl, sent.Code);
        Assert.DoesNotContain("hunter2", string.Concat(server.Heard) + sent.Result.Error.Message);
    }

    [Fact]
    public async Task A_transient_refusal_is_retried()
    {
        var connections = 0;
        using var server = new DialogueServer(peer => peer.FollowAsync("220 hi", connections++ == 0 ? ["430 busy"] : Login));
        using var client = new Client();
        var retry = new RetryOptions { Enabled = true, DelaySeconds = 0.01 };

        var sent = await client.RunAsync(new Request { Url = $"ftp://{server.Address}/", HeadOnly = true, Retry = retry });

        Assert.Equal("CONNECT 220, LOGIN 430, CONNECT 220, LOGIN 230", sent.Chain);
        Assert.Equal(HopCause.Retry, sent.Hops[2].Cause);
    }

    [Fact]
    public async Task The_data_connection_gets_a_tunnel_of_its_own()
    {
        using var proxy = new DialogueServer(async peer =>
        {
            var isData = (await peer.HearUntilAsync("")).StartsWith("CONNECT files.test:2121 ", StringComparison.Ordinal);
            await peer.SayAsync("HTTP/1.1 200 Open\r\n\r\n");
            await (isData
                ? peer.SayAsync("list\r\n")
                : peer.FollowAsync("220 hi", [.. Login, "229 (|||2121|)", "200 ok", "150 a\r\n226 b"]));
        });

        var sent = await Client.SendAsync("-p", "-x", proxy.Address, "ftp://files.test/");

        Assert.Equal("CONNECT 200, CONNECT 220, LOGIN 230, PASSIVE 229, CONNECT 200, LIST 226", sent.Chain);
        Assert.Equal("list\n", sent.Body);
    }

    private static DialogueServer Server(params string[] replies) => new("220 hi", [.. Login, .. replies]);

    private static string Passive(DialogueServer data) => $"229 Entering Extended Passive Mode (|||{data.Port}|)";
}
