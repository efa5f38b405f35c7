using System.Globalization;
using System.Text.Json.Nodes;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.OAuth;

/// <summary>
/// Gets one token (RFC 6749 and RFC 8628). Each exchange is a hop in front of the request that needs the token.
/// </summary>
/// <param name="secrets">Gains each code and token met on the way.</param>
internal sealed class TokenExchange(TransferSession session, Request request, TransferOptions options, ISet<string> secrets)
{
    private const int LongestSeconds = 365 * 24 * 3600;

    private readonly OAuthOptions _oauth = request.Auth.OAuth;
    private readonly DateTimeOffset _startedAt = session.Time.GetUtcNow();

    public Action<DevicePrompt>? ShowDeviceCode { get; init; }
    public IReadOnlyList<Hop> Hops { get; private set; } = [];

    /// <param name="refreshToken">One that came with an earlier token. If it is refused, the grant starts afresh.</param>
    /// <exception cref="TransferException">No token was given.</exception>
    public async Task<Token> RunAsync(string? refreshToken, CancellationToken token)
    {
        if (refreshToken is not null && ToToken(await RefreshAsync(refreshToken, token)) is { } refreshed)
        {
            return refreshed with { Refresh = refreshed.Refresh ?? refreshToken };
        }

        var reply = _oauth.Grant switch
        {
            OAuthGrant.DeviceCode => await ByDeviceCodeAsync(token),
            OAuthGrant.RefreshToken => await RefreshAsync(Required(_oauth.RefreshToken, "a refresh token"), token),
            _ => await AskForTokenAsync([new("grant_type", "client_credentials"), .. Optional("scope", _oauth.Scope)], token),
        };
        return ToToken(reply) ?? throw Refusal(reply, "access_token");
    }

    public void Remember(Token token) => secrets.UnionWith(new[] { token.Access, token.Refresh }.OfType<string>());

    /// <summary>The hops so far as a failed transfer.</summary>
    public TransferResult Fail(TransferError error)
    {
        if (Hops.Count == 0)
        {
            Hops = [new() { Number = 1, Method = "POST", Url = _oauth.TokenUrl ?? "", Times = new() { End = TimeSpan.Zero } }];
            options.Observer.OnHopStarted(Hops[0]);
        }

        var last = Hops[^1];
        last.Error = error;
        options.Observer.OnHopChanged(last);
        return new()
        {
            Hops = Hops,
            Error = error,
            StartedAt = _startedAt,
            Duration = last.Times.End ?? default,
            Status = last.Status,
        };
    }

    private static string Required(string? value, string what) => string.IsNullOrWhiteSpace(value)
        ? throw new TransferException(ErrorCode.BadUsage, $"This OAuth 2 grant needs {what}. Set it in the request's auth.")
        : value;

    private static Field[] Optional(string name, string? value) => string.IsNullOrEmpty(value) ? [] : [new(name, value)];

    private static string? Text(JsonObject reply, string name) => reply[name] is JsonValue value ? JsonQuery.ToText(value) : null;

