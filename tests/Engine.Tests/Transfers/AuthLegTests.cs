using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Transfers;

public sealed class AuthLegTests : IDisposable
{
    /// <summary>The shortest valid NTLM challenge: signature, type, no target, flags and eight bytes of nonce.</summary>
    internal static readonly string NtlmChallenge =
        "NTLM " + Convert.ToBase64String([.. "NTLMSSP\0"u8, 2, 0, 0, 0, .. new byte[8], 1, 2, 0, 0, .. "12345678"u8]);

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("", "Basic dTpw", "-u", "u:p")]
    [InlineData("a%40:b@", "Basic YUA6Yg==")]
    [InlineData("a:b@", "Basic dTpw", "-u", "u:p")]
    [InlineData("", "Bearer t", "--oauth2-bearer", "t")]
    [InlineData("", "mine", "-u", "u:p", "-H", "Authorization: mine")]
    [InlineData("", "Basic YTpu", "--netrc")]
    [InlineData("a:b@", "Basic YTpu", "--netrc")]
    [InlineData("a:b@", "Basic YTpi", "--netrc-optional")]
    [InlineData("", "Basic dTpw", "--netrc", "-u", "u:p")]
    public async Task Credentials_come_from_the_strongest_source(string login, string expected, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var client = new Client { Environment = { ["HOME"] = _folder.Path } };
        _folder.Write(".netrc", "machine 127.0.0.1 login a password n");

        var sent = await client.RunAsync([$"http://{login}127.0.0.1:{server.Port}/", .. options]);

        Assert.Equal(expected, sent.Result.Last.Sent.Header("Authorization"));
        Assert.Equal(server.Url + "/", sent.Result.Last.Url);
    }

    [Fact]
    public async Task Netrc_is_looked_up_afresh_for_each_host()
    {
        using var other = new ScriptedServer(Reply.Ok());
        using var first = new ScriptedServer(Reply.Redirect(302, $"http://localhost:{other.Port}/"));

        var sent = await Client.SendAsync(
            first.Url, "-L", "--netrc-file", _folder.Write("n", "machine 127.0.0.1 login a password n"));

        Assert.Equal(["Basic YTpu", null], sent.Hops.Select(hop => hop.Sent.Header("Authorization")));
        Assert.Contains(sent.Hops[1].Notes, note => note.Kind == NoteKind.NoNetrcEntry);
    }

    [Fact]
    public async Task Anyauth_picks_the_strongest_scheme_and_gives_up_when_it_is_refused()
    {
        using var server = new ScriptedServer(
            Reply.Status(401, "no", "WWW-Authenticate: Basic realm=r, Digest realm=\"r\", nonce=\"n\""));

        var sent = await Client.SendAsync(server.Url, "--anyauth", "-u", "u:p");

        Assert.Equal(("GET 401, GET 401", "the origin asked for Digest", "no"), (sent.Chain, sent.Hops[1].Reason, sent.Body));
    }

    [Fact]
    public async Task A_nonce_that_is_always_stale_does_not_loop_for_ever()
    {
        using var server = new ScriptedServer(
            Reply.Status(401, "", "WWW-Authenticate: Digest realm=\"r\", nonce=\"n\", stale=true"));

        var sent = await Client.SendAsync(server.Url, "--digest", "-u", "u:p", "-f");

        Assert.Equal((9, ErrorCode.HttpError), (sent.Hops.Count, sent.Code));
    }

    [Fact]
    public async Task A_body_that_was_held_back_is_sent_when_no_credentials_are_asked_for()
    {
        using var server = new ScriptedServer(Reply.Ok());

        var sent = await Client.SendAsync(server.Url, "--digest", "-u", "u:p", "-d", "data");

        Assert.Equal(["0", "4"], sent.Hops.Select(hop => hop.Sent.Header("Content-Length")));
    }

    [Fact]
    public async Task A_connection_signed_in_by_ntlm_serves_that_user_alone()
    {
        using var server = new ScriptedServer(request =>
            request.Contains("NTLM TlRMTVNTUAAB") ? Reply.Status(401, "", $"WWW-Authenticate: {NtlmChallenge}") : Reply.Ok());
        using var client = new Client();

        var first = await client.RunAsync(server.Url, "--ntlm", "-u", "a:p");
        var again = await client.RunAsync(server.Url, "--ntlm", "-u", "a:p");
        var other = await client.RunAsync(server.Url, "--ntlm", "-u", "b:p");
        var nobody = await client.RunAsync(server.Url);

        Assert.Equal(["0,0", "0", "1,1", "2"],
            new[] { first, again, other, nobody }.Select(sent => string.Join(',', sent.Hops.Select(hop => hop.Connection.Id))));
    }

    public void Dispose() => _folder.Dispose();
}
