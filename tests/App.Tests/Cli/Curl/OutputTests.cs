using System.Text;

namespace Workbench.App.Tests.Cli.Curl;

public class OutputTests : CommandTest
{
    [Fact]
    public async Task Each_url_goes_to_its_own_output()
    {
        using var server = new ScriptedServer(request => Reply.Ok(request.Split(' ')[1]));

        var outcome = await RunAsync(0, "curl", "-s", "--output-dir", "d/e", "--create-dirs",
            $"{server.Url}/[1-2]", "-o", "n#1", $"{server.Url}/x/a%20b?q", "-O",
            $"{server.Url}/lost", "--out-null", $"{server.Url}/out");

        Assert.Equal(["/1", "/2", "/x/a%20b?q", "/out"], [Read("d/e/n1"), Read("d/e/n2"), Read("d/e/a%20b"), outcome.Output]);
        Assert.Equal(1, server.Connections);
        Assert.False(File.GetUnixFileMode(Temp.PathOf("d")).HasFlag(UnixFileMode.OtherRead));
    }

    [Fact]
    public async Task A_header_file_keeps_the_lines_before_a_failure()
    {
        using var server = new ScriptedServer("HTTP/1.1 200 OK\r\nA: b\r\nno colon\r\n\r\n");

        await RunAsync(8, "curl", "-D", "h", server.Url);

        Assert.Equal("HTTP/1.1 200 OK\r\nA: b\r\n", Read("h"));
    }

    [Fact]
    public async Task Trailers_are_shown_but_do_not_count_as_headers()
    {
        const string Head = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";
        using var server = new ScriptedServer(Head + "0\r\nA: b\r\n\r\n");

        var outcome = await RunAsync(0, "curl", "-i", "-w", "%{size_header}", server.Url);

        Assert.Equal($"{Head}A: b\r\n{Head.Length}", outcome.Output);
    }

    [Fact]
    public async Task A_missing_data_file_is_a_warning_and_an_unreadable_one_an_error()
    {
        using var server = new ScriptedServer(Reply.Ok());

        Assert.Contains("Couldn't read data", (await RunAsync(0, "curl", "--url-query", "@missing", server.Url)).Error);
        Assert.Contains("it is a directory", (await RunAsync(26, "curl", "--data-binary", "@.", server.Url)).Error);
        Assert.StartsWith("GET / ", Assert.Single(server.Requests));
    }

    [SkippableFact]
    public async Task Xattr_records_the_origin_without_its_login()
    {
        const string Print =
            "import os; print(*(os.getxattr('f', 'user.' + n).decode() for n in ('xdg.origin.url', 'mime_type')))";
        var python = Daemon.Require("python3", "python3") with { Home = Temp.Path };
        using var server = new ScriptedServer(Reply.Ok("x", "Content-Type: a/b"));

        var outcome = await RunAsync(0, "curl", "--xattr", "-o", "f", server.Url.Replace("//", "//ann:pw@") + "/p");

        Skip.If(outcome.Error.Contains("not supported"), "The file system has no extended attributes.");
        Assert.Equal($"{server.Url}/p a/b\n", (await python.RunAsync("-c", Print)).Output);
    }

    [Theory]
    [InlineData("attachment; filename=\"a b;c\"; size=1", "a b;c")]
    [InlineData("attachment;filename=../../up", "up")]
    [InlineData(@"attachment; filename='C:\x\y'", "y")]
    [InlineData("attachment; filename=a\u001b[2Jb", "a_[2Jb")]
    [InlineData("attachment; filename*=UTF-8''z", "url")]
    public async Task A_name_from_the_server_stays_in_the_folder_and_holds_no_control_character(string disposition, string name)
    {
        using var server = new ScriptedServer(Reply.Ok("x", $"Content-Disposition: {disposition}"));

        var outcome = await RunAsync(0, "curl", "-sOJ", "-w", "%{filename_effective}", $"{server.Url}/url");

        Assert.Equal((name, "x"), (outcome.Output, Read(name)));
    }

    [Fact]
    public async Task A_name_from_the_server_replaces_a_file_only_with_clobber()
    {
        using var server = new ScriptedServer(Reply.Ok("new", "Content-Disposition: attachment; filename=a"));
        Temp.Write("a", "old");

        Assert.Contains("File exists", (await RunAsync(23, "curl", "-OJ", server.Url)).Error);
        await RunAsync(0, "curl", "-J", "--no-clobber", "--remote-name-all", server.Url, server.Url);
        Assert.Equal(["old", "new", "new"], [Read("a"), Read("a.1"), Read("a.2")]);

        await RunAsync(0, "curl", "-OJ", "--clobber", server.Url);
        Assert.Equal("new", Read("a"));
    }

    [Fact]
    public async Task A_failure_or_not_modified_leaves_the_old_file_and_an_empty_body_empties_it()
    {
        using var server = new ScriptedServer(Reply.Status(404, "gone"), Reply.Status(304), Reply.Ok());
        string[] files = [Temp.Write("a", "old"), Temp.Write("b", "old"), Temp.Write("c", "old")];

        await RunAsync(0, "curl", "-f", server.Url + "/{a,b,c}", "-O");

        Assert.Equal(["old", "old", ""], files.Select(File.ReadAllText));
    }

