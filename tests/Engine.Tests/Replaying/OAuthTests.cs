using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Replaying;

public class OAuthTests() : SendingTest(new Clock())
{
    private Clock Time => (Clock)Session.Time;

    [Fact]
    public async Task Client_credentials_are_exchanged_in_a_hop_before_the_request()
    {
        using var issuer = new ScriptedServer(Token("first"));
        using var api = new ScriptedServer(Reply.Ok());
        var saved = Saved(api, issuer) with { Checks = [new(Subject.HopCount, Expected: "1")] };

        var result = await SendAsync(saved);

        Assert.Contains($"Basic {Convert.ToBase64String("app:s%3Acret"u8)}", issuer.Requests[0]);
        Assert.EndsWith("grant_type=client_credentials&scope=read", issuer.Requests[0]);
        Assert.DoesNotContain("X-Own", issuer.Requests[0]);
        Assert.Contains("Authorization: Bearer first\r\n", api.Requests[0]);
        Assert.Equal([(1, "POST"), (2, "GET")], result.Transfer.Hops.Select(hop => (hop.Number, hop.Method)));
        Assert.Empty(result.Failures());
    }

    [Fact]
    public async Task A_token_is_kept_until_it_expires_and_is_then_refreshed()
    {
        using var issuer = new ScriptedServer(Token("first", "renew"), Token("second"));
        using var api = new ScriptedServer(Reply.Ok());

        await Task.WhenAll(SendAsync(Saved(api, issuer)), SendAsync(Saved(api, issuer)));
        Assert.Single(issuer.Requests);
        Time.Skipped += TimeSpan.FromHours(1);
        await SendAsync(Saved(api, issuer));

        Assert.EndsWith("grant_type=refresh_token&refresh_token=renew", issuer.Requests[1]);
        Assert.Contains("Bearer second", api.Requests[2]);
    }

    [Fact]
    public async Task After_a_401_and_a_refused_refresh_the_grant_starts_afresh()
    {
        using var issuer = new ScriptedServer(Token("first", "renew"), Error("invalid_grant"), Token("second"));
        using var api = new ScriptedServer(Reply.Status(401), Reply.Ok());

        await SendAsync(Saved(api, issuer));
        var result = await SendAsync(Saved(api, issuer));

        Assert.Equal([400, 200, 200], result.Transfer.Hops.Select(hop => hop.Status));
        Assert.Contains("Bearer second", api.Requests[1]);
    }

    [Fact]
    public async Task A_rotated_refresh_token_replaces_the_saved_one()
    {
        using var issuer = new ScriptedServer(Token("first", "rotated"), Token("second"));
        using var api = new ScriptedServer(Reply.Ok());
        var saved = Saved(
            api, issuer, oauth => oauth with { Grant = OAuthGrant.RefreshToken, RefreshToken = "saved", ClientInBody = true });

        await SendAsync(saved);
        Time.Skipped += TimeSpan.FromHours(1);
        await SendAsync(saved);

        Assert.EndsWith("refresh_token=saved&client_id=app&client_secret=s%3Acret", issuer.Requests[0]);
        Assert.Contains("refresh_token=rotated", issuer.Requests[1]);
    }

    [Fact]
    public async Task A_device_code_is_shown_and_polled_at_the_pace_that_the_server_asks()
    {
        using var issuer = new ScriptedServer(Offer(), Error("authorization_pending"), Error("slow_down"), Token("approved"));
        using var api = new ScriptedServer(Reply.Ok());

        var result = await SendAsync(Saved(api, issuer, Device));

        Assert.Equal([new("https://id.test/go", "ABCD-EFGH", TimeSpan.FromSeconds(600))], Prompts);
        Assert.Equal([2, 2, 7], Time.Waits);
        Assert.EndsWith("device_code=the-device&client_id=app", issuer.Requests[1]);
        Assert.Contains("Bearer approved", Assert.Single(api.Requests));
        Assert.Equal(4, result.TokenHops);
    }

    [Fact]
    public async Task A_device_code_that_is_never_approved_expires()
    {
        using var issuer = new ScriptedServer(Offer(), Error("slow_down"));
        using var api = new ScriptedServer(Reply.Ok());

        Assert.Contains("expired before it was approved", (await SendAsync(Saved(api, issuer, Device))).Transfer.Error.Message);
    }

    [Fact]
    public async Task Cancelling_ends_the_wait_for_approval()
    {
        using var issuer = new ScriptedServer(Offer(), Error("authorization_pending"));
        using var api = new ScriptedServer(Reply.Ok());
        using var cancel = new CancellationTokenSource();

        var result = await new Sender(Session) { ShowDeviceCode = _ => cancel.Cancel() }.SendAsync(
            new(Saved(api, issuer, Device)), null, cancel.Token);

        Assert.Equal(ErrorCode.Cancelled, result.Transfer.Error.Code);
    }

    [Theory]
    [InlineData("""{"error":"invalid_client","error_description":"unknown"}""", "refused: invalid_client (unknown)")]
    [InlineData("<html>", "answered 200 with no access_token")]
    [InlineData("""{"access_token":"a\r\nX-Evil: 1"}""", "control characters")]
    public async Task Without_a_token_the_request_is_not_sent(string reply, string message)
    {
        using var issuer = new ScriptedServer(Reply.Ok(reply));
        using var api = new ScriptedServer(Reply.Ok());

        Assert.Contains(message, Assert.Single((await SendAsync(Saved(api, issuer))).Failures()));
        Assert.Empty(api.Requests);
    }

    private static OAuthOptions Device(OAuthOptions oauth) =>
        oauth with { Grant = OAuthGrant.DeviceCode, DeviceUrl = oauth.TokenUrl, ClientSecret = null };

    private static Reply Offer() => Reply.Ok("""
        {"device_code":"the-device","user_code":"ABCD-EFGH","verification_uri":"https://id.test/go",
         "expires_in":600,"interval":2}
        """);

    private static Reply Error(string error) => Reply.Status(400, $$"""{"error":"{{error}}"}""");

    private static Reply Token(string access, string? refresh = null) =>
        Reply.Ok(new JsonObject { ["access_token"] = access, ["expires_in"] = "3600", ["refresh_token"] = refresh }.ToString());

    private static SavedRequest Saved(ScriptedServer api, ScriptedServer issuer, Func<OAuthOptions, OAuthOptions>? change = null)
    {
        var oauth = new OAuthOptions
        {
            Grant = OAuthGrant.ClientCredentials,
            TokenUrl = issuer.Url,
            ClientId = "app",
            ClientSecret = "s:cret",
            Scope = "read",
        };
        return new(
            "r",
            new()
            {
                Url = api.Url,
                Headers = [new("X-Own", "1")],
                Auth = new() { Enabled = true, OAuth = change?.Invoke(oauth) ?? oauth },
            });
    }

    /// <summary>Skips the waits between polls, and leaves the engine's much shorter and longer timers alone.</summary>
    private sealed class Clock : TimeProvider
    {
        public TimeSpan Skipped { get; set; }
        public ConcurrentQueue<double> Waits { get; } = [];

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Skipped;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            if (dueTime.TotalSeconds is >= 2 and < 120)
            {
                Waits.Enqueue(dueTime.TotalSeconds);
                (Skipped, dueTime) = (Skipped + dueTime, TimeSpan.Zero);
            }

            return base.CreateTimer(callback, state, dueTime, period);
        }
    }
}
