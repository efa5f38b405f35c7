using System.Text;
using System.Text.RegularExpressions;

namespace Workbench.Interop.Tests.Servers;

/// <summary>Gives one command line to the installed curl and to us, each in a home folder of its own, and compares.</summary>
/// <param name="Command">Words, grouped by single quotes. <c>{me}</c> is a name that differs for each of the two runs.</param>
internal sealed record CurlComparison(string Command)
{
    /// <summary>What each run finds in <c>up.txt</c> and on its standard input.</summary>
    public const string Upload = "Subject: up\r\n\r\n.dot\r\nlast line\r\n";

    /// <summary>Prepares a run's folder, and the server for a run's name.</summary>
    public Action<TempFolder, string>? Before { get; init; }

    /// <summary>Describes what a run left behind. The two descriptions must be equal.</summary>
    public Func<TempFolder, string, string>? Effect { get; init; }

    /// <summary>A pattern for what differs from run to run, such as a port or a time.</summary>
    public string? Varying { get; init; }

    /// <summary>Also compare the commands that -v shows.</summary>
    public bool ComparesCommands { get; init; }

    public static string[] Split(string command) =>
        [.. Regex.Matches(command, "'([^']*)'|([^ ]+)").Select(word => word.Groups[word.Groups[1].Success ? 1 : 2].Value)];

    /// <summary>Naming the exit code keeps two clients that fail alike from passing.</summary>
    /// <returns>What both gave: the output, then the effect.</returns>
    public async Task<string> AgreeAsync(int exitCode)
    {
        var curl = RunAsync(Daemon.Require("curl", "curl"), [], exitCode);
        var ours = RunAsync(Executable.Workbench, ["curl"], exitCode);
        await Task.WhenAll(curl, ours);
        Assert.Equal(await curl, await ours);
        return await ours;
    }

    private async Task<string> RunAsync(Executable client, string[] prefix, int exitCode)
    {
        using var home = new TempFolder();
        var me = $"run{Guid.NewGuid():N}";
        home.Write("up.txt", Upload);
        Before?.Invoke(home, me);
        var outcome = await (client with { Home = home.Path, Input = Encoding.UTF8.GetBytes(Upload) })
            .RunAsync([.. prefix, "-sSv", .. Split(Command.Replace("{me}", me))]);
        Assert.True(outcome.ExitCode == exitCode, $"{client.Path} exited with {outcome.ExitCode}:\n{outcome.Error}");

        // curl says goodbye after the transfer's trace has ended, except when it gives the connection up.
        var commands = outcome.Error.Split('\n')
            .Where(line => ComparesCommands && line is ['>', ..] && !Regex.IsMatch(line, "QUIT|LOGOUT"));
        var result = (Encoding.Latin1.GetString(outcome.Bytes) + Effect?.Invoke(home, me) + string.Join('\n', commands))
            .Replace(me, "{me}");
        return Varying is null ? result : Regex.Replace(result, Varying, "…");
    }
}
