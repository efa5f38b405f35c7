using System.Net.Security;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols;

/// <summary>What no Debian server here offers, such as Gopher, TELNET and RTSP, against scripted servers.</summary>
public sealed class ScriptedProtocolTests
{
    [SkippableTheory]
    [InlineData("gopher", "/", "[]")]
    [InlineData("gopher", "/7/find%09two%20words?more", "[/find\ttwo words?more]")]
    [InlineData("gophers", "/0/file", "[/file]")]
    public async Task Gopher_sends_curls_selector_and_prints_the_reply(string scheme, string path, string expected)
    {
        using var folder = new TempFolder();
        using var server = new DialogueServer(async peer =>
        {
            var tls = new SslStream(peer.Stream);
            if (scheme == "gophers")
            {
                await tls.AuthenticateAsServerAsync(TestCertificates.Server);
                peer.Stream = tls;
            }

            await peer.SayAsync($"[{await peer.HearLineAsync()}]\r\n.\r\n");
            await (tls.IsAuthenticated ? tls.ShutdownAsync() : Task.CompletedTask);
        });
        var comparison = new CurlComparison($"--cacert {TestCertificates.WriteTo(folder).Ca} {scheme}://{server.Address}{path}");

        Assert.Equal(expected + "\r\n.\r\n", await comparison.AgreeAsync(0));
    }

    [SkippableFact]
    public async Task Telnet_sends_standard_input_and_prints_the_text_without_commands()
    {
        using var server = new DialogueServer(async peer =>
        {
            var input = await peer.HearAsync(CurlComparison.Upload.Length);
            await peer.SayAsync($"ÿñgot ÿÿ\r\0{input}");
        });

        Assert.Equal("got ÿ\r" + CurlComparison.Upload, await new CurlComparison($"telnet://{server.Address}").AgreeAsync(0));
    }

    [SkippableTheory]
    [InlineData(48, "COLOUR=red")]
    [InlineData(49, "TTYPE")]
    public async Task A_bad_telnet_option_has_curls_exit_code(int exitCode, string option)
    {
        using var server = new DialogueServer("hello");

        Assert.Empty(await new CurlComparison($"-t {option} telnet://{server.Address}").AgreeAsync(exitCode));
    }

    [SkippableTheory]
    [InlineData(0, "-i -A agent -u a:b -H 'Require: x'", "200 OK\r\nCSeq: 1",
        "OPTIONS * RTSP/1.0|CSeq: 1|User-Agent: agent|Auth")]
    [InlineData(0, "-w %{response_code}", "401 Unauthorized\r\nCSeq: 1", "401")]
    [InlineData(22, "-f", "404 Not Found\r\nCSeq: 1", "")]
    [InlineData(85, "", "200 OK\r\nCSeq: 2", "")]
    public async Task RTSP_asks_and_ends_as_curl_does(int exitCode, string options, string reply, string expected)
    {
        using var server = new DialogueServer(async peer =>
            await peer.SayAsync($"RTSP/1.0 {reply}\r\nAsked: {(await peer.HearUntilAsync("")).Replace("\r\n", "|")}\r\n\r\n"));

        Assert.Contains(expected, await new CurlComparison($"{options} rtsp://{server.Address}/film").AgreeAsync(exitCode));
    }

    [SkippableFact]
    public async Task A_bearer_token_is_presented_as_curl_presents_it()
    {
        using var server = new DialogueServer("220 hi", "250-me\r\n250 AUTH PLAIN OAUTHBEARER", "235 in", "214 help", "221 bye");
        var comparison = new CurlComparison($"-u alice: --oauth2-bearer token --sasl-ir smtp://{server.Address}/me");

        Assert.Contains("> AUTH OAUTHBEARER ", await (comparison with { ComparesCommands = true }).AgreeAsync(0));
    }

    [Fact]
    public async Task The_version_lists_every_protocol()
    {
        var outcome = await Executable.Workbench.RunAsync("curl", "--version");

        Assert.Contains(
            "Protocols: dict file ftp ftps gopher gophers http https imap imaps ldap ldaps mqtt pop3 pop3s rtsp scp sftp "
            + "smtp smtps telnet tftp ws wss",
            outcome.Output);
    }

    [Theory]
    [InlineData("smb")]
    [InlineData("rtmp")]
    public async Task A_protocol_that_we_lack_is_not_supported(string scheme)
    {
        var outcome = await Executable.Workbench.RunAsync("curl", $"{scheme}://127.0.0.1:{ScriptedServer.ClosedPort()}/a/b");

        Assert.Equal(1, outcome.ExitCode);
    }
}