    [Fact]
    public async Task A_download_cut_short_is_removed_on_request_or_resumed()
    {
        var cut = Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nabc").ThenClose();
        using var server = new ScriptedServer(cut, cut, Reply.Status(206, "def", "Content-Range: bytes 3-5/6"));

        await RunAsync(18, "curl", "--remove-on-error", "-o", "f", server.Url);
        Assert.False(File.Exists(Temp.PathOf("f")));
        await RunAsync(18, "curl", "-C", "-", "-o", "f", server.Url);
        var resumed = await RunAsync(0, "curl", "-C", "-", "-o", "f", server.Url);

        Assert.Equal("abcdef", Read("f"));
        Assert.StartsWith("** Resuming transfer from byte position 3\n", resumed.Error);
    }

    [Fact]
    public async Task A_retry_takes_the_failed_attempt_out_of_the_file()
    {
        using var server = new ScriptedServer(Reply.Status(503, "a long complaint"), Reply.Ok("ok"));

        var outcome = await RunAsync(
            0, "curl", "--no-progress-meter", "--retry", "2", "-o", "f", "-w", "%{num_retries}", server.Url);

        Assert.Equal(("ok", "1"), (Read("f"), outcome.Output));
        Assert.Equal(
            "Warning: Problem : HTTP error. Will retry in 1 seconds. 2 retries left.\nThrowing away 16 bytes\n", outcome.Error);
    }

    [Fact]
    public async Task Headers_of_every_hop_are_dumped_and_the_file_gets_the_remote_time()
    {
        using var server = new ScriptedServer(
            Reply.Redirect(302, "/b"), Reply.Ok("x", "Last-Modified: Tue, 13 Jun 2000 12:10:00 GMT"));

        await RunAsync(0, "curl", "-LRi", "-D", "h", "-o", "f", server.Url);

        Assert.Matches(@"^HTTP/1.1 302 (?s:.*)\r\n\r\nHTTP/1.1 200 (?s:.*)\r\n\r\n$", Read("h"));
        Assert.Equal(Read("h") + "x", Read("f"));
        Assert.Equal(new DateTime(2000, 6, 13, 12, 10, 0, DateTimeKind.Utc), File.GetLastWriteTimeUtc(Temp.PathOf("f")));
    }

    [Theory]
    [InlineData("-o", "none/f")]
    [InlineData("-o", "/dev/full")]
    [InlineData("-D", "none/f")]
    [InlineData("-O")]
    public async Task Output_that_cannot_be_written_is_error_23(params string[] options)
    {
        using var server = new ScriptedServer(Reply.Ok("x"));

        Assert.StartsWith("curl: (23) ", (await RunAsync(23, ["curl", "-sS", .. options, server.Url])).Error);
    }

    [Fact]
    public async Task A_closed_pipe_is_error_23()
    {
        using var process = Program.Start("curl", "-s", "file:///dev/zero");

        process.StandardOutput.BaseStream.ReadByte();
        process.StandardOutput.Close();
        await process.WaitForExitAsync();

        Assert.Equal(23, process.ExitCode);
    }

    [Fact]
    public async Task Output_shares_its_place_in_a_file_with_the_shell()
    {
        using var server = new ScriptedServer(Reply.Ok("b"));

        await (Program with { Path = "sh" })
            .RunAsync("-c", "{ printf a; \"$0\" curl -s \"$1\"; printf c; } >f", Program.Path, server.Url);

        Assert.Equal("abc", Read("f"));
    }

    [Fact]
    public async Task Arguments_that_are_not_utf8_reach_the_wire_as_they_are()
    {
        using var server = new ScriptedServer(Reply.Ok());

        await (Program with { Path = "sh" })
            .RunAsync("-c", @"""$0"" curl -d ""$(printf 'a\351\377')"" ""$1""", Program.Path, server.Url);

        Assert.EndsWith("\r\n\r\na\u00e9\u00ff", server.Requests.Single());
    }

    [Fact]
    public async Task Data_from_standard_input_goes_to_every_url()
    {
        using var server = new ScriptedServer(Reply.Ok());

        await (Program with { Input = Encoding.UTF8.GetBytes("a\nb") }).RunAsync("curl", "-d", "@-", server.Url + "/[1-2]");

        Assert.Equal(["ab", "ab"], server.Requests.Select(request => request.Split("\r\n\r\n")[1]));
    }

    [Fact]
    public async Task A_cookie_jar_goes_to_standard_output_while_the_body_goes_to_a_file()
    {
        using var server = new ScriptedServer(Reply.Ok("x", "Set-Cookie: a=b"));

        Assert.EndsWith("\ta\tb\n", (await RunAsync(0, "curl", "-c", "-", "-o", "f", server.Url)).Output);
    }

    private string Read(string name) => File.ReadAllText(Temp.PathOf(name));
}
