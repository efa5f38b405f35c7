using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;

namespace Workbench.Engine.Tests.Replaying;

public class ComparisonTests : SendingTest
{
    [Theory]
    [InlineData("""{"a":1,"b":[1.0]}""", """{ "b": [1], "a": 1 }""")]
    [InlineData("""{"a":{"b":1}}""", """{"a":{"b":"1"}}""", "body $.a.b: 1 -> \"1\"")]
    [InlineData(
        """{"a":null,"x y":1}""", """{"b":null,"x y":2}""", "body $.a gone: null", "body $[\"x y\"]: 1 -> 2",
        "body $.b added: null")]
    [InlineData("[1,2,3]", "[0,1,2,3]", "body $[0] added: 0")]
    [InlineData("[1,2,3]", "[1,2]", "body $[2] gone: 3")]
    [InlineData("9007199254740993", "9007199254740992", "body $: 9007199254740993 -> 9007199254740992")]
    [InlineData("a\nb\nc\nd", "a\nB\nc\nnew\nd", "body line 2: b -> B", "body line 4 added: new")]
    [InlineData("", "text", "body line 1 added: text")]
    [InlineData("a", "a\n", "body differs in its last line break")]
    public async Task Bodies_are_compared_by_value_or_by_line(string before, string after, params string[] differences) =>
        Assert.Equal(differences, await DriftAsync([Reply.Ok(before)], [Reply.Ok(after)]));

    [Theory]
    [InlineData("at")]
    [InlineData("a*")]
    [InlineData("$..at")]
    [InlineData("$.list[*]['at']")]
    [InlineData(":body")]
    public async Task Ignored_fields_may_change_come_and_go(string rule) => Assert.Empty(await DriftAsync(
        [Reply.Ok("""{"list":[{"at":1,"n":1},{"at":null},{}]}""")],
        [Reply.Ok("""{"list":[{"at":2,"n":1},{},{"at":3}]}""")],
        rule));

    [Fact]
    public async Task An_ignored_path_hides_nothing_else() => Assert.Equal(
        ["body $.b[\"x/y\"]: 1 -> 2"],
        await DriftAsync(
            [Reply.Ok("""{"a":{"x/y":1},"b":{"x/y":1}}""")], [Reply.Ok("""{"a":{"x/y":2},"b":{"x/y":2}}""")], "$.a['x/y']"));

    [Fact]
    public async Task Headers_that_always_change_do_not_count() => Assert.Equal(
        ["header X-Version: 1 -> 2", "header X-Old gone: 1", "header Set-Cookie: a -> a, b"],
        await DriftAsync(
            [Reply.Ok("", "Date: 1", "X-Request-Id: 1", "X-Version: 1", "X-Old: 1", "X-Node: 1", "Set-Cookie: a=1")],
            [Reply.Ok("", "Date: 2", "X-Request-Id: 2", "x-version: 2", "X-Node: 2", "Set-Cookie: b=1", "Set-Cookie: a=2")],
            "header:x-node"));

    [Fact]
    public async Task A_new_status_is_one_difference() =>
        Assert.Equal(["status: 200 -> 404"], await DriftAsync([Reply.Ok()], [Reply.Status(404)]));

    [Fact]
    public async Task Hops_that_were_added_have_gone_or_changed_are_named()
    {
        Reply[] shorter = [Reply.Redirect(302, "/end"), Reply.Ok()];
        Reply[] longer = [Reply.Redirect(301, "/via"), Reply.Redirect(302, "/end"), Reply.Ok()];

        Assert.Equal(["hop 1: GET 302 U/ -> GET 301 U/", "hop 2 added: GET 302 U/via"], await DriftAsync(shorter, longer));
        Assert.Equal(["hop 1: GET 301 U/ -> GET 302 U/", "hop 2 gone: GET 302 U/via"], await DriftAsync(longer, shorter));
        Assert.Empty(await DriftAsync(longer, shorter, ":hops"));
    }

    [Fact]
    public async Task Requests_are_paired_by_id_then_by_path_and_a_skipped_one_has_not_gone()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var sent = await SendAsync(Get(server.Url));
        SendResult At(string path, long? id = null) => sent with { Path = path, ItemId = id };
        var before = new Run("old") { Results = [At("old/a", 1), At("old/twin"), At("old/twin"), At("old/skipped")] };
        var after = new Run("new")
        {
            Results = [At("new/renamed", 1), At("new/twin"), At("new/fresh")],
            Skipped = ["new/skipped"],
        };

        var drifted = RunComparison.Of(before, after).Requests.Where(request => request.HasDrift);

        Assert.Equal(
            ["new/fresh request added: GET", "old/twin request gone: GET"],
            drifted.Select(request => $"{request.Path} {request.Differences[0]}"));
    }

    [Fact]
    public async Task A_slower_response_is_reported_but_is_not_drift()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var sent = await SendAsync(Get(server.Url));
        Run Taking(int milliseconds) =>
            Run.Of(sent with { Transfer = sent.Transfer with { Duration = TimeSpan.FromMilliseconds(milliseconds) } }, null);

        var comparison = RunComparison.Of(Taking(50), Taking(900));

        Assert.Equal("time: 50 ms -> 900 ms", Assert.Single(comparison.Requests[0].Differences).ToString());
        Assert.False(comparison.HasDrift);
    }

    [Fact]
    public async Task Rules_saved_with_a_folder_apply_to_its_requests()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"at":1}"""), Reply.Ok("""{"at":2}"""));
        var folder = new Folder("f") { Ignored = ["$.at"] };

        var (before, after) = (await SendAsync(Get(server.Url), folder), await SendAsync(Get(server.Url), folder));

        Assert.False(RunComparison.Of(Run.Of(before, null), Run.Of(after, null)).HasDrift);
    }

    [Fact]
    public void A_rule_that_is_not_valid_is_refused() =>
        Assert.Throws<FormatException>(() => RunComparison.Of(new("a"), new("a"), ["$.["]));

    /// <summary>Each run has a server of its own, so this also shows that another host is no drift.</summary>
    private async Task<List<string>> DriftAsync(Reply[] before, Reply[] after, params string[] ignored)
    {
        using ScriptedServer first = new(before), second = new(after);
        var comparison = RunComparison.Of(
            Run.Of(await SendAsync(Get(first.Url)), null), Run.Of(await SendAsync(Get(second.Url)), null), ignored);
        return
        [
            .. comparison.Requests[0].Differences.Where(difference => difference.IsDrift)
                .Select(difference => difference.ToString().Replace(first.Url, "U").Replace(second.Url, "U")),
        ];
    }
}
