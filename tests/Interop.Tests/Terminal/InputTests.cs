namespace Workbench.Interop.Tests.Terminal;

public sealed class InputTests
{
    [SkippableFact]
    public void A_burst_of_keys_with_Esc_among_them_loses_none()
    {
        using var server = new ScriptedServer(Reply.Ok("arrived"));
        var path = string.Concat(Enumerable.Range(0, 300).Select(number => $"/{number}"));
        using var tmux = TmuxScreen.NewShell().Open();

        tmux.Press("C-p", "Escape", "Escape", "C-p", "Escape", server.Url[..^1], "x", "BSpace", server.Url[^1..] + path, "Enter")
            .WaitFor("arrived");

        Assert.StartsWith($"GET {path} HTTP", Assert.Single(server.Requests));
    }

    [SkippableFact]
    public void A_lone_Esc_closes_a_dialog_and_never_quits()
    {
        using var tmux = TmuxScreen.NewShell().Open().Press("F1").WaitFor("Esc Close");

        tmux.Press("Escape").WaitForNo("Esc Close").Press("Escape", "Escape", "Escape", "Space", "still-here")
            .WaitFor("still-here");

        Assert.Contains(TmuxScreen.Drawn, tmux.Screen);
    }

    [SkippableFact]
    public void A_pasted_command_fills_the_form_and_copying_reaches_the_clipboard()
    {
        using var tmux = TmuxScreen.NewShell().Open();

        tmux.Paste("curl -X PUT \\\n  'http://pasted.invalid/aHq?z'\n").WaitFor("PUT").Press("C-y");

        tmux.WaitUntil(() => tmux.Command("show-buffer") != "", "OSC 52");
        Assert.Contains("pasted.invalid/aHq?z", tmux.Command("show-buffer"));
    }

    [SkippableFact]
    public void A_click_flips_the_toggle_under_it()
    {
        using var tmux = TmuxScreen.NewShell().Open();

        tmux.Click("○ Retry").WaitFor("● Retry");
    }

    [SkippableFact]
    public void Shrinking_to_five_by_two_and_back_keeps_the_draft()
    {
        using var tmux = TmuxScreen.NewShell().Open().Type("resized.invalid").WaitFor("resized.invalid");

        tmux.Command("resize-window", "-x", "5", "-y", "2");
        tmux.Type("/small").WaitForNo(TmuxScreen.Drawn).Command("resize-window", "-x", "160", "-y", "45");

        tmux.WaitFor("resized.invalid/small")
            .WaitUntil(() => tmux.Screen.Split('\n')[44].Contains(TmuxScreen.Drawn), "the full size");
    }
}
