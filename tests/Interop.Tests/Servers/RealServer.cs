using System.Text.RegularExpressions;

namespace Workbench.Interop.Tests.Servers;

/// <summary>
/// A Debian server for one test class, started when first needed with all its files in a temporary folder. It never runs as
/// root, so it needs no folder or account of the system's.
/// </summary>
public abstract class RealServer : IDisposable
{
    private const string Nobody = "65534";

    private readonly List<IDisposable> _running = [];
    private readonly Lazy<Task> _started;

    protected RealServer() => _started = new(StartAsync);

    internal TempFolder Folder { get; } = new();

    /// <summary>What each <c>{word}</c> in a command line stands for.</summary>
    internal Dictionary<string, string> Words { get; } = [];

    public void Dispose()
    {
        _running.ForEach(server => server.Dispose());
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    internal async Task<string> ExpandAsync(string command)
    {
        await _started.Value;
        return Regex.Replace(command, @"\{(\w+)\}", word => Words.GetValueOrDefault(word.Groups[1].Value, word.Value));
    }

    internal async Task<CurlComparison> CompareAsync(string command) => new(await ExpandAsync(command));

    internal async Task<string> AgreeAsync(int exitCode, string command) =>
        await (await CompareAsync(command)).AgreeAsync(exitCode);

    /// <summary>Runs us alone, where the installed curl is no reference.</summary>
    internal async Task<Outcome> RunAsync(string command, string? home = null) =>
        await (Executable.Workbench with { Home = home })
            .RunAsync(["curl", "-sS", .. CurlComparison.Split(await ExpandAsync(command))]);

    /// <summary>Writes a file that the server may change.</summary>
    internal void Place(string name, string text) => File.SetUnixFileMode(Folder.Write(name, text), (UnixFileMode)0b110_110_110);

    internal string Read(string name) =>
        File.Exists(Folder.PathOf(name)) ? File.ReadAllText(Folder.PathOf(name)) : "no such file";

    protected static async Task<string> RunToolAsync(string program, string package, params string[] arguments)
    {
        var outcome = await Daemon.Require(program, package).RunAsync(arguments);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Output.Trim();
    }

    /// <summary>What <c>id</c> says of the account that servers run as.</summary>
    protected static Task<string> AccountAsync(string option) =>
        RunToolAsync("id", "coreutils", Environment.IsPrivilegedProcess ? [option, Nobody] : [option]);

    protected abstract Task StartAsync();

    protected (string Certificate, string Key) WriteCertificates()
    {
        var (ca, certificate, key) = TestCertificates.WriteTo(Folder);
        Words["ca"] = $"--cacert {ca}";
        return (certificate, key);
    }

    protected T Own<T>(T server)
        where T : IDisposable
    {
        _running.Add(server);
        return server;
    }

    protected async Task LaunchAsync(string program, string package, int port, params string[] arguments)
    {
        var server = Daemon.Require(program, package);
        if (Environment.IsPrivilegedProcess)
        {
            await RunToolAsync("chown", "coreutils", "-R", $"{Nobody}:{Nobody}", Folder.Path);
            arguments = ["--reuid", Nobody, "--regid", Nobody, "--clear-groups", server.Path, .. arguments];
            server = Daemon.Require("setpriv", "util-linux");
        }

        Own(await Daemon.StartAsync(server, port, arguments));
    }
}
