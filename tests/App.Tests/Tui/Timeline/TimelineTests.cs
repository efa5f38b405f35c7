using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Timeline;
using Workbench.Engine.Replay;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tests.Tui.Timeline;

public class TimelineTests
{
    [Fact]
    public void Hops_appear_while_the_transfer_runs_each_with_its_reason_and_changes()
    {
        var held = new Held();
        using var server =
            new ScriptedServer(Reply.Redirect(303, "/home", "Set-Cookie: sid=1"), held.Between("", Reply.Ok("done")));
        using var screen = new ScreenHarness().Paste($"curl -L -d x=1 {server.Url}/login").Press("Enter");

        screen.WaitFor("2 GET").Shows("1 POST 303", "↳ redirect · POST became GET, body dropped · cookie \"sid\" set")
            .Lacks("200");
        held.Release();

        screen.WaitForTransfer().Shows("2 GET  200", "2 hops · 1 redirect", "⇄ reused", "done");
        Assert.Contains("⇄", screen.LineWith("2 GET"));
    }

    [Fact]
    public void A_wide_screen_adds_the_scheme_the_connection_and_the_size()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/b"), Reply.Ok("12345"));
        using var screen = new ScreenHarness(160, 45).Send(server.Url);

        Assert.Matches(@"http://127.*#0 new .* 0 B", screen.LineWith("1 GET 302"));
        Assert.Matches(@"#0 reused +5 B", screen.LineWith("2 GET 200"));
    }

    [Fact]
    public void Phases_share_one_axis_and_differ_by_glyph_as_well_as_colour()
    {
        static PhaseSpan Span(PhaseKind kind, int from, int to) =>
            new(kind, TimeSpan.FromSeconds(from), TimeSpan.FromSeconds(to));

        var bar = Waterfall.Bar([Span(PhaseKind.Backoff, 1, 3), Span(PhaseKind.Tls, 3, 4), Span(PhaseKind.Wait, 4, 7)],
            TimeSpan.FromSeconds(10), 10);

        Assert.Equal(" ··▒▓▓▓   ", bar.Text);
        Assert.Contains(("▒", Role.PhaseTls), bar.Parts());
        Assert.Distinct(Enum.GetValues<PhaseKind>().Select(kind => PhaseStyle.Of(kind, Glyphs.Ascii).Glyph));
    }

    [Fact]
    public void A_retry_counts_down_until_Esc_cancels_it()
    {
        using var server = new ScriptedServer(Reply.Status(503, "", "Retry-After: 900"));
        using var screen = new ScreenHarness().Press("F3").Paste(server.Url).Press("Enter");

        var first = screen.WaitFor("s left").Shows("retry 1 of 3 after 15 min (Retry-After)").LineWith("s left");
        screen.WaitUntil(() => screen.LineWith("s left") != first);

        screen.Press("Esc").WaitForTransfer().Shows("Cancelled.").Lacks("s left");
    }

    [Fact]
    public void A_long_download_shows_its_progress_and_speed()
    {
        using var server = new ScriptedServer(Reply.Raw($"HTTP/1.1 200 OK\r\nContent-Length: 4000\r\n\r\n{new string('x', 1000)}")
            .Then(Reply.Stall));
        using var screen = new ScreenHarness().Paste(server.Url).Press("Enter");

        Assert.Matches(@"━━━━─+ 25% 1 kB of 4 kB · .*B/s", screen.WaitFor("25%").LineWith("25%"));
    }

    [Fact]
    public void An_interim_response_is_shown_beside_the_final_one()
    {
        using var server = new ScriptedServer(Reply.Raw("HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\n\r\n").Then(Reply.Ok()));
        using var screen = new ScreenHarness().Send(server.Url);

        screen.Shows("1 GET 200", "103 Early Hints came first").Palette("Response: Headers")
            .Shows("Link: </a.css>", "HTTP/1.1 200 OK");
    }

    [Fact]
    public void It_is_plain_whether_the_proxy_or_the_origin_asked()
    {
        using var proxy = new ScriptedServer(
            Reply.Status(407, "", "Proxy-Authenticate: Basic realm=p"),
            Reply.Status(401, "", "WWW-Authenticate: Basic realm=o"),
            Reply.Ok());
        using var screen =
            new ScreenHarness(120, 40).Send($"curl -x {proxy.Url} --proxy-anyauth -U p:p --anyauth -u o:o http://localhost/");

        screen.Shows("↳ the proxy asked for Basic", "↳ the origin asked for Basic", "3 GET 200");
    }

    [Fact]
    public void A_loop_of_fifty_hops_fits_a_small_screen_and_can_be_opened_and_scrolled()
    {
        using var server = new ScriptedServer(request => Reply.Redirect(302, request.Contains(" /a ") ? "/b" : "/a"));
        using var screen = new ScreenHarness().Send($"{server.Url}/a");

        screen.Shows("51 hops", "hops 3 to 50 repeat earlier ones", "Redirect loop: hop 2 leads back to hop 1");
        screen.Press("Ctrl+O", "3", "Space", "k", "k").Shows("›49 GET", "Hop 49").Lacks(" 1 GET");
        screen.Press("g").Shows("› 1 GET", "Hop 1 ").Press("G").Shows("›51 GET", "Redirect loop");
    }

    [Fact]
    public void A_failure_is_an_entry_in_plain_words()
    {
        using var screen = new ScreenHarness().Send($"http://127.0.0.1:{ScriptedServer.ClosedPort()}/");

        screen.Shows("1 GET  ✗", "failed · 1 hop", "Connection refused: nothing is listening on that port.");
    }

    [Fact]
    public void Checks_are_listed_with_the_failed_ones_first()
    {
        using var server = new ScriptedServer(Reply.Ok("hello"));
        using var screen = new ScreenHarness();
        screen.Shell.Draft.Change(screen.Shell.Draft.Saved with
        {
            Checks = [new(Expected: "200"), new(Subject.Body, null, Comparison.Contains, "bye")],
        });

        screen.Send(server.Url).Shows("1 check failed");

        Assert.True(screen.Find("✗ expected body").Y < screen.Find("✓ status").Y);
    }

    [Fact]
    public void A_click_picks_a_hop()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/b"), Reply.Ok());
        using var screen = new ScreenHarness().Send(server.Url);

        screen.Click("1 GET 302").Shows("Hop 1 · 302 Found").Press("]").Shows("Hop 2 · 200 OK");
    }

    [Fact]
    public void No_timer_runs_once_a_transfer_has_ended_or_while_a_stream_is_quiet()
    {
        using var server = new ScriptedServer(Reply.Ok(), Reply.Raw("HTTP/1.1 200 OK\r\n\r\nstill open").Then(Reply.Stall));
        using var screen = new ScreenHarness().Send(server.Url);

        screen.WaitUntil(() => !screen.Terminal.HasTimers);
        screen.Press("Enter").WaitFor("still open").WaitUntil(() => !screen.Terminal.HasTimers);

        Assert.True(screen.Shell.Transfer!.IsRunning);
    }

    [Fact]
    public void Every_pane_and_tab_can_be_drawn_at_any_size()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/雪雪雪"), Reply.Status(401, """{"a":["雪",{"b":1}]}"""));
        using var screen = new ScreenHarness().Send(server.Url).Press("Ctrl+O", "4");

        foreach (var (width, height) in new[] { (1, 1), (5, 2), (7, 14), (20, 5), (47, 13), (300, 100) })
        {
            screen.Resize(width, height).Type("12345678").Press("Shift+Tab", "k", "j", "Tab", "1", "G", "g");
        }

        screen.Resize(80, 24).Shows("\"雪\"");
    }
}
