namespace Workbench.Interop.Tests.Terminal;

/// <summary>Steps that the tests of the executable in tmux share.</summary>
internal static class TmuxScreen
{
    /// <summary>The end of the status bar, which is the last thing that a frame draws.</summary>
    public const string Drawn = "^Q Quit";

    public static Tmux NewShell(params string[] variables)
    {
        Skip.IfNot(Tmux.IsInstalled, "tmux is not installed.");
        return new(80, 24, variables);
    }

    /// <summary>Starts the screen. The shell notes the terminal's settings first, and the exit code afterwards.</summary>
    public static Tmux Open(this Tmux tmux, string command = "workbench") =>
        tmux.Run($"clear; stty -g > modes; sh -c 'echo $$ > pid; exec {command}'; echo \"exit=$?\"").WaitFor(Drawn);

    public static Tmux Quit(this Tmux tmux) => tmux.Press("C-q").WaitFor("exit=0");

    public static int ProcessId(this Tmux tmux) => int.Parse(File.ReadAllText(tmux.Home.PathOf("pid")), null);

    public static void AssertRestored(this Tmux tmux)
    {
        tmux.Run("stty -g | cmp - modes; echo \"same=$?.\"")
            .WaitUntil(() => tmux.Screen.Contains("same=0.") || tmux.Screen.Contains("same=1."), "stty");
        Assert.Contains("same=0.", tmux.Screen);
        Assert.Equal(
            "alternate=0 cursor=1 mouse=0 wrap=1",
            tmux.Ask("alternate=#{alternate_on} cursor=#{cursor_flag} mouse=#{mouse_any_flag} wrap=#{wrap_flag}"));
    }
}
