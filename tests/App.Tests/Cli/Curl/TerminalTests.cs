namespace Workbench.App.Tests.Cli.Curl;

public class TerminalTests : CommandTest
{
    [Fact]
    public void Header_names_are_bold_and_a_binary_body_is_held_back()
    {
        using var server = new ScriptedServer(Reply.Ok("BIN\0"));
        using var terminal = new PtySession(Program, ["curl", "-i", server.Url]);

        terminal.WaitFor("to save to a file.");
        terminal.Process.WaitForExit();

        Assert.Equal(23, terminal.Process.ExitCode);
        Assert.Contains("\e[1mContent-Length\e[0m: 4", terminal.Output);
        Assert.DoesNotMatch("BIN|% Total", terminal.Output);
    }

    [Fact]
    public void A_password_is_asked_for_and_not_shown()
    {
        using var server = new ScriptedServer(Reply.Ok("welcome"));
        using var terminal = new PtySession(Program, ["curl", "-u", "a", server.Url]);

        terminal.WaitFor("Enter host password for user 'a':");
        terminal.Send("hunter2\r");
        terminal.WaitFor("welcome");

        Assert.Contains("Authorization: Basic YTpodW50ZXIy\r\n", server.Requests.Single());
        Assert.DoesNotContain("hunter2", terminal.Output);
    }

    [Fact]
    public void A_password_leaves_the_process_list_and_unbuffered_output_comes_at_once()
    {
        using var server = new ScriptedServer(Reply.Raw("HTTP/1.1 200 OK\r\n\r\nx").Then(Reply.Stall));
        using var process = Program.Start("curl", "-N", "-ua:hunter2", server.Url);

        Assert.Equal('x', process.StandardOutput.BaseStream.ReadByte());
        var listed = File.ReadAllText($"/proc/{process.Id}/cmdline");
        process.Kill();

        Assert.Contains("\0-u*********\0", listed);
    }
}
