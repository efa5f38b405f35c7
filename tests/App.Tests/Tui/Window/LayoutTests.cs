using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tests.Tui.Window;

public sealed class LayoutTests
{
    [Fact]
    public void The_first_frame_has_the_title_the_panes_and_the_keys_with_the_cursor_in_the_URL()
    {
        using var screen = new ScreenHarness(160, 45);

        screen.Shows("Collections", "Request", "Timeline", "[ Send ]", "Nothing saved yet.", "Ctrl+S saves the request.");
        screen.Shows("F2 ● Redirects 50   F3 ○ Retry   F4 ○ Auth   F6 ○ Step");
        screen.Shows("Params  Headers  Body  Auth  Redirects  Retry  Network  Checks");

        Assert.Matches("^ Workbench   New request +env: none ▾", screen.TitleLine);
        Assert.StartsWith(" ^R Send  ^S Save  ^P Commands  ^O Jump  F1 Help  ^Q Quit", screen.Frame.Line(44));
        Assert.Equal(screen.Find("Type a URL, or"), screen.Frame.Cursor);
    }

    [Fact]
    public void At_80_columns_the_sidebar_folds_away_and_is_one_key_off()
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        screen.Lacks("List products").Shows("^G Collections", "Ctrl+G goes to your collections: ");
        screen.Press("Ctrl+G").Shows("List products").Press("Down", "Enter").Lacks("Search").Shows("Shop / List products");
    }

    [Fact]
    public void Tab_visits_every_pane_and_comes_round()
    {
        using var screen = new ScreenHarness(120, 40);

        screen.Press("Tab", "Tab", "Tab").Shows("› Timeline").Press("Tab").Shows("› Response");
        screen.Press("Tab").Shows("› Collections").Press("Tab").Type("back").Press("Shift+Tab", "Shift+Tab");
        screen.Shows("› Collections");

        Assert.Equal("back", screen.Request.Url);
    }

    [Fact]
    public void Resizing_to_5x2_and_back_keeps_the_draft()
    {
        using var screen = new ScreenHarness();
        var before = screen.Type("http://a.test/?q=1").Text;

        Assert.Equal(before, screen.Resize(5, 2).Resize(80, 24).Text);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(5, 2)]
    [InlineData(5, 4)]
    [InlineData(9, 16)]
    [InlineData(30, 8)]
    [InlineData(61, 15)]
    [InlineData(300, 100)]
    public void Every_tab_pane_and_dialog_can_be_used_at(int width, int height)
    {
        using var server = new ScriptedServer(Reply.Ok("{}"));
        using var screen = new ScreenHarness(width, height, Shop.Fill);
        screen.Paste($"curl -H 'A: 雪' --json '[1]' '{server.Url}/?a=1'").Press("Enter").WaitForTransfer().Press("Tab", "Tab");

        screen.Press([.. Enumerable.Repeat("Alt+N", 9), "Alt+3", "Alt+4", "Alt+1", "Alt+0", "Esc", "Alt+2"]);
        screen.Press("Ctrl+P", "x", "Esc", "F1", "Down", "Esc", "Ctrl+O", "Esc", "Ctrl+S").Type("Shop/Small").Press("Enter");

        Assert.Contains("Shop/Small", screen.Store.Paths());
    }

    [Fact]
    public void On_a_small_screen_a_send_from_inside_the_form_gives_the_rows_to_its_result()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();
        var sent = screen.Paste(server.Url).Palette("go to headers").Press("F5").WaitForTransfer().Find("─ Timeline").Y;

        Assert.InRange(sent, 1, screen.Type("x").Find("─ Timeline").Y - 4);
    }

    [Fact]
    public void At_80x24_four_hops_with_their_hosts_leave_five_lines_of_the_body()
    {
        using var server = new ScriptedServer(
            Reply.Status(302, "", "Location: /orders/latest"),
            Reply.Status(302, "", "Location: /orders/1042"),
            Reply.Status(302, "", "Location: /orders/1042/summary"),
            Reply.Ok("one\ntwo\nthree\nfour\nfive\nsix"));
        using var screen = new ScreenHarness();

        screen.Send(server.Url).Shows("1 GET 302", $"4 GET 200 {server.Url[7..]}/orders/1042/summary", "five").Lacks("six");
        screen.Press("PageDown").Shows("six", "› Request");
    }

    [Fact]
    public void On_a_small_screen_a_tab_that_is_brought_up_after_a_send_gets_rows()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();

        screen.Send(server.Url).Lacks("+ header").Shows("Alt+4 Response").Press("Alt+N").Shows("+ header");
    }

    [Fact]
    public void A_long_URL_loses_its_port_before_a_new_host_loses_its_name()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness();
        var port = new Uri(server.Url).Port;

        screen.Send($"http://billing.shop.localhost:{port}/private/invoices").Shows("billing.shop.localhost…/private/invoices");
    }

    [Fact]
    public void A_pane_zooms_to_the_whole_screen_and_Esc_brings_the_others_back()
    {
        using var screen = new ScreenHarness();

        screen.Press("Alt+3", "Alt+0").Shows("Timeline").Lacks("[ Send ]").Press("Esc").Shows("[ Send ]");
    }

    [Fact]
    public void Pane_sizes_change_by_key_and_by_dragging_and_are_remembered()
    {
        using var screen = new ScreenHarness(160, 45);
        var border = screen.Find("─ Timeline");

        screen.Press("Alt+=", "Alt+=");
        Assert.Equal(border.Y + 2, screen.Find("─ Timeline").Y);

        screen.Point(PointerAction.Click, new(border.X + 40, border.Y + 2));
        screen.Point(PointerAction.Drag, new(border.X, border.Y + 5));
        Assert.Equal(border.Y + 5, screen.Restart().Find("─ Timeline").Y);
    }

    [Fact]
    public void The_mouse_flips_toggles_picks_tabs_opens_requests_and_sends()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = new ScreenHarness(120, 40, Shop.Fill);

        screen.Paste(server.Url).Click("F3").Shows("● Retry 3").Click("Network").Shows("Connect timeout");
        screen.Click("[ Send ]").WaitForTransfer().Shows("200 OK");
        screen.Click("Search").Shows("Shop / Search").Click("^P Commands").Shows("Search actions");
    }

    [Fact]
    public void A_typed_key_changes_one_cell()
    {
        using var screen = new ScreenHarness(160, 45, Shop.Fill);
        var before = screen.Type("http://a.test/pa").Frame;

        var after = screen.Type("t").Frame;

        Assert.Equal(1, Enumerable.Range(0, 160 * 45).Count(at => before[at % 160, at / 160] != after[at % 160, at / 160]));
    }

    [Fact]
    public void An_idle_screen_sets_no_timer()
    {
        using var server = new ScriptedServer(Reply.Ok("{}"));
        using var screen = new ScreenHarness();

        screen.Send(server.Url).WaitUntil(() => !screen.Terminal.HasTimers, "the screen to come to rest");

        Assert.False(screen.Tick().Terminal.HasTimers);
    }
}
