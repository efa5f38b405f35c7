using System.IO.Compression;
using System.Text;

namespace Workbench.App.Tests.Cli;

/// <summary>The limits, tried in a process whose heap is capped at 64 MiB and that may open 256 files.</summary>
public sealed class ResourceCapTests : IDisposable
{
    private readonly TempFolder _home = new();

    [SkippableFact]
    public async Task A_hundred_thousand_transfers_leak_no_memory_sockets_or_files()
    {
        var served = 0;
        using var server = new ScriptedServer(
            _ => ++served % 50 == 0 ? Reply.Ok("a", "Connection: close").ThenClose() : Reply.Ok("a"));

        var outcome = await RunAsync("curl", "-sS", $"{server.Url}/[1-100000]");

        Assert.Equal((0, "", 100_000), (outcome.ExitCode, outcome.Error, outcome.Bytes.Length));
        Assert.Empty(Directory.GetFiles(_home.PathOf("tmp")));
    }

    [SkippableFact]
    public async Task Bodies_that_spill_to_disk_leave_no_file_open_or_behind()
    {
        using var server = new ScriptedServer(Reply.Ok(new string('a', 1_100_000)));
        var file = _home.Write("many.http", string.Concat(Enumerable.Repeat($"###\nGET {server.Url}\n\n", 300)));

        var outcome = await RunAsync("run", file);

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Empty(Directory.GetFiles(_home.PathOf("tmp")));
    }

    [SkippableFact]
    public async Task A_run_with_more_bodies_than_fit_in_memory_is_pinned_compared_and_archived()
    {
        var served = 0;
        using var server = new ScriptedServer(_ => Reply.Ok((++served == 200 ? "b" : "a") + "\n" + new string('x', 700_000)));
        var file = _home.Write("many.http", string.Concat(Enumerable.Repeat($"###\nGET {server.Url}\n\n", 100)));

        var pinned = await RunAsync("run", file, "--pin", "--baseline", "base.json", "--har", "/dev/null");
        var compared = await RunAsync("run", file, "--compare", "--baseline", "base.json");

        Assert.Equal((0, "", 1, ""), (pinned.ExitCode, pinned.Error, compared.ExitCode, compared.Error));
        Assert.Contains("line 1: a -> b\n1 request drifted", compared.Output);
    }

    [SkippableFact]
    public async Task A_compression_bomb_streams_to_a_file_and_is_refused_where_it_would_be_kept()
    {
        var head = "HTTP/1.1 200 OK\r\nContent-Encoding: gzip, gzip\r\n\r\n";
        using var server = new ScriptedServer(Reply.Raw(head + Encoding.Latin1.GetString(Bomb(mebibytes: 1100))).ThenClose());

        var streamed = await RunAsync("curl", "-sS", "--compressed", "-o", "/dev/null", server.Url);
        var kept = await RunAsync("run", _home.Write("bomb.sh", $"curl --compressed {server.Url}"));

        Assert.Equal((0, 1), (streamed.ExitCode, kept.ExitCode));
        Assert.Contains("over 1 GiB", kept.Output);
    }

    [SkippableTheory]
    [InlineData("HTTP/1.1 200 OK\r\n", "A: b\r\n", 56, "Too large response headers")]
    [InlineData("", "HTTP/1.1 302 Go\r\nLocation: /\r\nContent-Length: 0\r\n\r\n", 47, "Maximum (50) redirects")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Encoding: br,br,br,br,br,br\r\n\r\n", "a", 61, "more than 5")]
    public async Task A_server_past_a_limit_is_refused_in_words(string start, string repeated, int code, string words)
    {
        using var server = new ScriptedServer(start + string.Concat(Enumerable.Repeat(repeated, code == 56 ? 100_000 : 1)));

        var outcome = await RunAsync("curl", "-sSL", "--compressed", server.Url);

        Assert.Equal(code, outcome.ExitCode);
        Assert.Contains(words, outcome.Error);
    }

    [SkippableFact]
    public async Task An_import_that_is_too_large_or_too_deep_is_refused_in_words()
    {
        using (var sparse = File.Create(_home.PathOf("large.json")))
        {
            sparse.SetLength(101 << 20);
        }

        var large = await RunAsync("import", "large.json");
        var deep = await RunAsync("import", _home.Write("deep.json", "{\"log\":" + new string('[', 100_000)));

        Assert.Equal((2, 2), (large.ExitCode, deep.ExitCode));
        Assert.Contains("100 MiB", large.Error);
        Assert.Contains("256", deep.Error);
    }

    public void Dispose() => _home.Dispose();

    /// <summary>A gzip stream may be several in a row, which spares compressing a gigabyte.</summary>
    private static byte[] Bomb(int mebibytes) =>
        Gzip([.. Enumerable.Repeat(Gzip(new byte[1 << 20]), mebibytes).SelectMany(member => member)]);

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    private Task<Outcome> RunAsync(params string[] arguments) => (Daemon.Require("prlimit", "util-linux") with
    {
        Home = _home.Path,
        Variables = new Dictionary<string, string>
        {
            ["DOTNET_GCHeapHardLimit"] = "4000000",
            ["DOTNET_EnableDiagnostics"] = "0",
            ["TMPDIR"] = Directory.CreateDirectory(_home.PathOf("tmp")).FullName,
        },
    }).RunAsync(["--nofile=256", Executable.Workbench.Path, .. arguments]);
}
