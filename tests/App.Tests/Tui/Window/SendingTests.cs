using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tests.Tui.Window;

public sealed class SendingTests
{
    [Theory]
    [InlineData("Enter")]
    [InlineData("Ctrl+R")]
    [InlineData("F5")]
    public void A_typed_URL_is_sent_by(string key)
    {
        using var server = new ScriptedServer(Reply.Ok("hello there"));
        using var screen = new ScreenHarness();

        screen.Type(server.Url + "/a").Press(key).WaitForTransfer().WaitFor("hello there").Shows("200 OK");

        Assert.StartsWith("GET /a HTTP/1.1", Assert.Single(server.Requests));
    }

    [Fact]
    public void A_send_that_ends_as_the_screen_closes_is_kept_in_history()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();
        screen.Paste(server.Url).Shell.Send();
        SpinWait.SpinUntil(() => screen.Terminal.HasPosted, TimeSpan.FromSeconds(90));

        Assert.Equal(200, Assert.Single(screen.Restart().Store.History.List()).Status);
    }

    [Fact]
    public void The_inspector_keeps_its_tab_from_send_to_send_but_not_for_another_request()
    {
        using var server = new ScriptedServer(Reply.Ok("first"), Reply.Ok("second"), Reply.Ok("third"));
        using var screen = new ScreenHarness();

        screen.Send(server.Url).Press("Alt+4", "4", "F5").WaitForTransfer().Shows("nothing to compare");
        screen.Press("Ctrl+N").Send(server.Url).Shows("third");
    }

    [Fact]
    public void A_401_leads_to_the_user_field_in_one_key()
    {
        using var server = new ScriptedServer(Reply.Status(401, "", "WWW-Authenticate: Basic realm=\"r\""), Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Send(server.Url).Shows("Enter credentials: press Alt+A");
        screen.Press("Alt+A").Type("ada").Press("Enter").Type("pw").Press("F5").WaitForTransfer().Shows("200 OK");

        Assert.Equal("Basic YWRhOnB3", screen.Shell.Transfer.Hops[0].Sent.Header("Authorization"));
    }

    [Theory]
    [InlineData("ftp", true)]
    [InlineData("imaps", true)]
    [InlineData("rtsp", true)]
    [InlineData("telnet", false)]
    [InlineData("sftp", false)]
    [InlineData("mqtt", false)]
    public void Only_a_protocol_with_commands_has_a_field_for_one(string scheme, bool hasField)
    {
        using var screen = new ScreenHarness();

        Assert.Equal(hasField, screen.Paste($"{scheme}://a.test/").Text.Contains("the protocol's own", StringComparison.Ordinal));
    }

    [Fact]
    public void A_new_request_follows_redirects_until_F2()
    {
        using var server = new ScriptedServer(
            request => request.StartsWith("GET /old") ? Reply.Redirect(302, "/new") : Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Shows("F2 ● Redirects 50").Send(server.Url + "/old").Shows("2 hops");
        screen.Press("F2", "Enter").WaitForTransfer().Shows("F2 ○ Redirects", "1 hop");
    }

    [Fact]
    public void F3_retries_three_times_unless_set_and_keeps_its_settings_while_off()
    {
        using var server = new ScriptedServer(Reply.Status(503), Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Paste(server.Url).Press("F3").Shows("F3 ● Retry 3");
        screen.Palette("go to retry").Press("Down").Type("5").Press("Down").Type("0.01");
        screen.Press("F3").Shows("F3 ○ Retry").Press("F3").Shows("F3 ● Retry 5");

        screen.Press("F5").WaitForTransfer().Shows("1 retry");
    }

    [Fact]
    public void F4_switches_credentials_off_and_on_again()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();
        screen.Paste($"curl -u alice:hunter2 {server.Url}").Shows("F4 ● Auth Basic");

        screen.Press("F4", "Enter").WaitForTransfer().Press("F4", "Enter").WaitForTransfer();

        Assert.DoesNotContain("Authorization", server.Requests[0]);
        Assert.Contains("Authorization: Basic YWxpY2U6aHVudGVyMg==", server.Requests[1]);
    }

    [Fact]
    public void F6_pauses_before_a_redirect_and_the_keyboard_returns_to_the_URL_afterwards()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/new"), Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Paste(server.Url).Press("F6").Shows("F6 ● Step").Press("Enter").WaitFor("› Timeline");
        Assert.Single(server.Requests);

        screen.Press("Enter").WaitForTransfer().Shows("2 hops", "› Request");
    }

    [Fact]
    public void Esc_cancels_a_transfer_that_leaves_the_form_usable_and_never_quits()
    {
        using var server = new ScriptedServer(Reply.Stall);
        using var screen = new ScreenHarness();

        screen.Paste(server.Url).Press("Enter").WaitUntil(() => server.Requests.Count == 1);
        screen.Type("/more").Shows("/more", "Esc Cancel", "[ Stop ]");
        screen.Press("Esc").WaitForTransfer().Press("Esc", "Esc").Shows("cancelled", "/more");

        Assert.Equal(ErrorCode.Cancelled, screen.Shell.Transfer.Error.Code);
        Assert.False(screen.Terminal.HasQuit);
    }

    [Fact]
    public void A_refused_connection_is_a_timeline_entry_and_the_draft_stays()
    {
        using var screen = new ScreenHarness();
        var url = $"http://127.0.0.1:{ScriptedServer.ClosedPort()}/x";

        screen.Send(url).Shows("failed", "refused");

        Assert.Equal(url, screen.Request.Url);
    }

    [Fact]
    public void A_missing_password_is_asked_for_masked_and_not_kept()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Paste($"curl -u alice {server.Url}").Press("Enter").WaitFor("Password for alice");
        screen.Type("hunter2").Shows("•••••••").Lacks("hunter2").Press("Enter").WaitForTransfer();

        Assert.Contains("Basic YWxpY2U6aHVudGVyMg==", Assert.Single(server.Requests));
        Assert.Null(screen.Request.Auth.Password);
    }

    [Fact]
    public void Backing_out_of_the_password_prompt_sends_nothing()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Paste($"curl -u alice {server.Url}").Press("Enter").WaitFor("Password for alice").Press("Esc").WaitForTransfer();

        screen.Shows("A password is needed");
        Assert.Empty(server.Requests);
    }

    [Fact]
    public void An_unset_variable_stops_the_send_and_is_named()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Send(server.Url + "/{{user}}").Shows("{{user}} is not set.");

        Assert.Empty(server.Requests);
    }

    [Fact]
    public void The_device_code_shows_while_the_send_waits_for_approval()
    {
        const string Code =
            """{"device_code":"d","user_code":"WDJB-MJHT","verification_uri":"http://id.test/go","expires_in":600}""";
        using var server = new ScriptedServer(Reply.Ok(Code), Reply.Stall);
        using var screen = new ScreenHarness(120, 40);
        var oauth = new OAuthOptions
        {
            Grant = OAuthGrant.DeviceCode,
            DeviceUrl = server.Url,
            TokenUrl = server.Url,
            ClientId = "c",
        };
        screen.Shell.OpenNew(new Request { Url = server.Url, Auth = new() { Enabled = true, OAuth = oauth } });

        screen.Press("Enter").WaitFor("Open http://id.test/go and enter the code WDJB-MJHT");
    }

    [Fact]
    public void Cookies_stay_in_the_environments_own_jar_across_restarts()
    {
        using var server = new ScriptedServer(Reply.Ok("", "Set-Cookie: sid=7"));
        using var screen = new ScreenHarness(prepare: store => store.Environments.Add(new VariableSet("local")));
        screen.Shell.Environments.Use("local");

        screen.Send(server.Url).Restart().Shows("env: local").Press("Enter").WaitForTransfer();
        screen.Shell.Environments.Use(null);
        screen.Press("Enter").WaitForTransfer();

        Assert.Equal([false, true, false], server.Requests.Select(request => request.Contains("Cookie: sid=7")));
    }

    [Fact]
    public void A_send_joins_the_history_in_the_sidebar()
    {
        using var server = new ScriptedServer(Reply.Status(404));
        using var screen = new ScreenHarness(120, 30);

        screen.Send(server.Url).Shows("History");

        Assert.Matches(@"│ \d\d[:-]\d\d 404 127\.0\.0\.1", screen.Text);
        Assert.Equal(404, Assert.Single(screen.Store.History.List()).Status);
    }

    [Fact]
    public void Each_request_comes_back_with_its_own_last_response()
    {
        using var server = new ScriptedServer(Reply.Ok("first answer"));
        using var screen = new ScreenHarness(prepare: Shop.Fill);
        screen.Send(server.Url).Press("Ctrl+S").Type("Shop/Mine").Press("Enter");

        screen.Palette("shop search").Lacks("first answer").Palette("shop mine").WaitFor("first answer");
    }
}
