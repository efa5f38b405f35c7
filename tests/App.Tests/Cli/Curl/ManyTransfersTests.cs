namespace Workbench.App.Tests.Cli.Curl;

public class ManyTransfersTests : CommandTest
{
    [Fact]
    public async Task The_last_transfer_decides_the_exit_code_unless_failing_early()
    {
        using var server = new ScriptedServer(request => Reply.Status(request.Contains("/bad") ? 500 : 200, "x"));

        Assert.Equal("x", (await RunAsync(0, "curl", "-f", server.Url + "/{bad,good}")).Output);
        Assert.Equal("", (await RunAsync(22, "curl", "-f", "--fail-early", server.Url + "/{bad,good}")).Output);
        Assert.Equal("x", (await RunAsync(22, "curl", "-fZ", server.Url + "/{bad,good}")).Output);
    }

    [Theory]
    [InlineData(3, "/[")]
    [InlineData(2, "--next")]
    public async Task A_fault_further_on_in_the_command_shows_when_its_turn_comes(int exitCode, string rest)
    {
        using var server = new ScriptedServer(Reply.Ok("x"));

        Assert.Equal("x", (await RunAsync(exitCode, "curl", server.Url, rest)).Output);
    }

    [Fact]
    public async Task Parallel_transfers_overlap_up_to_the_limit()
    {
        var (arrived, three) = (0, new TaskCompletionSource());
        using var server = new ScriptedServer(request =>
        {
            _ = Interlocked.Increment(ref arrived) == 3 && three.TrySetResult();
            return new Reply((_, _) => three.Task).Then(Reply.Ok(request.Split(' ')[1]));
        });

        await RunAsync(0, "curl", "-Z", "--parallel-max", "3", server.Url + "/[1-9]", "-o", "#1");

        Assert.Equal(3, server.Connections);
        Assert.All(Enumerable.Range(1, 9), number => Assert.Equal($"/{number}", File.ReadAllText(Temp.PathOf($"{number}"))));
    }

    [Fact]
    public async Task Failing_early_stops_the_parallel_transfers_that_are_under_way()
    {
        using var server = new ScriptedServer(request => request.Contains("/bad") ? Reply.Status(500) : Reply.Stall);

        await RunAsync(22, "curl", "-fZ", "--fail-early", server.Url + "/{slow,bad}");
    }

    [Fact]
    public async Task Rate_holds_the_next_transfer_back()
    {
        using var server = new ScriptedServer(Reply.Ok("x"));
        using var process = Program.Start("curl", "--rate", "1/d", server.Url + "/[1-2]");

        Assert.Equal('x', process.StandardOutput.BaseStream.ReadByte());
        await RunAsync(0, "curl", "--rate", "1000/s", server.Url + "/[3-4]");
        process.Kill();

        Assert.Equal(["/1", "/3", "/4"], server.Requests.Select(request => request.Split(' ')[1]));
    }

    [Fact]
    public async Task A_link_named_curl_is_curl()
    {
        using var server = new ScriptedServer(Reply.Ok("x"));
        var link = File.CreateSymbolicLink(Temp.PathOf("curl"), Program.Path).FullName;

        Assert.Equal("x", (await (Program with { Path = link }).RunAsync(server.Url)).Output);
    }
}
