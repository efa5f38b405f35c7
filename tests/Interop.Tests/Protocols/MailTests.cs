using Workbench.Interop.Tests.Protocols.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class MailTests(Dovecot server) : IClassFixture<Dovecot>
{
    private const string Alice = "-u alice:secret ";
    private const string Plain = Alice + "--login-options AUTH=PLAIN ";
    private const string Boundaries = "-{20,}[0-9A-Za-z]+";

    [SkippableTheory]
    [InlineData(0, "{imap}/", "* LIST (\\HasNoChildren) \".\" INBOX")]
    [InlineData(0, "{ca} --ssl-reqd {imap}/INBOX;UID=1", Dovecot.Message)]
    [InlineData(0, "{ca} {imaps}/INBOX/;MAILINDEX=1/;SECTION=TEXT/;PARTIAL=0.4", "line>")]
    [InlineData(0, "{imap}/INBOX?SUBJECT%20one", "* SEARCH 1")]
    [InlineData(0, "-X 'STATUS INBOX (MESSAGES)' {imap}", "(MESSAGES 1)")]
    [InlineData(21, "-X NOSUCH {imap}", "NOSUCH")]
    [InlineData(25, "-T up.txt {imap}/missing", "APPEND missing")]
    [InlineData(67, "{imap}/missing;UID=1", "SELECT missing")]
    [InlineData(67, "-u alice:wrong {imap}/", "AUTHENTICATE PLAIN")]
    [InlineData(78, "{imap}/INBOX;UID=9", "UID FETCH 9")]
    [InlineData(78, "{imap}/INBOX;UIDVALIDITY=1;UID=1", "SELECT")]
    [InlineData(0, "{pop3}/", "LIST")]
    [InlineData(0, "{ca} --ssl-reqd --sasl-ir {pop3}/1", Dovecot.Message)]
    [InlineData(0, "{ca} -X 'TOP 1 0' {pop3s}", "Subject: one")]
    [InlineData(0, "-l {pop3}/1", "LIST 1")]
    [InlineData(0, "-u empty:secret {pop3}/", "\r\n> CAPA")]
    [InlineData(8, "{pop3}/9", "RETR 9")]
    [InlineData(67, "-u alice:wrong {pop3}/1", "AUTH PLAIN")]
    [InlineData(0, "-X NOOP {smtp}/here", "250")]
    [InlineData(0, "--mail-rcpt bob --mail-rcpt é@é.test {relay}/here", "VRFY bob")]
    [InlineData(8, "--mail-rcpt nobody@example.test {relay}/here", "VRFY")]
    [InlineData(55, "-T up.txt --mail-from a@example.test --mail-rcpt nobody@example.test {smtp}/here", "RCPT")]
    [InlineData(60, "--ssl-reqd {smtp}/here", "STARTTLS")]
    [InlineData(64, "--ssl-reqd {relay}/here", "EHLO here")]
    [InlineData(67, "-u alice:wrong {smtp}/here", "AUTH PLAIN")]
    public async Task Output_exit_code_and_commands_are_curls(int exitCode, string command, string expected)
    {
        var comparison = await server.CompareAsync(Plain + command) with { ComparesCommands = true };

        Assert.Contains(expected, await comparison.AgreeAsync(exitCode));
    }

    [SkippableTheory]
    [InlineData(Alice + "{imap}/INBOX;UID=1")]
    [InlineData("imap://alice;AUTH=LOGIN:secret@127.0.0.1:{imapport}/INBOX;UID=1")]
    [InlineData(Alice + "--login-options AUTH=CRAM-MD5 {pop3}/1")]
    [InlineData(Alice + "--login-options AUTH=+APOP {pop3}/1")]
    public async Task Other_ways_to_sign_in_work_as_in_curl(string command) =>
        Assert.Equal(Dovecot.Message, await server.AgreeAsync(0, command));

    [SkippableTheory]
    [InlineData("DIGEST-MD5")]
    [InlineData("SCRAM-SHA-256")]
    [InlineData("+LOGIN")]
    public async Task Ways_that_the_installed_curl_lacks_sign_in_too(string mechanism)
    {
        var outcome = await server.RunAsync($"{Alice} --login-options AUTH={mechanism} {{imap}}/INBOX;UID=1");

        Assert.Equal(("", Dovecot.Message), (outcome.Error, outcome.Output));
    }

    [SkippableTheory]
    [InlineData("-T up.txt {smtp}", "..dot\r\nlast line\r\n")]
    [InlineData("-T - {ca} {smtps} --mail-rcpt nobody@example.test --mail-rcpt c@example.test --mail-rcpt-allowfails",
        "to {me}, c\n")]
    [InlineData("{ca} --ssl-reqd {smtp} -H 'Subject: parts' -F '=(;type=multipart/alternative' -F =plain -F '=b;type=text/html' "
        + "-F '=)' -F '=@up.txt;encoder=base64'", "filename=\"up.txt\"")]
    public async Task SMTP_delivers_the_mail_that_curl_does(string command, string expected)
    {
        const string Envelope = "--mail-from a@example.test --mail-rcpt {me}@example.test ";
        var comparison = await server.CompareAsync(Plain + Envelope + command) with
        {
            Effect = (_, me) => server.Delivered[me],
            Varying = Boundaries,
        };

        Assert.Contains(expected, await comparison.AgreeAsync(0));
    }

    [SkippableTheory]
    [InlineData("-T up.txt {imap}/INBOX", "last line")]
    [InlineData("-F =text -H 'Subject: parts' {imap}/INBOX", "Subject: parts")]
    public async Task IMAP_appends_the_mail_that_curl_does(string command, string expected)
    {
        var comparison = await server.CompareAsync("-u {me}:secret " + command) with
        {
            Effect = (_, me) => server.Mailbox(me),
            Varying = Boundaries,
        };

        Assert.Contains(expected, await comparison.AgreeAsync(0));
    }

    [SkippableFact]
    public async Task POP3_carries_out_a_deletion()
    {
        var comparison = await server.CompareAsync("-u {me}:secret -I -X DELE {pop3}/1") with
        {
            Before = (_, me) => server.Deliver(me),
            Effect = (_, me) => $"[{server.Mailbox(me)}]",
        };

        Assert.Equal("[]", await comparison.AgreeAsync(0));
    }
}
