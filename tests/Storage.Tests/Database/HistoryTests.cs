using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;

namespace Workbench.Storage.Tests.Database;

public class HistoryTests : StoreTest
{
    [Fact]
    public async Task A_send_comes_back_with_its_hops_bodies_and_verdict()
    {
        using var server = new ScriptedServer(Reply.Redirect(303, "/done"), Reply.Status(404, "nothing here"));
        var request = new Request
        {
            Url = server.Url,
            Body = new() { Kind = BodyKind.Text, Text = "a=1" },
            Redirects = new() { Follow = true },
        };
        var sent = await SendAsync(new(new("r", request) { Checks = [new(Expected: "200")] }));

        var summary = Store.History.Add(sent, "local");
        var result = Assert.Single(Reopened().History.Load(summary.Id).Results);

        Assert.Equal(
            (1, "POST", 404, 1, "local"), (summary.Id, summary.Method, summary.Status, summary.Failed, summary.Environment));
        Assert.Equal([summary], Store.History.List());
        Assert.Equal(sent.Transfer.Hops.Select(Facts), result.Transfer.Hops.Select(Facts));
        Assert.Equal(sent.Failures(), result.Failures());
        Assert.Equal(sent.Saved, result.Saved);

        static object Facts(Hop hop) => (hop.Url, hop.Reason, hop.Changes, hop.Sent, hop.Response, hop.Times, hop.Connection,
            Convert.ToHexString([.. hop.Capture.SentBody.ToArray(), .. hop.Capture.Body.ToArray()]));
    }

    [Fact]
    public async Task A_secret_is_not_in_the_file_and_the_request_can_still_be_sent_again()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var saved = new SavedRequest("r", new() { Url = server.Url, Headers = [new("X-Api-Key", "hunter2-Zq9")] });
        var stored = Collections.AddAt("c/r", saved);
        var ofSaved = Store.History.Add(await SendAsync(Collections.Plan(stored.Id)[0]), null);
        var ofDraft = Store.History.Add(await SendAsync(new(saved)), null);
        SavedRequest Reopen(Store store, long run) => store.Reopen(store.History.Load(run).Results[0]).Saved;

