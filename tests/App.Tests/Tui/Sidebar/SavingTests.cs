using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Sidebar;

public sealed class SavingTests
{
    [Fact]
    public void A_new_request_is_saved_under_the_typed_path_with_its_toggles()
    {
        using var screen = new ScreenHarness();

        screen.Type("a.test").Press("F2", "F3", "F6").Shows("New request *").Press("Ctrl+S").Type("Billing/Invoices/List");
        screen.Press("Enter");

        screen.Shows("Billing / Invoices / List").Lacks("*");
        var saved = screen.Store.Load<SavedRequest>("Billing/Invoices/List");
        var request = saved.Request;
        Assert.Equal("a.test", request.Url);
        Assert.Equal((false, true, true), (request.Redirects.Follow, request.Retry.Enabled, saved.Stepping));
    }

    [Fact]
    public void A_saved_request_is_saved_again_without_a_question()
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        screen.Palette("list products").Type("/7").Shows("List products *").Press("Ctrl+S").Type("8").Press("Ctrl+S").Lacks("*");

        Assert.EndsWith("/78", screen.Store.Load<SavedRequest>("Shop/List products").Request.Url);
    }

    [Fact]
    public void The_name_completes_folders_and_cannot_be_left_out()
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        screen.Type("a.test").Press("Ctrl+S").Type("Shop/O").Press("Tab", "Enter").Shows("A name is needed");
        screen.Type("Mine").Press("Enter");

        Assert.Contains("Shop/Orders/Mine", screen.Store.Paths());
    }

    [Theory]
    [InlineData("k", 4)]
    [InlineData("r", 3)]
    public void A_taken_name_is_kept_twice_or_replaced_as_the_user_says(string answer, int requests)
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        screen.Type("a.test").Press("Ctrl+S").Type("Shop/Search").Press("Enter").Shows("already a request").Press(answer);

        Assert.Equal(requests, screen.Store.Paths().Length);
        Assert.Contains(screen.Store.Collections.Outline().Requests, entry => entry is { Name: "Search", Url: "a.test" });
    }

    [Theory]
    [InlineData("k", "theirs", "mine")]
    [InlineData("o", "mine", "mine")]
    [InlineData("t", "theirs", "theirs")]
    [InlineData("Esc", "theirs", "mine")]
    public void A_save_over_another_screens_save_is_put_to_the_user(string answer, string stored, string shown)
    {
        using var mine = new ScreenHarness(prepare: Shop.Fill);
        using var theirs = new ScreenHarness(home: mine.Home);
        mine.Palette("list products").Type("/mine");
        theirs.Palette("list products").Type("/theirs").Press("Ctrl+S");

        mine.Press("Ctrl+G", "Ctrl+G", "Ctrl+S").Shows("Changed elsewhere").Press(answer);

        Assert.EndsWith(stored, mine.Store.Load<SavedRequest>("Shop/List products").Request.Url);
        Assert.EndsWith(shown, mine.Request.Url);
        Assert.Equal(answer == "k", mine.Store.Paths().Contains("Shop/List products copy"));
    }

    [Fact]
    public void A_request_deleted_elsewhere_can_be_saved_again()
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);
        screen.Palette("latest order").Type("/7");
        screen.Store.Collections.Delete(screen.Shell.Draft.Id.Value);

        screen.Press("Ctrl+S").Shows("has been deleted").Press("Enter");

        Assert.EndsWith("/7", screen.Store.Load<SavedRequest>("Shop/Orders/Latest order").Request.Url);
    }

    [Fact]
    public void The_screen_takes_keys_while_the_store_keeps_it_waiting()
    {
        using var screen = new ScreenHarness();
        using var release = new ManualResetEventSlim();
        var order = new List<string>();
        screen.Shell.Queue.Later(() => release.Wait(TimeSpan.FromMinutes(1)), _ => order.Add("slow"));

        screen.Shell.Queue.Run(() => 0, _ => order.Add("next"));
        order.Add(screen.Shell.Notice.Text);
        release.Set();

        screen.WaitUntil(() => order.Count == 3).Lacks("Waiting");
        Assert.Equal(["Waiting for the store...", "slow", "next"], order);
    }
}
