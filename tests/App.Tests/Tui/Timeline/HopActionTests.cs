using Workbench.Engine.Requests;

namespace Workbench.App.Tests.Tui.Timeline;

public class HopActionTests
{
    [Fact]
    public void Step_mode_shows_the_next_request_and_holds_it_until_told()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/next"), Reply.Ok("arrived"));
        using var screen = Paused(server);

        screen.Shows($"Paused before GET {server.Url}/next", "About to send", "Continue: press c");
        Assert.Single(server.Requests);

        screen.Press("c").WaitForTransfer().Shows("2 GET 200", "arrived");
    }

    [Fact]
    public void A_step_can_be_edited_without_touching_the_draft()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/next"), Reply.Ok());
        using var screen = Paused(server);

        screen.Press("e").Type("?x=1").Press("Enter").Type("X-Debug").Press("Ctrl+R").Shows("Line 2 must be a header");
        screen.Type(": on").Press("Ctrl+R").WaitForTransfer().Shows("edited by you");

        Assert.Matches(@"^GET /next\?x=1 (?s).*X-Debug: on\r\n", server.Requests[1]);
        Assert.Equal((server.Url, 0), (screen.Request.Url, screen.Request.Headers.Count));
    }

    [Fact]
    public void A_step_can_be_stopped()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/next"));
        using var screen = Paused(server);

        screen.Press("x").WaitForTransfer().Shows("Stopped before the next request.");

        Assert.Single(server.Requests);
    }

    [Fact]
    public void Step_mode_also_pauses_before_an_auth_leg_and_a_retry()
    {
        using var server =
            new ScriptedServer(Reply.Status(401, "", "WWW-Authenticate: Basic realm=r"), Reply.Status(503), Reply.Ok());
        using var screen = new ScreenHarness().Press("F6").Paste($"curl --anyauth -u a:b --retry 1 {server.Url}").Press("Enter");

        screen.WaitFor("Paused before").Shows("the origin asked for Basic").Press("Enter").WaitFor("retry 1 of 1")
            .Shows("Paused before");
        Assert.Equal(2, server.Requests.Count);

        screen.Press("F6").WaitForTransfer().Shows("3 GET 200");
    }

    [Fact]
    public void With_redirects_off_one_key_follows_the_Location_by_the_usual_rules()
    {
        using var server = new ScriptedServer(Reply.Redirect(303, "/result", "Set-Cookie: sid=1"), Reply.Ok("arrived"));
        using var screen = new ScreenHarness().Send($"curl -d x=1 {server.Url}").Shows("Follow it: press Alt+L");

        screen.Press("Alt+L").WaitFor("arrived").WaitForTransfer().Shows("1 POST 303", "POST became GET", "2 GET  200");

        Assert.Matches(@"^GET /result (?s).*Cookie: sid=1", server.Requests[1]);
        Assert.Equal(2, server.Requests.Count);
    }

    [Fact]
    public void A_Location_that_names_a_local_file_is_not_followed_by_hand_either()
    {
        using var folder = new TempFolder();
        using var server = new ScriptedServer(Reply.Redirect(302, $"file://{folder.Write("note", "private")}"));
        using var screen = new ScreenHarness().Press("F2").Send(server.Url);

        screen.Press("Alt+L").Shows("may not be followed", "1 hop").Lacks("private");
    }

    [Fact]
    public void A_forked_hop_is_a_new_request_in_which_braces_from_the_server_stay_text()
    {
        using var server = new ScriptedServer(Reply.Redirect(307, "/b?{{name}}"), Reply.Ok());
        using var screen = new ScreenHarness().Send($"curl -L -d x=1 {server.Url}/a");

        screen.Press("Ctrl+O", "3", "f").Press("Ctrl+R").WaitForTransfer().Shows("1 hop");

        Assert.Equal(server.Requests[1], server.Requests[2]);
    }

    [Fact]
    public void A_hop_is_copied_as_curl_with_its_secrets_only_once_they_are_revealed()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/b"), Reply.Ok());
        using var screen = new ScreenHarness().Send($"curl -L -u ada:hunter2 {server.Url}/a").Press("Ctrl+O", "3", "y");

        Assert.Contains($"{server.Url}/b", screen.Terminal.Clipboard);
        Assert.DoesNotContain("hunter2", screen.Terminal.Clipboard);
        Assert.Contains("ada:hunter2", screen.Run("secrets.reveal").Press("y").Terminal.Clipboard);
    }

    [Theory]
    [InlineData("Alt+T")]
    [InlineData("t")]
    public void One_key_applies_a_fix_and_sends_again(string key)
    {
        using var other =
            new ScriptedServer(request => request.Contains("Authorization") ? Reply.Ok("welcome") : Reply.Status(401));
        using var server = new ScriptedServer(Reply.Redirect(302, other.Url));
        using var screen = new ScreenHarness().Send($"curl -L -u a:b {server.Url}").Press(key == "t" ? ["Ctrl+O", "3"] : []);

        screen.Shows($"Credentials were not sent to 127.0.0.1:{other.Port}.", $"Trust redirects: press {key}");

        screen.Press(key).WaitForTransfer().Shows("2 GET 200", "welcome");
        Assert.False(screen.Run("edit.undo").Request.Redirects.Trusted);
    }

    [Fact]
    public void Typing_a_URL_never_applies_a_fix()
    {
        using var other = new ScriptedServer(Reply.Status(401));
        using var server = new ScriptedServer(Reply.Redirect(302, other.Url));
        using var screen = new ScreenHarness().Send($"curl -L -u a:b {server.Url}/");

        screen.Type("t").Press("Alt+T");

        Assert.Equal(($"{server.Url}/t", false), (screen.Request.Url, screen.Request.Redirects.Trusted));
    }

    [Fact]
    public void A_fix_to_inherited_auth_keeps_the_user_and_password()
    {
        using var server = new ScriptedServer(request =>
            request.Contains("Digest username=\"ada\"")
                ? Reply.Ok()
                : Reply.Status(401, "", "WWW-Authenticate: Digest realm=r, nonce=n"));
        using var screen = new ScreenHarness();
        screen.Shell.Draft.Folders =
            [new("Shop") { Defaults = new() { Url = "", Auth = new() { Enabled = true, User = "ada", Password = "pw" } } }];

        screen.Send(server.Url).Shows("The server wants Digest, not Basic.").Press("Alt+A").WaitForTransfer().Shows("2 GET 200");

        Assert.Equal(AuthSchemes.Digest, screen.Request.Auth.Schemes);
    }

    private static ScreenHarness Paused(ScriptedServer server) =>
        new ScreenHarness().Press("F6").Paste(server.Url).Press("Enter").WaitFor("Paused before");
}
