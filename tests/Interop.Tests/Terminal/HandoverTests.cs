namespace Workbench.Interop.Tests.Terminal;

/// <summary>The screen lends the terminal to the shell, a pager or an editor, and takes it back.</summary>
public sealed class HandoverTests
{
    [SkippableFact]
    public void Ctrl_Z_gives_the_shell_its_terminal_and_fg_takes_it_back()
    {
        using var tmux = TmuxScreen.NewShell().Run("stty -g > modes; workbench").WaitFor(TmuxScreen.Drawn).Type("before");

        tmux.Press("C-z").WaitFor("Stopped").AssertRestored();

        tmux.Run("fg").WaitFor(TmuxScreen.Drawn).Type("-after").WaitFor("before-after");
    }

    [SkippableFact]
    public void Ctrl_Z_in_the_editor_stops_both_and_fg_resumes_both()
    {
        using var tmux = TmuxScreen.NewShell("EDITOR=sh editor").Run("workbench").WaitFor(TmuxScreen.Drawn);
        tmux.Home.Write("editor", """echo editing now; read line; echo "$line" > "$1" """);

        tmux.Press("C-p").Run("body in $EDITOR").WaitFor("editing now").Press("C-z").WaitFor("Stopped");

        // An Enter typed while the shell still edits its own line would stay a CR, which ends no line for the editor.
        tmux.Run("fg").WaitFor("fg\nworkbench").Run("resumed").WaitFor(TmuxScreen.Drawn).WaitFor("resumed");
    }

    [SkippableFact]
    public void The_pager_opens_ten_times_and_gets_every_key_typed_ahead()
    {
        using var server = new ScriptedServer(Reply.Ok("the whole body"));
        using var tmux = TmuxScreen.NewShell("PAGER=sh pager");
        tmux.Home.Write("pager", """stty raw -echo; echo "$(dd bs=1 count=2 2>/dev/null) $(cat "$1")" >> seen""");
        tmux.Open().Run(server.Url).WaitFor("the whole body").Press("M-4");

        // The terminal may echo what is typed ahead, so the wait is for the whole URL, which only the screen can draw.
        tmux.Type(string.Concat(Enumerable.Range(0, 10).Select(round => $"Pq{round}")))
            .Press("M-2").Type("/back").WaitFor($"{server.Url}/back");

        Assert.Equal(
            Enumerable.Range(0, 10).Select(round => $"q{round} the whole body"),
            File.ReadAllLines(tmux.Home.PathOf("seen")));
        tmux.Quit().AssertRestored();
    }

    [SkippableFact]
    public void Ctrl_C_in_the_editor_ends_only_the_editor()
    {
        using var tmux = TmuxScreen.NewShell("EDITOR=sh editor");
        tmux.Home.Write("editor", "echo editing now; read never");

        tmux.Open().Type("kept").Press("C-p").Run("body in $EDITOR").WaitFor("editing now")
            .Press("C-c").WaitFor(TmuxScreen.Drawn);

        Assert.Contains("kept", tmux.Screen);
    }

    [SkippableFact]
    public void What_the_editor_saves_becomes_the_body()
    {
        using var tmux = TmuxScreen.NewShell("EDITOR=sh editor");
        tmux.Home.Write("editor", """echo editing now; read line; echo "$line" > "$1" """);

        tmux.Open().Press("C-p").Run("body in $EDITOR").WaitFor("editing now").Run("typed elsewhere").WaitFor(TmuxScreen.Drawn);

        Assert.Contains("typed elsewhere", tmux.Screen);
    }
}
