namespace Workbench.Interop.Tests.Terminal;

public sealed class WalkThroughTests
{
    [SkippableFact]
    public void A_new_user_sends_toggles_saves_restarts_and_replays()
    {
        var isBusy = false;
        using var server = new ScriptedServer(request => request.Split(' ')[1] switch
        {
            "/start" => Reply.Redirect(302, "/door"),
            _ when !request.Contains("Authorization: Basic YWRhOnB3") =>
                Reply.Status(401, "who is it", "WWW-Authenticate: Basic realm=r"),
            _ => (isBusy = !isBusy) ? Reply.Status(503, "come back later") : Reply.Ok("welcome in"),
        });
        using var tmux = TmuxScreen.NewShell().Open();

        tmux.Run($"{server.Url}/start").WaitFor("who is it").WaitFor("2 hops");
        tmux.Press("F2", "Enter").WaitFor("1 hop ").WaitFor("302 Found");
        tmux.Press("F2", "F4").Click("Scheme").Click("name, DOMAIN");
        tmux.Type("ada").Press("Tab").Type("pw").Press("F5").WaitFor("503");
        isBusy = false;
        tmux.Press("Escape").WaitFor("Enter Send").Press("F3", "F5").WaitFor("1 retry").WaitFor("welcome in");
        tmux.Press("C-s").WaitFor("Collection/Name").Run("Shop/Door").WaitFor("Shop / Door").Quit().AssertRestored();

        tmux.Open().Press("C-g").Click("Door").WaitFor("Shop / Door").WaitFor("/start").Quit();
        tmux.Run("clear; workbench run Shop; echo \"run=$?\"").WaitFor("run=0");
        Assert.Contains("Door", tmux.Screen);
    }

    [SkippableFact]
    public void One_key_in_the_demo_shows_a_chain_and_nothing_is_left_behind()
    {
        using var tmux = TmuxScreen.NewShell().Open("workbench demo");

        tmux.Press("Enter").WaitFor("4 hops").WaitFor("confirmed").Quit().AssertRestored();

        Assert.Empty(Directory.GetDirectories(tmux.Home.Path, "workbench-demo-*"));
        Assert.False(Directory.Exists(tmux.Home.PathOf("store")));
    }

    [Theory]
    [InlineData]
    [InlineData("demo")]
    public async Task Without_a_terminal_it_points_to_the_commands(params string[] arguments)
    {
        using var home = new TempFolder();

        var outcome = await (Executable.Workbench with { Home = home.Path }).RunAsync(arguments);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("needs a terminal", outcome.Error);
        Assert.Contains("workbench run", outcome.Error);
    }
}
