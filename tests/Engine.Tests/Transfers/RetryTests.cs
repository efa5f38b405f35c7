using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Transfers;

public sealed class RetryTests : IDisposable
{
    private readonly Client _client = new() { Time = new SkippingTime() };

    [Theory]
    [InlineData("X: 1", "1,2,4", "--retry", "3")]
    [InlineData("X: 1", "5,5", "--retry", "2", "--retry-delay", "5")]
    [InlineData("Retry-After: 7", "7,7", "--retry", "2", "--retry-delay", "5")]
    [InlineData("Retry-After: Tue, 01 Jan 2030 00:00:09 GMT", "9", "--retry", "1")]
    [InlineData("X: 1", "1,2,4", "--retry", "9", "--retry-max-time", "5")]
    [InlineData("Retry-After: 60", "", "--retry", "9", "--retry-max-time", "5")]
    [InlineData("X: 1", "1,2,4,8,16,32,64,128,256,512,600", "--retry", "11")]
    public async Task The_wait_follows_the_options_and_the_server(string header, string waits, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Status(503, "", header));

        var sent = await _client.RunAsync([server.Url, .. options]);

        Assert.Equal(waits, string.Join(',', sent.Hops.Skip(1).Select(hop => hop.Delay.TotalSeconds)));
        Assert.Equal(NoteKind.RetriesUsedUp, sent.Result.Last.Notes.Single().Kind);
    }

    [Theory]
    [InlineData(408, 2)]
    [InlineData(429, 2)]
    [InlineData(500, 2, "-f")]
    [InlineData(501, 1)]
    [InlineData(404, 1, "--retry-all-errors")]
    [InlineData(404, 2, "--retry-all-errors", "-f")]
    public async Task Only_transient_statuses_are_retried(int status, int requests, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Status(status), Reply.Ok());

        await _client.RunAsync([server.Url, "--retry", "3", .. options]);

        Assert.Equal(requests, server.Requests.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3, "--retry-connrefused")]
    public async Task A_refused_connection_is_retried_only_on_request(int hops, params string[] options)
    {
        var sent = await _client.RunAsync([$"127.0.0.1:{ScriptedServer.ClosedPort()}", "--retry", "2", .. options]);

        Assert.Equal(Enumerable.Repeat(ErrorCode.CouldNotConnect, hops), sent.Hops.Select(hop => hop.Error.Code));
    }

    [Fact]
    public async Task A_retry_starts_again_from_the_first_url_and_says_why()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/b"), Reply.Status(503, "", "Retry-After: 1"), Reply.Ok());

        var sent = await _client.RunAsync(server.Url + "/a", "-L", "--retry", "3", "-d", "x");

        Assert.Equal(("POST 302, GET 503, POST 200", "retry 1 of 3 after 1 s (Retry-After)"), (sent.Chain, sent.Hops[2].Reason));
        Assert.Equal((1, 2, 0), (sent.Result.Retries, sent.Result.LastAttempt, sent.Result.Redirects));
    }

    [Theory]
    [InlineData(1.01, "1", true)]
    [InlineData(1.01, "2", false)]
    [InlineData(2.01, "1", false)]
    public void Retry_after_must_fit_the_whole_seconds_that_are_left(double elapsed, string retryAfter, bool isRetried)
    {
        var options = Client.Parse("--retry", "5", "--retry-max-time", "2", "localhost").Retry;
        var outcome = new AttemptOutcome("http", 503, retryAfter, null);

        var (retry, _) = RetryPolicy.Decide(options, outcome, 1, TimeSpan.FromSeconds(elapsed), default);

        Assert.Equal(isRetried, retry is not null);
    }

    public void Dispose() => _client.Dispose();
}