        Assert.DoesNotContain("hunter2", Encoding.Latin1.GetString(File.ReadAllBytes(Store.HistoryFile.Path)));
        Assert.Equal(saved, Reopen(Reopened(), ofSaved.Id));
        Assert.Equal(saved, Reopen(Store, ofDraft.Id));
        Assert.True(Redaction.IsIncomplete(Reopen(Reopened(), ofDraft.Id).Request));
    }

    [Fact]
    public void The_oldest_runs_go_first_but_a_baseline_stays()
    {
        Temp.Write("home/settings.json", """{ "historyRuns": 2, "historyBodyBytes": 4 }""");
        Store.History.Pin(Store.History.Add(Result("pinned"), null).Id);

        Array.ForEach(["a", "b", "c"], path => Store.History.Add(Result(path, "0123456789"), null));

        Assert.Equal(
            [("c", false), ("b", false), ("pinned", true)], Store.History.List().Select(run => (run.Title, run.IsBaseline)));
        var body = Store.History.Load(4).Results[0].Transfer.Last.Capture.Body;
        Assert.Equal((4, true), (body.Length, body.IsTruncated));
        Fails(StoreFault.NotFound, () => Store.History.Load(2));

        Store.History.Clear();
        Assert.Equal("pinned", Assert.Single(Store.History.List()).Title);
    }

    [Fact]
    public void The_room_of_dropped_runs_is_used_again()
    {
        Temp.Write("home/settings.json", """{ "historyRuns": 2 }""");

        for (var run = 0; run < 12; run++)
        {
            Store.History.Add(Result("r", new string('x', 1 << 20)), null);
        }

        Assert.InRange(new FileInfo(Store.HistoryFile.Path).Length, 2 << 20, 7 << 20);
    }

    [Fact]
    public void History_can_be_switched_off()
    {
        Temp.Write("home/settings.json", """{ "historyRuns": 0 }""");

        Assert.Null(Store.History.Add(Result("r"), null));
        Assert.False(File.Exists(Store.HistoryFile.Path));
    }

    [Fact]
    public void A_large_run_is_written_in_batches_and_read_in_order()
    {
        var recorder = Store.History.Begin("c", null, null);
        foreach (var index in new[] { 3, 0, 2, 1, 4 })
        {
            recorder.Add(index, Result($"c/{index}", new string('x', 1 << 20)));
        }

        Assert.Single(Store.History.List());
        var run = Store.History.Load(recorder.Finish(new("c") { Skipped = ["c/5"] }).Id);

        Assert.Equal(["c/0", "c/1", "c/2", "c/3", "c/4", "c/5"], run.Results.Select(result => result.Path).Concat(run.Skipped));
        Assert.Equal(5, Assert.Single(Store.History.List()).Passed);
    }

    [Fact]
    public void A_search_needs_all_its_words_in_one_request()
    {
        Store.History.Add(new Run("Shop") { Results = [Result("Shop/Login", status: 401), Result("Shop/Cart")] });
        Store.History.Add(Result("Login again"), null);
        IEnumerable<string> Found(string words) => Store.History.List(search: words).Select(run => run.Title);

        Assert.Equal(["Login again", "Shop"], Found("LOGIN a.test"));
        Assert.Equal(["Shop"], Found("401 login"));
        Assert.Empty(Found("401 cart"));
    }

    [Fact]
    public void Each_environment_has_its_own_baseline_and_borrows_one_until_it_does()
    {
        long Pinned(string environment)
        {
            var id = Store.History.Add(Result("c") with { ItemId = 7 }, environment).Id;
            Store.History.Pin(id);
            return id;
        }

        var (_, prod, local) = (Pinned("prod"), Pinned("prod"), Pinned("local"));

        Assert.Equal(2, Store.History.List().Count(run => run.IsBaseline));
        Assert.Equal(prod, Store.History.Baseline("renamed", 7, "prod").Id);
        Assert.Equal(local, Store.History.Baseline("c", 8, "staging").Id);
        Assert.Null(Store.History.Baseline("other", 8, "prod"));
    }

    [Fact]
    public void The_file_stops_growing_once_old_runs_are_dropped()
    {
        Temp.Write("home/settings.json", """{ "historyRuns": 3 }""");
        long SizeAfter(int runs)
        {
            Enumerable.Range(0, runs).ToList().ForEach(run => Store.History.Add(Result("r", new('a', 200_000 + run)), null));
            return new FileInfo(Store.HistoryFile.Path).Length;
        }

        var full = SizeAfter(6);

        Assert.InRange(SizeAfter(20), full, full * 1.1);
    }

    [Fact]
    public async Task A_typed_body_past_the_limit_is_cut_and_comes_back_from_the_saved_request()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var request = new Request { Url = server.Url, Body = new() { Kind = BodyKind.Text, Text = new('a', 300_000) } };
        Temp.Write("home/settings.json", """{ "historyBodyBytes": 100 }""");
        var planned = Collections.Plan(Collections.AddAt("c/r", new SavedRequest("", request)).Id)[0];

        var id = Store.History.Add(await SendAsync(planned), null).Id;

        Assert.InRange(new FileInfo(Store.HistoryFile.Path).Length, 0, 200_000);
        Assert.Equal(request, Reopened().Reopen(Store.History.Load(id).Results[0]).Saved.Request);
    }

    private static SendResult Result(string path, string body = "", int status = 200)
    {
        var hop = new Hop { Number = 1, Method = "GET", Url = "http://a.test/", Response = new(Status: status), Capture = new() };
        hop.Capture.Body.Append(Encoding.UTF8.GetBytes(body));
        return new() { Path = path, Saved = Get(path), Transfer = new() { Hops = [hop], Status = status } };
    }

    private static async Task<SendResult> SendAsync(PlannedRequest planned)
    {
        using var session = new TransferSession { GetVariable = _ => null };
        return await new Sender(session).SendAsync(planned);
    }
}
