using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Replaying;

public class CheckTests : SendingTest
{
    private const string Body = """
        {"id":9007199254740993,"price":2.50,"name":"雪","none":null,"dup":1,"dup":2,"tags":["a","b"],
         "token":"t0ps3cret","at":"2024-01-02"}
        """;

    [Theory]
    [InlineData("Status", null, "Is", "201", true)]
    [InlineData("Status", null, "Is", "2xx", true)]
    [InlineData("Status", null, "Is", "200", false)]
    [InlineData("Status", null, "Below", "300", true)]
    [InlineData("Header", "content-type", "Contains", "json", true)]
    [InlineData("Header", "X-None", "Absent", "", true)]
    [InlineData("Header", "X-None", "IsNot", "a", true)]
    [InlineData("Header", "X-None", "Is", "", false)]
    [InlineData("Cookie", "sid", "Is", "abc=", true)]
    [InlineData("Body", null, "Lacks", "error", true)]
    [InlineData("Body", null, "Matches", "\"id\":\\d+", true)]
    [InlineData("JsonPath", "$.id", "Is", "9007199254740993", true)]
    [InlineData("JsonPath", "$.id", "Is", "9007199254740992", false)]
    [InlineData("JsonPath", "price", "Is", "2.5", true)]
    [InlineData("JsonPath", "$.price", "Above", "2.5", false)]
    [InlineData("JsonPath", "$.name", "Is", "雪", true)]
    [InlineData("JsonPath", "$.name", "Is", "\"雪\"", true)]
    [InlineData("JsonPath", "$.none", "Exists", "", true)]
    [InlineData("JsonPath", "$.missing", "Exists", "", false)]
    [InlineData("JsonPath", "$.dup", "Is", "2", true)]
    [InlineData("JsonPath", "$.tags[*]", "Is", "[ \"a\", \"b\" ]", true)]
    [InlineData("JsonPath", "$.tags[?@ == 'b']", "Is", "b", true)]
    [InlineData("Regex", "\"price\":([\\d.]+)", "Is", "2.50", true)]
    [InlineData("Duration", null, "Above", "-1", true)]
    [InlineData("HopCount", null, "Is", "2", true)]
    [InlineData("FinalUrl", null, "Matches", "/next$", true)]
    [InlineData("HopStatus", "1", "Is", "3xx", true)]
    [InlineData("HopStatus", "-1", "Is", "201", true)]
    [InlineData("HopStatus", "3", "Exists", "", false)]
    [InlineData("HopLocation", "1", "Contains", "/next", true)]
    public async Task A_check_judges_its_subject(
        string subject, string? argument, string comparison, string expected, bool passes)
    {
        var result =
            await SendChainAsync(new Check(Enum.Parse<Subject>(subject), argument, Enum.Parse<Comparison>(comparison), expected));

        Assert.Null(result.Checks[0].Problem);
        Assert.Equal(passes, result.Passed);
    }

    [Fact]
    public async Task A_failure_says_what_was_found_or_why_nothing_could_be()
    {
        var result = await SendChainAsync(
            new(Expected: "200"),
            new(Subject.Header, "X-None", Comparison.Exists),
            new(Subject.JsonPath, "$[", Comparison.Absent),
            new(Subject.JsonPath, "$.name", Comparison.Below, "3"),
            new(Subject.HopStatus, "first", Expected: "302"));

        Assert.Equal(
            [
                "expected status is 200, but got 201",
                "expected header X-None exists, but there is none",
                "expected $[ is absent, but $[ is not a JSONPath such as $.items[0].id",
                "expected $.name is below 3, but the value is not a number",
                "expected status of hop first is 302, but a hop is named by its number: 1 is the first and -1 the last",
            ],
            result.Failures());
    }

    [Theory]
    [InlineData(399, true)]
    [InlineData(400, false)]
    public async Task With_no_checks_a_status_under_400_passes(int status, bool passes)
    {
        using var server = new ScriptedServer(Reply.Status(status));

        Assert.Equal(passes, (await SendAsync(Get(server.Url))).Passed);
    }

    [Fact]
    public async Task A_check_can_expect_an_error_status()
    {
        using var server = new ScriptedServer(Reply.Status(404));
        Define(new Variable("wanted", "404"));

        Assert.True((await SendAsync(Get(server.Url) with { Checks = [new(Expected: "{{wanted}}")] })).Passed);
    }

    [Fact]
    public async Task A_failed_transfer_fails_whatever_the_checks_say()
    {
        var saved = Get($"http://127.0.0.1:{ScriptedServer.ClosedPort()}") with
        {
            Checks = [new(Subject.Header, "A", Comparison.Absent)],
        };

        Assert.False((await SendAsync(saved)).Passed);
    }

    [Fact]
    public async Task A_body_is_read_in_its_charset()
    {
        using var server =
            new ScriptedServer("HTTP/1.1 200 OK\r\nContent-Type: text/plain; charset=iso-8859-1\r\nContent-Length: 1\r\n\r\né");

        Assert.True((await SendAsync(Get(server.Url) with { Checks = [new(Subject.Body, Expected: "é")] })).Passed);
    }

    [Fact]
    public async Task Captures_feed_later_requests()
    {
        using var server = Chain();
        ValueList<Capture> captures =
        [
            new("a", Subject.JsonPath, "$.id"), new("b", Subject.Header, "Content-Type"), new("c", Subject.Cookie, "sid"),
            new("d", Subject.Regex, @"\d\.\d+"),
        ];

        await SendAsync(Get(server.Url) with { Captures = captures });
        await SendAsync(new Request { Url = server.Url, Headers = [new("All", "{{a}} {{b}} {{c}} {{d}}")] });

        Assert.Contains("All: 9007199254740993 application/json abc= 2.50\r\n", server.Requests[^1]);
    }

    [Fact]
    public async Task A_capture_that_finds_nothing_fails_and_forgets_the_old_value()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"id":1}"""), Reply.Ok("<html>"));
        var saved = Get(server.Url) with { Captures = [new("id", Subject.JsonPath, "$.id")] };

        await SendAsync(saved);
        var second = await SendAsync(saved);

        Assert.Equal(["could not capture id: the body is not JSON"], second.Failures());
        Assert.Empty(Sender.Captured);
    }

    [Fact]
    public async Task Checks_made_from_a_response_pass_and_hold_nothing_secret_or_passing()
    {
        var checks = SuggestedChecks.From(await SendChainAsync());

        Assert.Equal(
            [
                "status is 201", "header Content-Type contains application/json", "hop count is 2", "status of hop 1 is 302",
                "final URL contains /next", "$.id exists", "$.price is 2.50", "$.name is 雪", "$.none is null", "$.dup is 2",
                "$.tags exists", "$.token exists", "$.at exists",
            ],
            checks.Select(Checks.Describe));
        Assert.Empty((await SendChainAsync([.. checks])).Failures());
    }

    [Fact]
    public async Task Checks_made_from_a_response_do_not_expand_its_text()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"{{k}}":"{{env.HOME}}"}"""));

        var checks = SuggestedChecks.From(await SendAsync(Get(server.Url)));

        Assert.Empty((await SendAsync(Get(server.Url) with { Checks = checks })).Failures());
    }

    private static ScriptedServer Chain() =>
        new(
            Reply.Redirect(302, "/next", "Set-Cookie: sid=abc=; Path=/"),
            Reply.Status(201, Body, "Content-Type: application/json"));

    private async Task<SendResult> SendChainAsync(params Check[] checks)
    {
        using var server = Chain();
        return await SendAsync(Get(server.Url) with { Checks = [.. checks] });
    }
}
