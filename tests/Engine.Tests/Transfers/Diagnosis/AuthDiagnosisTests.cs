using Workbench.Engine.Requests;
using Workbench.Engine.Transfers.Diagnosis;
using static Workbench.Engine.Tests.Transfers.Diagnosis.Diagnose;

namespace Workbench.Engine.Tests.Transfers.Diagnosis;

public class AuthDiagnosisTests
{
    private const string Digest = "Digest realm=\"r\", nonce=\"n\", qop=\"auth\"";
    private const string AliceSecret = "YWxpY2U6c2VjcmV0";

    private static ScriptedServer BasicServer() => new(request =>
        request.Contains($"Basic {AliceSecret}\r\n") ? Reply.Ok() : Reply.Status(401, "", "WWW-Authenticate: Basic realm=\"r\""));

    [Fact]
    public async Task The_scheme_that_the_server_wants_is_named_and_can_be_switched_to()
    {
        using var server = new ScriptedServer(request =>
            request.Contains("Authorization: Digest") ? Reply.Ok() : Reply.Status(401, "", $"WWW-Authenticate: {Digest}"));
        var request = Get(server.Url).As("alice", "secret");

        var finding = await request.FindingAsync(FindingKind.OtherScheme);

        Assert.Equal("The server wants Digest, not Basic.", finding.Text);
        await request.AssertCuredByAsync(finding);
    }

    [Fact]
    public async Task A_wrong_password_is_told_apart_from_no_password()
    {
        using var server = BasicServer();

        Assert.Contains("rejected the credentials",
            (await Get(server.Url).As("alice", "no").FindingAsync(FindingKind.Unauthorized)).Text);
        Assert.Contains("wants credentials (Basic)", (await Get(server.Url).FindingAsync(FindingKind.Unauthorized)).Text);
    }

    [Fact]
    public async Task Auth_that_is_switched_off_can_be_switched_on()
    {
        using var server = BasicServer();
        var request = Get(server.Url) with { Auth = new() { User = "alice", Password = "secret" } };

        await request.AssertCuredByAsync(await request.FindingAsync(FindingKind.Unauthorized));
    }

    [Fact]
    public async Task A_rejected_token_comes_with_the_reason_that_the_server_gave()
    {
        using var server = new ScriptedServer(Reply.Status(401, "", "WWW-Authenticate: Bearer error_description=\"it expired\""));
        var request = Get(server.Url) with { Auth = new() { Enabled = true, Token = "abc" } };

        Assert.EndsWith("rejected the token: it expired.", (await request.FindingAsync(FindingKind.Unauthorized)).Text);
    }

    [Fact]
    public async Task A_403_is_about_permission_and_not_about_the_password()
    {
        using var server = new ScriptedServer(Reply.Status(403));

        Assert.Contains("got the credentials", (await Get(server.Url).As("a", "b").FindingAsync(FindingKind.Forbidden)).Text);
    }

    [Theory]
    [InlineData(407, false, "407 comes from the proxy")]
    [InlineData(407, true, "407 comes from the proxy")]
    [InlineData(403, true, "403 comes from the proxy")]
    public async Task A_refusal_by_the_proxy_is_not_blamed_on_the_server(int status, bool tunnel, string words)
    {
        using var origin = new ScriptedServer(Reply.Ok());
        using var proxy = new ScriptedServer(Reply.Status(status, "", "Proxy-Authenticate: Basic realm=\"p\""));

        var findings = await (Get(origin.Url) with { Proxy = new() { Url = proxy.Url, Tunnel = tunnel } }).FindingsAsync();

        Assert.StartsWith(words, Assert.Single(findings).Text);
    }

    [Fact]
    public async Task The_scheme_that_the_proxy_wants_can_be_switched_to()
    {
        using var origin = new ScriptedServer(Reply.Ok());
        using var proxy = new ScriptedServer(request =>
            request.Contains("Proxy-Authorization: Digest")
                ? Reply.Ok()
                : Reply.Status(407, "", $"Proxy-Authenticate: {Digest}"));
        var request = Get(origin.Url) with { Proxy = new() { Url = proxy.Url, User = "a", Password = "b" } };

        await request.AssertCuredByAsync(await request.FindingAsync(FindingKind.OtherScheme));
    }

    [Fact]
    public async Task A_newline_inside_a_hand_made_Basic_value_can_be_removed()
    {
        using var server = BasicServer();
        var request = Get(server.Url) with { Headers = [new("Authorization", $"Basic {AliceSecret}Cg==")] };

        await request.AssertCuredByAsync(await request.FindingAsync(FindingKind.BasicNewline));
    }

    [Fact]
    public async Task A_missing_netrc_entry_is_named_only_when_the_host_wanted_a_login()
    {
        using var folder = new TempFolder();
        using var strict = BasicServer();
        using var open = new ScriptedServer(Reply.Ok());
        var auth = Netrc(folder, "machine other.test login a password b", UnixFileMode.UserRead);

        var finding = await (Get(strict.Url) with { Auth = auth }).FindingAsync(FindingKind.NoNetrcEntry);

        Assert.StartsWith("No netrc entry for 127.0.0.1", finding.Text);
        Assert.Empty(await (Get(open.Url) with { Auth = auth }).FindingsAsync(Severity.Note));
    }

    [Fact]
    public async Task A_netrc_file_that_others_can_read_is_reported_even_on_success()
    {
        using var folder = new TempFolder();
        using var server = BasicServer();
        var auth = Netrc(folder, "machine 127.0.0.1 login alice password secret", UnixFileMode.UserRead | UnixFileMode.OtherRead);

        var finding = await (Get(server.Url) with { Auth = auth }).FindingAsync(FindingKind.NetrcReadable);

        Assert.StartsWith($"{auth.NetrcFile} can be read by other users", finding.Text);
    }

    [Fact]
    public async Task A_password_in_clear_text_is_a_warning_except_to_this_machine()
    {
        using var server = BasicServer();
        var remote =
            Get("http://api.test/").As("alice", "secret") with { Network = new() { ConnectTo = [$"::127.0.0.1:{server.Port}"] } };

        var finding = await remote.FindingAsync(FindingKind.ClearText);

        Assert.Equal("https://api.test/", finding.Fix!.Apply(remote).Url);
        Assert.Equal(Severity.Note,
            Assert.Single(await Get(server.Url).As("alice", "secret").FindingsAsync(Severity.Note)).Severity);
    }

    [Theory]
    [InlineData("alice:secret@", true)]
    [InlineData("", false)]
    public async Task A_plain_FTP_login_is_in_clear_text_unless_it_is_anonymous(string login, bool isExposed)
    {
        using var server = new DialogueServer("220 hello", "331 password?", "530 no");
        var request = Get($"ftp://{login}files.test/") with { Network = new() { ConnectTo = [$"::{server.Address}"] } };

        var findings = await request.FindingsAsync();

        Assert.StartsWith("The login was refused.", findings[0].Text);
        Assert.Equal(isExposed, findings.Exists(finding => finding is { Kind: FindingKind.ClearText, Fix.Option: "--ssl-reqd" }));
    }

    private static AuthOptions Netrc(TempFolder folder, string text, UnixFileMode mode)
    {
        var path = folder.Write("netrc", text);
        File.SetUnixFileMode(path, mode);
        return new() { Enabled = true, Netrc = NetrcMode.Required, NetrcFile = path };
    }
}
