using System.Text;
using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Replaying;

public class RedactionTests : SendingTest
{
    private const string Secret = "hunter2-Zq9";

    private static readonly Dictionary<string, Func<Request, Request>> Places = new()
    {
        ["password"] = request => request with { Auth = new() { Enabled = true, User = "u", Password = Secret } },
        ["bearer"] = request => request with { Auth = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = Secret } },
        ["user info"] = request => request with { Url = request.Url.Replace("//", $"//u:{Secret}@") },
        ["query"] = request => request with { Url = $"{request.Url}/?api_key={Secret}" },
        ["header"] = request => request with { Headers = [new("X-Api-Key", Secret)] },
        ["cookie"] = request => request with { Cookies = new() { Values = [$"sid={Secret}"] } },
        ["json"] = request => request with { Body = new() { Kind = BodyKind.Json, Text = $$"""{"password":"{{Secret}}"}""" } },
        ["form"] = request => request with { Body = new() { Kind = BodyKind.Form, Fields = [new("password", Secret)] } },
        ["multipart"] = request => request with { Body = new() { Kind = BodyKind.Multipart, Parts = [new("password", Secret)] } },
        ["secret variable"] = request =>
            request with { Url = request.Url + "/{{marked}}", Headers = [new("X-Any", "{{marked}}")] },
        ["process variable"] = request => request with { Body = new() { Kind = BodyKind.Text, Text = "{{env.ANY}}" } },
        ["unsent"] = request => request with { Url = request.Url.Replace("//", $"//u:{Secret}@") + "/{{unset}}" },
        ["command option"] = request => request with
        {
            Auth = new() { Enabled = true, User = "u", Password = Secret },
            CommandOptions = [new("variable", $"p={Secret}")],
        },
    };

    public static TheoryData<string> PlaceNames => [.. Places.Keys];

    [Theory]
    [MemberData(nameof(PlaceNames))]
    public async Task A_secret_is_hidden_even_when_the_server_echoes_it(string place)
    {
        using var server = new ScriptedServer(sent => Reply.Ok($"{sent} [{Secret}]", $"X-Echo: {Secret}"));
        Process["ANY"] = Secret;
        Define(place == "secret variable" ? [new("marked", Secret, Secret: true)] : []);
        var saved = new SavedRequest("r", Places[place](new() { Url = server.Url }))
        {
            Checks = [new(Subject.Body, Expected: "other")],
            Captures = [new("echo", Subject.Header, "X-Echo")],
        };

        var kept = Everything(Redaction.Of(await SendAsync(saved), 1 << 20));

        Assert.Contains(Secrets.Mask, kept);
        Assert.DoesNotContain(Secret, kept);
        Assert.DoesNotContain(Convert.ToBase64String(Encoding.UTF8.GetBytes($"u:{Secret}")), kept);
    }

    [Theory]
    [InlineData(@"pä/ss\""word")]
    [InlineData(@"p\u00e4/ss\""word")]
    [InlineData(@"pä\/ss\""word")]
    [InlineData("p%C3%A4%2Fss%22word")]
    [InlineData("pä/ss&quot;word")]
    public async Task A_secret_is_recognised_in_the_spellings_that_servers_use(string echo)
    {
        using var server = new ScriptedServer(Reply.Ok($"<{echo}>"));
        Define(new Variable("marked", "pä/ss\"word", Secret: true));

        Assert.Equal($"<{Secrets.Mask}>", BodyOf(Redaction.Of(await SendAsync(Get(server.Url)), 100)));
    }

    [Fact]
    public async Task A_secret_that_straddles_the_limit_leaves_no_start_behind()
    {
        using var server = new ScriptedServer(Reply.Ok($"12345{Secret} and much more"));
        Define(new Variable("marked", Secret, Secret: true));

        var redacted = Redaction.Of(await SendAsync(Get(server.Url)), 10);

        Assert.Equal(("12345*****", true), (BodyOf(redacted), redacted.Transfer.Last.Capture.Body.IsTruncated));
    }

    [Fact]
    public async Task A_binary_body_keeps_its_bytes()
    {
        var bytes = Enumerable.Range(0, 256).Select(value => (byte)value).ToArray();
        using var server =
            new ScriptedServer($"HTTP/1.1 200 OK\r\nContent-Length: 256\r\n\r\n{Encoding.Latin1.GetString(bytes)}");

        Assert.Equal(bytes, Redaction.Of(await SendAsync(Get(server.Url)), 1000).Transfer.Last.Capture.Body.ToArray());
    }

    [Fact]
    public async Task Redacting_changes_no_verdict_and_keeps_references()
    {
        using var server = new ScriptedServer(Reply.Ok($$"""{"token":"{{Secret}}"}"""));
        Define(new Variable("token", "token"));
        var request = new Request { Url = server.Url, Headers = [new("Authorization", "Bearer {{token}}")] };

        var redacted = Redaction.Of(
            await SendAsync(new SavedRequest("r", request) { Checks = [new(Subject.JsonPath, "$.token", Expected: Secret)] }),
            100);

        Assert.True(redacted.Passed);
        Assert.Equal(request, redacted.Saved.Request);
        Assert.DoesNotContain(Secret, Everything(redacted));
    }

    [Fact]
    public async Task Secrets_come_back_from_the_saved_request_but_its_later_edits_do_not()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var request = new Request
        {
            Url = $"{server.Url}/?page=1&token=query-secret",
            Auth = new() { Enabled = true, User = "u", Password = Secret },
            Headers = [new("X-Api-Key", "key-one"), new("X-Token", "key-two"), new("X-Page", "1")],
        };
        var recorded = Redaction.Of(await SendAsync(request), 100).Saved;
        var edited = request with { Headers = [new("X-Page", "2"), request.Headers[1], request.Headers[0]] };

        var restored = SecretRecovery.Restore(recorded, new("r", edited));

        Assert.Equal(request, restored.Request);
        Assert.Equal((true, false), (Redaction.IsIncomplete(recorded.Request), Redaction.IsIncomplete(restored.Request)));
    }

    private static string BodyOf(SendResult result) => Encoding.UTF8.GetString(result.Transfer.Last.Capture.Body.ToArray());

    private static string Everything(SendResult result)
    {
        var bytes = result.Transfer.Hops.Select(hop => hop.Capture).OfType<HopCapture>()
            .SelectMany(capture => new[] { capture.Body, capture.SentBody, capture.WireSent, capture.WireReceived });
        return JsonSerializer.Serialize(result, RunJson.Default.SendResult) + string.Concat(
            bytes.Select(part => Encoding.UTF8.GetString(part.ToArray())));
    }

    [Fact]
    public async Task A_body_stays_JSON_when_a_secret_is_a_number_in_it()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"id":48213,"near":-482130.5,"text":"is 48213","n":1}"""));

        var redacted = Redaction.Of(await SendAsync(Get($"{server.Url}/?token=48213")), 1000);

        Assert.Equal("""{"id":"********","near":"-********0.5","text":"is ********","n":1}""", BodyOf(redacted));
    }
}
