using Workbench.App.Cli;
using Workbench.App.Tui.Widgets;
using Workbench.App.Tui.Window;
using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Window;

public sealed class DraftTests
{
    [Fact]
    public void An_unsaved_draft_comes_back_at_the_next_start()
    {
        using var screen = new ScreenHarness();
        var before = screen.Paste("curl -H 'X-A: 1' -d x=1 --retry 2 http://a.test/").Request;

        screen.Restart().Shows("New request *", "http://a.test/");

        Assert.Equal(before, screen.Request);
    }

    [Fact]
    public void A_killed_screen_has_already_saved_its_draft()
    {
        using var screen = new ScreenHarness();

        screen.Type("http://a.test/").Tick().Restart(saving: false).Shows("http://a.test/");
    }

    [Fact]
    public void Opening_another_request_keeps_the_changes_of_each()
    {
        using var screen = new ScreenHarness(120, 30, Shop.Fill);

        screen.Type("new.test").Palette("list products").Type("/7").Palette("shop search").Restart();

        screen.Shows("Unsaved", "GET  new.test *", "List products *");
        screen.Click("List products").Shows("shop.test/products/7").Click("new.test").Shows("New request *");
    }

    [Fact]
    public void A_saved_draft_does_not_come_back_as_one()
    {
        using var screen = new ScreenHarness(120, 30);

        screen.Type("a.test").Tick().Press("Ctrl+S").Type("C/One").Press("Enter").Restart();

        screen.Shows("GET  One", "Type a URL, or").Lacks("*", "Unsaved");
    }

    [Fact]
    public void Two_screens_that_quit_both_keep_their_drafts()
    {
        using var first = new ScreenHarness(120, 30);
        using var second = new ScreenHarness(home: first.Home);
        first.Type("one.test");

        second.Type("two.test").Restart();

        first.Restart().Shows("one.test", "two.test");
    }

    [Fact]
    public void Undo_takes_back_a_run_of_typing_at_a_time_and_redo_returns_it()
    {
        using var screen = new ScreenHarness();
        screen.Type("a.test").Press("F3").Type("/path");

        screen.Press("Alt+Z").Lacks("/path").Shows("● Retry").Press("Alt+Z", "Alt+Z").Lacks("a.test", "*");
        screen.Press("Alt+Y", "Alt+Y", "Alt+Y").Shows("a.test/path", "● Retry");
    }

    [Fact]
    public void Discarding_changes_can_be_undone()
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        screen.Palette("list products").Type("/7").Palette("discard").Lacks("/7", "*").Press("Alt+Z").Shows("products/7");
    }

    [Theory]
    [InlineData("screen.json", "{ not json")]
    [InlineData("drafts.json", "[{\"item\":")]
    [InlineData("drafts.json", "[{\"id\":1}]")]
    [InlineData("settings.json", "\0\0")]
    public void A_damaged_file_is_named_and_the_collections_still_open(string name, string text)
    {
        using var screen = new ScreenHarness(200, 30, store =>
        {
            Shop.Fill(store);
            File.WriteAllText(Path.Combine(store.Home.Data, name), text);
        });

        screen.Shows(name, "List products");
    }

    [Fact]
    public void A_damaged_store_is_reported_and_the_screen_goes_on()
    {
        using var screen = new ScreenHarness(
            160, 30, store => File.WriteAllBytes(store.CollectionFile.Path, [.. Enumerable.Repeat((byte)7, 20_000)]));

        screen.Shows("collections.db").Press("Esc").Type("a.test").Press("Ctrl+S").Type("C/One").Press("Enter");
        screen.Shows("Saved C/One");
    }

    [Fact]
    public void The_first_frame_does_not_wait_for_the_store_but_a_key_that_needs_it_does()
    {
        using var other = new ScreenHarness(prepare: Shop.Fill);
        using var screen = new MainScreen(new FakeTerminal(), new(other.Home));

        Assert.DoesNotContain("List products", screen.Render(120, 30).ToString());
        screen.Input.OnKey(KeyNames.Parse("Ctrl+P"));
        screen.Shell.Queue.Drain();
        screen.Shell.Queue.Run(() => 0, _ => { });

        Assert.Equal(3, screen.Shell.Library.Outline.Requests.Count());
    }

    [Fact]
    public void Open_loads_a_curl_command_with_curls_defaults_beside_the_earlier_draft()
    {
        using var screen = new ScreenHarness(120, 30);

        screen.Type("earlier.test").Restart(OpenCommand.StartFor(screen.Home, ["-X", "PUT", "-d", "{{a}}", "http://a.test/"]));

        screen.Shows("PUT ▾", "http://a.test/", "F2 ○ Redirects", "earlier.test");
        Assert.Equal("{{a}}", Template.Expand(screen.Request.Body.Text, _ => "expanded"));
    }

    [Fact]
    public void Open_refuses_what_curl_would() => Assert.Contains(
        "--nonsense", Assert.Throws<UsageException>(() => OpenCommand.StartFor(new("a", "b"), ["--nonsense", "a.test"])).Message);
}
