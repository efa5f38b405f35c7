using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Replay;

public sealed class ReplayTests
{
    [Fact]
    public void Each_result_has_a_row_and_opens_its_timeline()
    {
        using var server = new ScriptedServer(
            Reply.Redirect(302, "/moved"), Reply.Ok("first body"), Reply.Status(500, "it broke"), Reply.Ok("last body"));
        using var screen = SavedApi.Open(server, "one", "two", "three").Replay();

        screen.Shows("2 passed · 1 failed", "it broke");
        Assert.Matches(@"✓ GET +200 one +2 hops", screen.LineWith("200 one"));
        Assert.Matches(@"✗ GET +500 two +status 500", screen.LineWith("500 two"));
        screen.Press("Up").Shows("/moved", "first body").Press("G").Shows("last body").Press("n").Shows("it broke");
    }

    [Fact]
    public void Progress_shows_while_it_runs_and_Esc_stops_it()
    {
        using var server = new ScriptedServer(Reply.Ok(), Reply.Stall);
        using var screen = SavedApi.Open(server, "quick", "stuck", "never");

        screen.Press("F8").WaitFor("1 of 3").WaitFor("/stuck").Press("Esc")
            .WaitFor("1 passed · 1 failed · 1 not sent").WaitFor("r Again");

        Assert.Matches("never +not sent", screen.LineWith("never  "));
        screen.Press("Esc").Shows("Request").Lacks("not sent ");
    }

    [Fact]
    public void One_request_or_the_item_in_the_sidebar_can_be_replayed()
    {
        using var server = new ScriptedServer(_ => Reply.Ok());
        using var screen = SavedApi.Open(server, "one", "two");

        screen.Replay("F7").Shows("Replay · Api/one", "1 passed");
        screen.Press("Ctrl+G", "g").Replay("p").Shows("2 passed");
    }

    [Fact]
    public void Captures_and_cookies_pass_from_one_request_to_the_next()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"id":7}""", "Set-Cookie: s=1"), Reply.Ok());
        using var screen = SavedApi.Open(
            new SavedRequest("login", new() { Url = server.Url }) { Captures = [new("id", Subject.JsonPath, "$.id")] },
            new SavedRequest("use", new() { Url = server.Url + "/{{id}}" }));

        screen.Replay().Shows("2 passed", "1 capture");

        Assert.Matches(@"(?s)^GET /7 .*Cookie: s=1", server.Requests[1]);
        Assert.Equal("s", Assert.Single(screen.Store.Environments.LoadJar(null)).Name);
    }

    [Fact]
    public void A_replay_goes_on_behind_the_request_and_reports_when_it_ends()
    {
        var answer = new TaskCompletionSource();
        using var server = new ScriptedServer(new Reply((_, token) => answer.Task.WaitAsync(token)).Then(Reply.Ok()));
        using var screen = SavedApi.Open(server, "slow").Press("F8").Shows("0 of 1").Run("focus.request").Lacks("0 of 1");

        answer.SetResult();

        screen.WaitFor("Replayed Api: 1 passed").Palette("last replay").Shows("200 slow");
    }

    [Fact]
    public void A_later_replay_is_compared_with_the_baseline_and_a_field_can_be_ignored()
    {
        using var server = new ScriptedServer(
            Reply.Ok("""{"stock":5,"at":1}""", "X-Build: a"),
            Reply.Ok("""{"stock":4,"at":2}""", "X-Build: b"),
            Reply.Ok("""{"stock":5,"at":3}"""));
        using var screen = SavedApi.Open(server, "stock").Replay().Press("p").Shows("★ baseline");

        screen.Replay("r").WaitFor("1 of 1 request changed").Press("c", "Enter");
        screen.Shows("header X-Build  a → b", "body $.stock  5 → 4", "body $.at  1 → 2");
        screen.Press("i").Lacks("X-Build  a").Press("Down", "i").Lacks("$.at  1").Shows("$.stock  5 → 4");

        Assert.Equal(["header:X-Build", "$.at"], screen.Store.Load<Folder>("Api").Ignored);
        screen.Press("Esc").Replay("r").WaitFor("no drift");
    }

    [Fact]
    public void Ignore_rules_can_be_edited_and_a_bad_one_is_marked_and_not_kept()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"id":1}"""), Reply.Ok("""{"id":2}"""));
        using var screen = SavedApi.Open(server, "item").Replay().Replay("r").Press("c", "Enter").Shows("$.id  1 → 2");

        screen.Press("e").Type("id").Press("Enter").Type("$.[").Shows("not a rule").Press("Esc").Shows("no drift");

        Assert.Equal(["id"], screen.Store.Load<Folder>("Api").Ignored);
    }

    [Fact]
    public void With_nothing_saved_it_says_what_to_do()
    {
        using var screen = new ScreenHarness();

        screen.Press("F7").Shows("nothing to replay yet", "Ctrl+S");
    }

    [Fact]
    public void Every_page_and_dialog_draws_at_any_size()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"a":"雪雪雪"}"""), Reply.Ok("""{"a":"雪雪x"}"""));
        using var screen = SavedApi.Open(server, "one").Replay().Replay("r");
        Action[] views =
        [
            () => screen.Press("c", "Enter"), () => screen.Press("e"), () => screen.Press("Esc", "Esc"), () => screen.Press("F9"),
            () => screen.Run("cookies.open"), () => screen.Run("collection.export"),
            () => screen.Run("environment.new").Type("x").Press("Enter"),
        ];

        foreach (var open in views)
        {
            open();
            foreach (var width in Enumerable.Range(1, 40))
            {
                screen.Resize(width, 1 + (width / 2));
            }
        }

        screen.Resize(80, 24).Shows("Environment x");
    }
}
