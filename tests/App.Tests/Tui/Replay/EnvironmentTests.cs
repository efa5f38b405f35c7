using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Replay;

public sealed class EnvironmentTests
{
    [Fact]
    public void A_new_environment_is_filled_in_chosen_and_used()
    {
        using var server = new ScriptedServer(Reply.Ok("hello"));
        using var screen = new ScreenHarness();

        screen.Press("Alt+E").Type("new").Press("Enter").Type("local").Press("Enter")
            .Type("base").Press("Tab").Type(server.Url).Press("Esc");

        Assert.Contains("env: local", screen.TitleLine);
        screen.Send("{{base}}/x").Shows("hello").Press("Alt+V").Shows("base", "(environment local)");
    }

    [Fact]
    public void The_picker_switches_and_the_choice_survives_a_restart()
    {
        using var screen = With(new("staging", [new("host", "s.test")]), new("live", [new("host", "l.test")])).Type("{{host}}");

        screen.Press("Alt+E").Type("live").Press("Enter").Shows("l.test").Restart().Shows("env: live");
        screen.Press("Alt+E").Type("no env").Press("Enter").Shows("env: none", "{{host}} is not set");
    }

    [Fact]
    public void A_secret_is_masked_as_it_is_typed_and_saved_without_closing_the_dialog()
    {
        using var screen = Editing(new("local")).Type("api_token").Press("Tab").Type("hunter2").Lacks("hunter2");

        Assert.Equal([new("api_token", "hunter2", Secret: true)], Stored(screen).Variables);
        screen.Press("Alt+R").Shows("hunter2").Press("Alt+R", "Esc", "Alt+V").Shows("api_token").Lacks("hunter2");
    }

    [Theory]
    [InlineData("o", "mine")]
    [InlineData("t", "theirs")]
    public void A_change_made_elsewhere_is_not_overwritten_unasked(string answer, string kept)
    {
        using var screen = Editing(new("local"));
        screen.Store.Environments.Update(
            screen.Shell.Environments.Current.Id, now => now.Set with { Variables = [new("theirs", "1")] });

        screen.Paste("mine").Shows("Changed elsewhere").Press(answer);

        Assert.Equal(kept, Assert.Single(Stored(screen).Variables).Name);
    }

    [Fact]
    public void It_can_be_renamed_duplicated_and_deleted()
    {
        using var screen = Editing(new("local", [new("a", "1")])).Press("Esc");

        screen.Run("environment.rename").Type("dev").Press("Enter").Shows("env: dev");
        screen.Run("environment.duplicate").Type("dev").Press("Enter").Shows("already an environment")
            .Type("2").Press("Enter", "Esc");
        Assert.Equal(
            ["dev:1", "dev2:1"],
            screen.Store.Environments.List().Select(each => $"{each.Name}:{each.Set.Variables[0].Value}"));

        screen.Run("environment.delete").Press("d").Shows("env: none");
        Assert.Equal("dev", Stored(screen).Name);
    }

    [Fact]
    public void A_dotenv_file_is_merged_in_as_plain_text_and_a_missing_one_is_named()
    {
        using var folder = new TempFolder();
        using var screen = Editing(new("local", [new("HOST", "old"), new("keep", "1")])).Press("Esc");

        screen.Run("environment.dotenv").Press("Ctrl+U").Paste(folder.PathOf("x.env")).Press("Enter").Shows("no such file");
        folder.Write("x.env", "HOST={{keep}}\r\nDB_PASSWORD=hunter2\r\n");
        screen.Press("Enter").Shows("DB_PASSWORD", "keep").Lacks("hunter2");

        Assert.Equal(
            "{{keep}} hunter2", screen.Shell.Environments.Scope.Preview("{{HOST}} {{DB_PASSWORD}}", revealSecrets: true));
    }

    [Fact]
    public void Cookies_can_be_seen_edited_added_and_cleared()
    {
        using var server = new ScriptedServer(Reply.Ok("", "Set-Cookie: sid=first-value"), Reply.Ok(), Reply.Ok());
        using var screen = new ScreenHarness().Send(server.Url).Palette("edit the cookie jar")
            .Shows("sid", "session").Lacks("first-value");

        screen.Press("Tab", "Ctrl+U").Type("edited").Press("Down").Type("extra").Shows("no domain");
        screen.Press("Tab").Type("2").Press("Tab").Type("127.0.0.1").Press("Esc", "F5").WaitForTransfer();
        Assert.Contains("sid=edited", server.Requests[1]);
        Assert.Contains("extra=2", server.Requests[1]);

        screen.Run("cookies.open").Press("Ctrl+X", "d").Shows("Cleared").Press("F5").WaitForTransfer();
        Assert.DoesNotContain("Cookie", server.Requests[2]);
    }

    private static ScreenHarness With(params VariableSet[] sets) =>
        new(prepare: store => Array.ForEach(sets, set => store.Environments.Add(set)));

    private static ScreenHarness Editing(VariableSet set) => With(set).Press("Alt+E", "Up", "Enter").Run("environment.edit");

    private static VariableSet Stored(ScreenHarness screen) => Assert.Single(screen.Store.Environments.List()).Set;
}
