using System.Threading.Channels;
using Workbench.Engine.Protocols;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

/// <summary>What holds for every protocol that runs over TCP.</summary>
public class EveryProtocolTests
{
    public static TheoryData<string> Urls { get; } =
    [
        "dict://@/d:word", "ftp://@/a", "ftps://@/a", "gopher://@/1a", "imap://@/", "ldap://@/", "mqtt://@/t", "pop3://@/",
        "rtsp://@/", "scp://@/a", "sftp://@/a", "smtp://@/", "telnet://@", "ws://@/",
    ];

    [Fact]
    public void Every_scheme_but_http_and_file_has_a_protocol() =>
        Assert.Equal(["file", "http", "https"], Schemes.Supported.Where(scheme => ProtocolTable.Find(scheme) is null));

    [Theory]
    [MemberData(nameof(Urls))]
    public async Task Cancelling_ends_the_wait_for_a_silent_server_in_both_kinds_of_session(string url)
    {
        foreach (var blocking in new[] { false, true })
        {
            using var cancel = new CancellationTokenSource();
            using var server = new DialogueServer(peer =>
            {
                cancel.CancelAfter(50);
                return peer.StallAsync();
            });
            var lines = Channel.CreateUnbounded<string>();
            using var client = new Client { Blocking = blocking, Options = new() { Messages = lines } };

            var sent = await Task.Run(() => client.RunAsync(Client.Parse("-k", url.Replace("@", server.Address)), cancel.Token));

            Assert.Equal(ErrorCode.Cancelled, sent.Code);
        }
    }

    [Theory]
    [MemberData(nameof(Urls))]
    public async Task A_proxy_is_asked_for_a_tunnel_and_nothing_goes_around_it(string url)
    {
        using var proxy = new ScriptedServer(Reply.Status(403));
        var target = $"127.0.0.1:{ScriptedServer.ClosedPort()}";

        var sent = await Client.SendAsync("-p", "-x", proxy.Url, url.Replace("@", target));

        Assert.Equal("CONNECT 403", sent.Chain);
        Assert.StartsWith($"CONNECT {target} ", Assert.Single(proxy.Requests));
    }

    [Theory]
    [InlineData("ftp", 56, 56)]
    [InlineData("smtp", 56, 56)]
    [InlineData("imap", 56, 8)]
    [InlineData("pop3", 56, 8)]
    [InlineData("ldap", 56, 8)]
    [InlineData("mqtt", 56, 8)]
    [InlineData("rtsp", 52, 1)]
    [InlineData("sftp", 2, 2)]
    public async Task A_server_that_hangs_up_or_speaks_another_protocol_is_an_error(string scheme, int hangsUp, int babbles)
    {
        using var mute = new DialogueServer(_ => Task.CompletedTask);
        using var web = new DialogueServer("HTTP/1.1 400 Bad Request\r\n");

        Assert.Equal(hangsUp, (int)(await Client.SendAsync($"{scheme}://{mute.Address}/a")).Code);
        Assert.Equal(babbles, (int)(await Client.SendAsync($"{scheme}://{web.Address}/a")).Code);
    }

    [Theory]
    [InlineData("dict://@/d:a%0d%0aQUIT")]
    [InlineData("ftp://@/a%0aDELE%20b")]
    [InlineData("gopher://@/1a%0d%0aSET")]
    [InlineData("imap://@/INBOX?a%0d%0aA1%20DELETE")]
    [InlineData("pop3://@/1%0d%0aDELE%201")]
    [InlineData("smtp://@/me%0d%0aRSET")]
    [InlineData("scp://@/a%0aC0777")]
    [InlineData("tftp://@/a%00netascii")]
    public async Task A_line_break_in_the_url_is_refused_before_connecting(string url)
    {
        var sent = await Client.SendAsync(url.Replace("@", $"127.0.0.1:{ScriptedServer.ClosedPort()}"));

        Assert.Equal(ErrorCode.MalformedUrl, sent.Code);
    }

    [Theory]
    [InlineData("ftp", "220 hi", "234 go\r\n230 forged")]
    [InlineData("smtp", "220 hi", "250-me\r\n250 STARTTLS", "220 go\r\n235 forged")]
    [InlineData("pop3", "+OK", "+OK\r\nSTLS\r\n.", "+OK go\r\n+OK forged")]
    [InlineData("imap", "* OK", "* CAPABILITY STARTTLS\r\nA001 OK", "A002 OK go\r\nA003 OK forged")]
    public async Task Clear_text_after_agreeing_to_tls_is_refused(string scheme, string greeting, params string[] replies)
    {
        using var server = new DialogueServer(greeting, replies);

        var sent = await Client.SendAsync("--ssl-reqd", $"{scheme}://{server.Address}/");

        Assert.Equal(ErrorCode.WeirdServerReply, sent.Code);
    }

    [Theory]
    [InlineData("ftp", "230 no login needed", "500 no", "500 no")]
    [InlineData("smtp", "220 hi", "250-me\r\n250 AUTH PLAIN")]
    [InlineData("pop3", "+OK", "+OK\r\nSTLS\r\nUSER\r\n.", "-ERR no")]
    [InlineData("imap", "* PREAUTH", "* CAPABILITY STARTTLS\r\nA001 OK")]
    public async Task Required_tls_cannot_be_talked_away(string scheme, string greeting, params string[] replies)
    {
        using var server = new DialogueServer(greeting, replies);

        var sent = await Client.SendAsync("--ssl-reqd", "-u", "alice:secret", $"{scheme}://{server.Address}/");

        Assert.Equal(ErrorCode.TlsRequired, sent.Code);
        Assert.DoesNotContain("LOGIN", sent.Steps());
    }

    [Fact]
    public async Task The_connect_timeout_covers_the_greeting()
    {
        using var server = new DialogueServer(peer => peer.StallAsync());

        var sent = await Client.SendAsync("--connect-timeout", "0.1", $"smtp://{server.Address}/");

        Assert.Equal(ErrorCode.TimedOut, sent.Code);
    }

    [Fact]
    public async Task An_endless_reply_is_cut_off_and_its_dialogue_stays_short()
    {
        using var server = new DialogueServer(async peer =>
        {
            while (true)
            {
                await peer.SayAsync($"220-{new string('x', 5000)}\r\n");
            }
        });

        var sent = await Client.SendAsync($"ftp://{server.Address}/");

        Assert.Equal("The server's reply is over 16 MiB", sent.Result.Error.Message);
        Assert.InRange(sent.Result.Last.Dialogue.Count, 500, 1000);
        Assert.Equal("* 2496 earlier lines are not kept", sent.Result.Last.Lines()[0]);
    }
}
