namespace Workbench.App.Tests.Tui.Replay;

public sealed class HistoryPageTests : IDisposable
{
    private readonly ScriptedServer _server = new(request => request.Split(' ')[1] switch
    {
        "/old" => Reply.Redirect(301, "/new"),
        "/gone" => Reply.Status(404, "no such thing"),
        var path => Reply.Ok($"this is {path}"),
    });

    private readonly ScreenHarness _screen = new(90, 40);

    public void Dispose()
    {
        _screen.Dispose();
        _server.Dispose();
    }

    [Fact]
    public void It_says_what_it_is_for_while_it_is_empty() => _screen.Press("F9").Shows("Nothing has been sent yet");

    [Fact]
    public void A_search_narrows_it_and_the_selected_send_shows_its_hops()
    {
        Send("/old").Press("Ctrl+N");
        Send("/gone").Press("F9").Shows("2 runs", "no such thing");

        _screen.Type("/301").Shows("1 match", "/new", "this is /new").Lacks("/gone");
        _screen.Type("9").Shows("No run matches").Press("Esc").Shows("2 runs");
    }

    [Fact]
    public void After_a_restart_a_send_reopens_with_its_hops_and_sends_nothing()
    {
        Send("/old").Restart().Press("Ctrl+N", "F9", "Enter").Shows("2 hops", "this is /new").Lacks("1 run");

        Assert.Equal($"{_server.Url}/old", _screen.Request.Url);
        Assert.Equal(2, _server.Requests.Count);
    }

    [Fact]
    public void Leaving_it_brings_back_the_hops_of_the_open_request()
    {
        Send("/gone").Press("Ctrl+N");

        Send("/mine").Press("F9", "Down").Shows("no such thing").Press("Esc").Shows("this is /mine");
    }

    [Fact]
    public void A_resend_has_its_secret_while_the_process_lives_and_asks_for_it_afterwards()
    {
        Send("/?token=s3cret-value").Press("F9").Lacks("s3cret-value").Press("r")
            .WaitUntil(() => _screen.Shell.Library.Recent.Count == 2);
        Assert.Contains("token=s3cret-value", _server.Requests[1]);

        _screen.Restart().Press("F9", "r").Shows("History keeps no secrets");
        Assert.Equal(2, _server.Requests.Count);
    }

    [Fact]
    public void Any_two_runs_can_be_compared()
    {
        Send("/old").Press("Ctrl+N");

        Send("/gone").Press("F9", "c", "Enter").Shows("Comparison", "status  200 → 404");
    }

    [Fact]
    public void Runs_can_be_deleted_and_clearing_spares_the_baseline()
    {
        Send("/a").Press("Ctrl+N");
        Send("/b").Press("Ctrl+N");
        Send("/c").Press("F9", "d", "d").Shows("2 runs").Press("p").Shows("★");

        _screen.Palette("clear the history").Press("d").Shows("1 run", "this is /b");
    }

    [Fact]
    public void A_replay_opens_as_its_results_and_Esc_comes_back()
    {
        using var screen = SavedApi.Open(_server, "old", "gone").Replay().Restart();

        screen.Press("F9").Shows("replay", "1 passed · 1 failed").Press("Enter").Shows("Replay · Api", "this is /new");
        screen.Press("Esc").Shows("1 run").Press("Enter", "Down", "o").Shows("no such thing");
        Assert.Contains("Api / gone", screen.TitleLine);
    }

    private ScreenHarness Send(string path) => _screen.Send(_server.Url + path);
}
