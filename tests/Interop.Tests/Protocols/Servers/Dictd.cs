using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>dictd with one small dictionary, "words".</summary>
public sealed class Dictd : RealServer
{
    protected override async Task StartAsync()
    {
        var format = Daemon.Require("dictfmt", "dictfmt") with
        {
            Home = Folder.Path,
            Input = ":cat:a small animal\n:car:a vehicle\n:car park:a place for them\n"u8.ToArray(),
        };
        Assert.Equal(0, (await format.RunAsync("-j", "--quiet", "--locale", "C", "-s", "Words", "words")).ExitCode);
        var port = Daemon.FreePort();
        var files = Folder.PathOf("words");
        var settings = Folder.Write("dictd.conf", $"database words {{ data {files}.dict index {files}.index }}\n");
        await LaunchAsync(
            "dictd", "dictd", port,
            "-c", settings, "-d", "nodetach", "--listen-to", "127.0.0.1", "-p", $"{port}", "--pid-file", Folder.PathOf("pid"));
        Words["dict"] = $"dict://127.0.0.1:{port}";
    }
}
