using System.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

public class MailTests
{
    [Theory]
    [InlineData("PLAIN LOGIN", "--sasl-authzid=boss", "boss\0alice\0hunter2")]
    [InlineData("PLAIN XOAUTH2", "--oauth2-bearer=token", "user=alice\u0001auth=Bearer token\u0001\u0001")]
    [InlineData("PLAIN EXTERNAL", "--login-options=AUTH=EXTERNAL", "alice")]
    public async Task The_SASL_response_is_sent_but_not_kept(string offered, string option, string response)
    {
        using var server = new DialogueServer("220 hi", $"250-me\r\n250 AUTH {offered}", "334 ", "235 in", "214 help");

        var sent = await Client.SendAsync([.. option.Split('=', 2), "-u", "alice:hunter2", $"smtp://{server.Address}/me"]);

        Assert.Equal("CONNECT 220, EHLO 250, LOGIN 235, HELP 214", sent.Chain);
        Assert.Equal(response, Encoding.UTF8.GetString(Convert.FromBase64String(server.Heard[2])));
        Assert.DoesNotContain(server.Heard[2], sent.Kept());
    }

    [Fact]
    public async Task A_mechanism_with_a_malformed_challenge_is_given_up_for_the_next()
    {
        using var server = new DialogueServer(
            "220 hi", "250-me\r\n250 AUTH PLAIN DIGEST-MD5", "334 bm9uc2Vuc2U=", "501 cancelled", "235 in", "214 help");

        var sent = await Client.SendAsync("--sasl-ir", "-u", "a:b", $"smtp://{server.Address}/me");

        Assert.Equal(ErrorCode.None, sent.Code);
        Assert.Equal(["EHLO me", "AUTH DIGEST-MD5", "*", "AUTH PLAIN AGEAYg==", "HELP"], server.Heard);
    }

    [Fact]
    public async Task NTLM_takes_two_rounds()
    {
        var challenge = Transfers.AuthLegTests.NtlmChallenge.Split(' ')[1];
        using var server = new DialogueServer(
            "220 hi", "250-me\r\n250 AUTH NTLM", "334 ", $"334 {challenge}", "235 in", "214 help");

        var sent = await Client.SendAsync("-u", @"DOM\a:b", $"smtp://{server.Address}/me");

        Assert.Equal(ErrorCode.None, sent.Code);
        Assert.Equal([1, 3], server.Heard.Skip(2).Take(2).Select(line => Convert.FromBase64String(line)[8]));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData(".", "..\r\n")]
    [InlineData("a\r\n.\r\nRSET\r\n", "a\r\n..\r\nRSET\r\n")]
    public async Task A_mail_cannot_end_itself(string mail, string expected)
    {
        string heard = null;
        using var server = new DialogueServer(async peer =>
        {
            await peer.FollowAsync("220 hi", "502 no", "250 old", "250 from", "250 to", "354 go");
            heard = await peer.HearUntilAsync(".");
            await peer.SayAsync("250 queued\r\n");
        });
        using var input = new MemoryStream(Encoding.ASCII.GetBytes(mail));
        using var client = new Client { Options = new() { StandardInput = () => input } };

        var sent = await client.RunAsync("-T", "-", "--mail-rcpt", "<b@test>", $"smtp://{server.Address}/me");

        Assert.Equal(("CONNECT 220, EHLO 250, MAIL 250, DATA 250", expected), (sent.Chain, heard));
        Assert.Equal(["EHLO me", "HELO me", "MAIL FROM:<>", "RCPT TO:<b@test>", "DATA"], server.Heard.Take(5));
    }

    [Theory]
    [InlineData("-d", "takes an upload")]
    [InlineData("-F", "no recipient")]
    public async Task The_timeline_says_why_a_body_was_not_mailed(string option, string reason)
    {
        using var server = new DialogueServer("220 hi", "250 me", "214 help");

        var sent = await Client.SendAsync(option, "text=hello", $"smtp://{server.Address}/me");

        Assert.Equal("CONNECT EHLO HELP", sent.Steps());
        Assert.Contains(reason, Assert.Single(sent.Hops[0].Notes).Text);
    }

    [Fact]
    public async Task IMAP_quotes_the_login_and_does_not_take_a_mails_text_for_a_reply()
    {
        using var server = new DialogueServer(
            "* OK", "* CAPABILITY IMAP4rev1\r\nA001 OK", "A002 OK", "A003 OK",
            "* 1 FETCH (BODY[] {9}\r\nA004 OK\r\n)\r\nA004 NO gone");

        var sent = await Client.SendAsync("-u", "a b:hun\"ter", "-X", "FETCH 1 BODY[]", $"imap://{server.Address}/My%20Box");

        Assert.Equal(("CONNECT CAPABILITY LOGIN SELECT FETCH", ErrorCode.QuoteFailed), (sent.Steps(), sent.Code));
        Assert.Equal(["A002 LOGIN \"a b\" \"hun\\\"ter\"", "A003 SELECT \"My Box\""], server.Heard.Skip(1).Take(2));
        Assert.DoesNotContain("hun", sent.Kept());
    }

    [Theory]
    [InlineData("imap://@/INBOX;UID=1", "* PREAUTH", "A001 OK", "A002 OK", "* 1 FETCH (BODY[] {100}\r\nshort")]
    [InlineData("pop3://@/1", "+OK", "-ERR", "+OK\r\nshort")]
    public async Task A_message_that_is_cut_short_is_not_complete(string url, string greeting, params string[] replies)
    {
        using var server = new DialogueServer(greeting, replies);

        var sent = await Client.SendAsync(url.Replace("@", server.Address));

        Assert.Equal((ErrorCode.PartialFile, "short\r\n"), (sent.Code, sent.Body));
    }

    [Fact]
    public async Task POP3_without_CAPA_signs_in_with_USER_and_expects_no_lines_after_DELE()
    {
        using var server = new DialogueServer("+OK", "-ERR", "+OK", "+OK", "+OK deleted", "+OK bye");

        var sent = await Client.SendAsync("-u", "a:hunter2", "-X", "DELE", $"pop3://{server.Address}/3");

        Assert.Equal((ErrorCode.None, "+OK deleted"), (sent.Code, sent.Result.Last.Response.Reason));
        Assert.Equal(["CAPA", "USER a", "PASS hunter2", "DELE 3", "QUIT"], server.Heard);
        Assert.DoesNotContain("hunter2", sent.Kept());
    }
}
