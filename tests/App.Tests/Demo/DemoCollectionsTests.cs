using System.Threading.Channels;
using Workbench.App.Demo;
using Workbench.Engine.Replay;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Tests.Demo;

public sealed class DemoCollectionsTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly DemoServer _server = new(pace: 0);
    private readonly TransferSession _session =
        new() { GetVariable = name => name.EndsWith("_proxy") ? "http://127.0.0.1:1" : null };
    private readonly List<PlannedRequest> _requests;
    private readonly Sender _sender;

    public DemoCollectionsTests()
    {
        var collections = new DemoCollections(_server, _folder.Write("ca.pem", _server.Authority)).All();
        _requests = [.. collections.SelectMany(collection => PlannedRequest.AllIn(collection.Root))];
        _sender = new(_session) { Cookies = new() };
    }

    public void Dispose()
    {
        _session.Dispose();
        _server.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Every_request_says_what_it_shows() =>
        Assert.All(_requests, planned => Assert.NotEmpty(planned.Saved.Description));

    [Fact]
    public async Task The_whole_tour_passes_whatever_proxy_the_user_has()
    {
        var tour = _requests.FindAll(planned => planned.Folders[0].Name == "Demo");

        using var run = await new Runner(_sender).RunAsync("Demo", tour);

        Assert.Empty(run.Results.SelectMany(result => result.Failures().Select(failure => $"{result.Path}: {failure}")));
        Assert.Equal(DemoCollections.FirstRequest, run.Results[0].Path);
        Assert.Equal([503, 303, 307, 200], run.Results[0].Transfer.Hops.Select(hop => hop.Status));
    }

    [Theory]
    [InlineData("Dropped credentials", "CredentialsDropped")]
    [InlineData("Redirect loop", "Loop")]
    [InlineData("POST became GET", "PostBecameGet")]
    [InlineData("Wrong auth scheme", "OtherScheme")]
    [InlineData("Login page", "LoginPage")]
    [InlineData("Wrong certificate", "Certificate")]
    public async Task Each_fault_fails_and_is_diagnosed(string name, string finding)
    {
        using var result = await SendAsync(name);

        var findings = Diagnoser.Examine(result.First.Request, result.Transfer.Hops, result.Transfer.Error);
        Assert.False(result.Passed);
        Assert.Contains(finding, findings.Select(found => found.Kind.ToString()));
    }

    [Fact]
    public async Task The_events_tell_the_parcels_whole_journey()
    {
        using var result = await SendAsync("Server-sent events");

        Assert.EndsWith("\"delivered\"}\n\n", System.Text.Encoding.UTF8.GetString(result.Transfer.Last.Capture.Body.ToArray()));
    }

    [Fact]
    public async Task The_chat_echoes_until_it_is_told_goodbye()
    {
        var messages = Channel.CreateUnbounded<string>();
        messages.Writer.TryWrite("tea?");
        messages.Writer.TryWrite("bye");

        using var result = await SendAsync("WebSocket", new() { Messages = messages.Reader });

        Assert.Null(result.Transfer.Error);
        Assert.Contains(result.Transfer.Hops.SelectMany(hop => hop.Dialogue), line => line.Text == "You said: tea?");
    }

    private Task<SendResult> SendAsync(string name, TransferOptions options = null) =>
        _sender.SendAsync(_requests.Single(planned => planned.Saved.Name == name), options);
}