    private static TimeSpan? Seconds(JsonObject reply, string name) =>
        double.TryParse(Text(reply, name), CultureInfo.InvariantCulture, out var seconds) && double.IsFinite(seconds)
            ? TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestSeconds))
            : null;

    private Task<JsonObject> RefreshAsync(string refreshToken, CancellationToken token)
    {
        secrets.Add(refreshToken);
        return AskForTokenAsync([new("grant_type", "refresh_token"), new("refresh_token", refreshToken)], token);
    }

    private async Task<JsonObject> ByDeviceCodeAsync(CancellationToken token)
    {
        var offer = await PostAsync(Required(_oauth.DeviceUrl, "a device URL"), Optional("scope", _oauth.Scope), token);
        var code = Text(offer, "device_code") ?? throw Refusal(offer, "device_code");
        secrets.Add(code);
        var page = Text(offer, "verification_uri_complete") ?? Text(offer, "verification_uri") ?? Text(offer, "verification_url");
        var prompt = new DevicePrompt(
            page ?? "", Text(offer, "user_code") ?? "", Seconds(offer, "expires_in") ?? TimeSpan.FromMinutes(15));
        Hops[^1].Notes = Hops[^1].Notes.Add(new(NoteKind.Other, $"Open {prompt.Url} and enter {prompt.Code}"));
        options.Observer.OnHopChanged(Hops[^1]);
        ShowDeviceCode?.Invoke(prompt);

        var deadline = session.Time.GetUtcNow() + prompt.ValidFor;
        var interval = TimeSpan.FromSeconds(Math.Clamp(Seconds(offer, "interval")?.TotalSeconds ?? 5, 0.1, 600));
        while (session.Time.GetUtcNow() < deadline)
        {
            await Task.Delay(interval, session.Time, token);
            var reply = await AskForTokenAsync(
                [new("grant_type", "urn:ietf:params:oauth:grant-type:device_code"), new("device_code", code)], token);
            switch (Text(reply, "error"))
            {
                case "slow_down":
                    interval += TimeSpan.FromSeconds(5);
                    break;
                case not "authorization_pending":
                    return reply;
            }
        }

        throw new TransferException(
            ErrorCode.LoginDenied, "The OAuth 2 device code expired before it was approved. Send again for a new one.");
    }

    private Task<JsonObject> AskForTokenAsync(Field[] fields, CancellationToken token) =>
        PostAsync(Required(_oauth.TokenUrl, "a token URL"), fields, token);

    /// <summary>
    /// It reaches the server the way the request would, but carries none of its headers and follows no redirect.
    /// </summary>
    private async Task<JsonObject> PostAsync(string url, Field[] fields, CancellationToken token)
    {
        var inBody = _oauth.ClientInBody || string.IsNullOrEmpty(_oauth.ClientSecret);
        Field[] client = inBody
            ? [.. Optional("client_id", _oauth.ClientId), .. Optional("client_secret", _oauth.ClientSecret)]
            : [];
        var (user, password) = (Percent.Encode(_oauth.ClientId ?? ""), Percent.Encode(_oauth.ClientSecret ?? ""));
        var post = new Request
        {
            Url = url,
            Headers = [new("Accept", "application/json")],
            Body = new() { Kind = BodyKind.Form, Fields = [.. fields, .. client] },
            Auth = inBody ? default : new() { Enabled = true, User = user, Password = password },
            Proxy = request.Proxy,
            Network = request.Network,
            Tls = request.Tls,
            Retry = request.Retry,
            Limits = request.Limits with { Protocols = "=http,https", MaxFileSize = 1 << 20 },
        };
        var result =
            await session.RunAsync(post, new() { Observer = options.Observer, Capture = true, EarlierHops = Hops }, token);
        Hops = result.Hops;
        return result.Error is { } error
            ? throw new TransferException(error.Code, $"OAuth 2 token exchange: {error.Message}", error.Detail)
            : Parse(result.Last.Capture?.Body.ToArray() ?? []);
    }

    private static JsonObject Parse(byte[] body)
    {
        try
        {
            return JsonQuery.Parse(body) as JsonObject ?? [];
        }
        catch (FormatException)
        {
            return [];
        }
    }

    /// <summary>A token is renewed a little early, so that it does not expire on its way to the server.</summary>
    private Token? ToToken(JsonObject reply)
    {
        if (Text(reply, "access_token") is not [_, ..] access)
        {
            return null;
        }

        secrets.Add(access);
        var life = Seconds(reply, "expires_in");
        var margin = TimeSpan.FromSeconds(Math.Min(30, (life?.TotalSeconds ?? 0) / 10));
        return access.Any(char.IsControl)
            ? throw new TransferException(ErrorCode.LoginDenied, "The OAuth 2 server gave a token with control characters in it.")
            : new(access, Text(reply, "refresh_token"), session.Time.GetUtcNow() + life - margin);
    }

    private TransferException Refusal(JsonObject reply, string wanted)
    {
        var detail = Text(reply, "error_description") is { } description ? $" ({description})" : "";
        return new(ErrorCode.LoginDenied, Text(reply, "error") is { } error
            ? $"The OAuth 2 server refused: {error}{detail}"
            : $"The OAuth 2 server answered {Hops[^1].Status} with no {wanted}. Check the URL in the request's auth.");
    }
}
