using System.Diagnostics;

namespace Workbench.Support;

/// <summary>An interactive shell in a private tmux server, with <c>workbench</c> on its PATH and a home of its own.</summary>
internal sealed class Tmux : IDisposable
{
    public const string Prompt = "ready$";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Executable _tmux;

    /// <param name="variables">More of the shell's environment, as <c>NAME=value</c>.</param>
    public Tmux(int width = 80, int height = 24, params string[] variables)
    {
        _tmux = Executable.Find("tmux")! with { Home = Home.Path };
        var bin = Directory.CreateDirectory(Home.PathOf("bin")).FullName;
        File.CreateSymbolicLink(Path.Combine(bin, "workbench"), Path.GetFullPath(Executable.Workbench.Path));
        var settings = Home.Write("tmux.conf", "set -g status off\nset -s escape-time 0\nset -s set-clipboard on\n");
        Command(
        [
            "-u", "-f", settings, "new-session", "-d", "-x", $"{width}", "-y", $"{height}",
            "env", $"PS1={Prompt} ", "TERM=xterm-256color", $"TMPDIR={Home.Path}",
            $"PATH={bin}:{Environment.GetEnvironmentVariable("PATH")}",
            .. variables, "flock", Home.PathOf("alive"), "bash", "--norc", "--noprofile", "+o", "history",
        ]);
        WaitFor(Prompt);
    }

    public static bool IsInstalled => Executable.Find("tmux") is not null && Executable.Find("flock") is not null;

    /// <summary>The working directory, HOME and TMPDIR.</summary>
    public TempFolder Home { get; } = new();

    public string Screen => Command("capture-pane", "-p");

    /// <summary>The screen with the escape sequences that colour it.</summary>
    public string ColoredScreen => Command("capture-pane", "-p", "-e");

    public Tmux Type(string text) => Send(["-l", "--", text]);

    /// <param name="keys">By tmux's names, such as <c>Enter</c>, <c>F2</c> and <c>C-s</c>. They arrive in one burst.</param>
    public Tmux Press(params string[] keys) => Send(keys);

    public Tmux Run(string commandLine) => Type(commandLine).Press("Enter");

    public Tmux Paste(string text)
    {
        Command("set-buffer", "--", text, ";", "paste-buffer", "-p", "-d");
        return this;
    }

    /// <summary>Clicks where a text first starts, on a line without wide characters.</summary>
    public Tmux Click(string text)
    {
        var (y, line) = WaitFor(text).Screen.Split('\n').Index().First(row => row.Item.Contains(text, StringComparison.Ordinal));
        var place = $"0;{line.IndexOf(text, StringComparison.Ordinal) + 1};{y + 1}";
        return Type($"\e[<{place}M\e[<{place}m");
    }

    public Tmux WaitFor(string text) => WaitUntil(() => Screen.Contains(text, StringComparison.Ordinal), $"\"{text}\"");

    public Tmux WaitForNo(string text) => WaitUntil(() => !Screen.Contains(text, StringComparison.Ordinal), $"\"{text}\" to go");

    public Tmux WaitUntil(Func<bool> condition, string what)
    {
        for (var waiting = Stopwatch.StartNew(); !condition(); Thread.Sleep(40))
        {
            if (waiting.Elapsed > Patience)
            {
                // A wait may fail in the very expression that a using statement is to own.
                var screen = Screen;
                Dispose();
                throw new TimeoutException($"Waited in vain for {what}. The screen:\n{screen}");
            }
        }

        return this;
    }

    /// <summary>Expands a tmux format such as <c>#{alternate_on}</c>.</summary>
    public string Ask(string format) => Command("display-message", "-p", format).TrimEnd('\n');

    public string Command(params string[] arguments)
    {
        using var process = _tmux.Start(["-S", Home.PathOf("tmux.socket"), .. arguments]);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }

    public void Dispose()
    {
        if (!Directory.Exists(Home.Path))
        {
            return;
        }

        // Every process in the pane inherits the lock, so it is free once the last has saved its draft and gone.
        Command("kill-server");
        using var waiting = new Executable("flock").Start("--timeout", "60", Home.PathOf("alive"), "true");
        waiting.WaitForExit();
        Home.Dispose();
    }

    private Tmux Send(string[] keys)
    {
        Command(["send-keys", .. keys]);
        return this;
    }
}
