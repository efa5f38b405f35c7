using Workbench.Engine.Replay;

namespace Workbench.Engine.Tests.Replaying;

public class RunnerTests : SendingTest
{
    [Fact]
    public async Task Requests_run_in_the_order_of_the_tree_and_a_failure_stops_nothing()
    {
        using var server = new ScriptedServer(Reply.Ok(), Reply.Status(500), Reply.Ok());
        var events = new List<string>();
        var runner = new Runner(Sender)
        {
            Starting = index =>
            {
                events.Add($"start {index}");
                return null;
            },
            Finished = (index, result) =>
            {
                events.Add($"end {index}");
                return result;
            },
        };

        var run = await runner.RunAsync(
            "c", Plan(Get(server.Url, "a"), new Folder("f") { Items = [Get(server.Url, "b")] }, Get(server.Url, "a")));

        Assert.Equal(
            [("c/a", true), ("c/f/b", false), ("c/a", true)], run.Results.Select(result => (result.Path, result.Passed)));
        Assert.Equal(["start 0", "end 0", "start 1", "end 1", "start 2", "end 2"], events);
        Assert.Equal(1, server.Connections);
    }

    [Fact]
    public async Task Fail_fast_skips_the_rest()
    {
        using var server = new ScriptedServer(Reply.Status(500));

        var run = await new Runner(Sender) { FailFast = true }.RunAsync("c", Plan(Get(server.Url, "a"), Get(server.Url, "b")));

        Assert.Single(server.Requests);
        Assert.Equal(["c/b"], run.Skipped);
    }

    [Fact]
    public async Task Parallel_requests_overlap_but_wait_for_a_capture_and_are_reported_in_order()
    {
        var (allArrived, arrived) = (new TaskCompletionSource(), 0);
        var together = new Reply((_, token) =>
        {
            if (Interlocked.Increment(ref arrived) == 3)
            {
                allArrived.SetResult();
            }

            return allArrived.Task.WaitAsync(token);
        });
        using var server = new ScriptedServer(Reply.Ok("7"), together.Then(Reply.Ok()));
        var login = Get(server.Url, "login") with { Captures = [new("id", Subject.Body)] };

        var run = await new Runner(Sender) { Parallel = 3 }
            .RunAsync("c", Plan([login, .. "abcde".Select(name => Get(server.Url + "/{{id}}", $"{name}"))]))
            .WaitAsync(TimeSpan.FromMinutes(1));

        Assert.True(run.Passed);
        Assert.Equal(["login", "a", "b", "c", "d", "e"], run.Results.Select(result => result.Saved.Name));
        Assert.Equal(3, server.Connections);
    }

    [Fact]
    public async Task Cancelling_fails_the_request_under_way_and_skips_the_rest()
    {
        using var cancel = new CancellationTokenSource();
        using var server = new ScriptedServer(new Reply((_, _) => cancel.CancelAsync()).Then(Reply.Stall));

        var run = await new Runner(Sender).RunAsync("c", Plan(Get(server.Url, "a"), Get(server.Url, "b")), cancel.Token);

        Assert.Equal((1, 1), (run.Failed, run.Skipped.Count));
    }

    private static List<PlannedRequest> Plan(params Item[] items) =>
        [.. PlannedRequest.AllIn(new Folder("c") { Items = [.. items] })];
}
