namespace Workbench.Interop.Tests.Terminal;

/// <summary>However the screen ends, the terminal is as it was and the draft comes back.</summary>
public sealed class EndingTests
{
    private const string Draft = "unsent.invalid/draft";

    [SkippableTheory]
    [InlineData("TERM", 143)]
    [InlineData("HUP", 129)]
    [InlineData("INT", 130)]
    public async Task After_a_signal(string signal, int exitCode)
    {
        using var tmux = TmuxScreen.NewShell().Open().Type(Draft).WaitFor(Draft);

        await new Executable("sh").RunAsync("-c", $"kill -{signal} {tmux.ProcessId()}");

        tmux.WaitFor($"exit={exitCode}").AssertRestored();
        tmux.Open().WaitFor(Draft);
    }

    [SkippableTheory]
    [InlineData("screen")]
    [InlineData("other")]
    public void After_a_crash_on_a_thread(string thread)
    {
        // The fault is planted from outside by a start-up hook, which only the JIT build can load.
        var tests = typeof(EndingTests).Assembly.Location;
        var settings = Path.ChangeExtension(tests, "runtimeconfig.json");
        var program = Path.Combine(AppContext.BaseDirectory, "workbench.dll");
        using var tmux = TmuxScreen.NewShell();
        tmux.Open($"env DOTNET_STARTUP_HOOKS={tests} FAULT_THREAD={thread} dotnet exec --runtimeconfig {settings} {program}");

        tmux.Type(Draft).Press("F12").WaitFor("exit=70").WaitFor("Your draft was kept").AssertRestored();

        var log = File.ReadAllText(Assert.Single(Directory.GetFiles(tmux.Home.Path, "workbench-crash-*.log")));
        Assert.Contains(nameof(StartupHook), log);
        Assert.DoesNotContain(StartupHook.Secret, log + tmux.Screen);
        tmux.Open().WaitFor(Draft);
    }

    [SkippableFact]
    public void After_the_connection_drops()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The pseudo-terminal is set up as on Linux.");
        using var home = new TempFolder();
        var program = Executable.Workbench with { Home = home.Path };
        using (var dropped = new PtySession(program, []))
        {
            dropped.WaitFor("Quit");
            dropped.Send($"\e[200~{Draft}\e[201~");
            dropped.WaitFor("draft");

            dropped.HangUp();

            Assert.True(dropped.Process.WaitForExit(TimeSpan.FromMinutes(1)));
            Assert.Equal(129, dropped.Process.ExitCode);
        }

        using var next = new PtySession(program, []);
        next.WaitFor(Draft);
    }

    [SkippableFact]
    public void After_a_quit_and_what_was_typed_next_reaches_the_shell()
    {
        using var tmux = TmuxScreen.NewShell().Open().Type(Draft);

        tmux.Press("C-q", "echo next=$((6*7))").WaitFor("exit=0").Press("Enter").WaitFor("next=42").AssertRestored();

        tmux.Open().WaitFor(Draft);
    }
}
