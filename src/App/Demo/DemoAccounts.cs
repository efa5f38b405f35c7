using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Workbench.Engine.Auth;
using Workbench.Engine.Requests;

namespace Workbench.App.Demo;

/// <summary>
/// The shop's ways to sign in: Basic with a session cookie, Digest, and OAuth 2. They do check what they are sent.
/// </summary>
internal sealed class DemoAccounts
{
    public const string User = "ada";
    public const string Password = "difference-engine";

    private const string Realm = "shop";

    private readonly string _session = RandomNumberGenerator.GetHexString(16, lowercase: true);
    private readonly string _nonce = RandomNumberGenerator.GetHexString(24, lowercase: true);
    private readonly string _token = NewToken();
    private int _polls;

    public static Task InvoicesAsync(DemoExchange call) => HasPassword(call)
        ? call.JsonAsync(200, new JsonObject { ["invoices"] = new JsonArray("INV-1041", "INV-1042") })
        : AskForPasswordAsync(call);

    public Task LoginAsync(DemoExchange call) => HasPassword(call)
        ? call.RedirectAsync(
            302,
            "/account",
            $"Set-Cookie: session={_session}; Path=/; Secure; HttpOnly; Max-Age=3600",
            "Set-Cookie: tracker=1; Domain=ads.example")
        : AskForPasswordAsync(call);

    public Task AccountAsync(DemoExchange call) =>
        call.Header("Cookie")?.Contains($"session={_session}", StringComparison.Ordinal) == true
            ? call.JsonAsync(200, new JsonObject { ["user"] = User, ["name"] = "Ada Lovelace", ["token"] = _token })
            : call.ErrorAsync(403, "no session cookie");

    public Task MeAsync(DemoExchange call) => call.Header("Authorization") == $"Bearer {_token}"
        ? call.JsonAsync(200, new JsonObject { ["user"] = User, ["scopes"] = new JsonArray("orders", "profile") })
        : call.ErrorAsync(401, "missing or wrong token", $"WWW-Authenticate: Bearer realm=\"{Realm}\"");

    /// <summary>RFC 7616, 3.4.1.</summary>
    public Task DigestAsync(DemoExchange call)
    {
        static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
        ValueList<Field> answer =
            [.. Challenge.ParseAll([call.Header("Authorization") ?? ""]).SelectMany(sent => sent.Parameters)];
        var (secret, request) = (Hash($"{User}:{Realm}:{Password}"), Hash($"{call.Method}:{call.Target}"));
        var challenge = $"Digest realm=\"{Realm}\", qop=\"auth\", algorithm=SHA-256, nonce=\"{_nonce}\"";
        var expected = Hash($"{secret}:{_nonce}:{answer.ValueOf("nc")}:{answer.ValueOf("cnonce")}:auth:{request}");
        return answer.ValueOf("response") == expected
            ? call.JsonAsync(200, new JsonObject { ["user"] = User, ["scheme"] = "Digest" })
            : call.ErrorAsync(401, "missing or wrong credentials", $"WWW-Authenticate: {challenge}");
    }

    public Task DeviceAsync(DemoExchange call, string page)
    {
        _polls = 0;
        return call.JsonAsync(200, new JsonObject
        {
            ["device_code"] = _nonce,
            ["user_code"] = "WDJB-MJHT",
            ["verification_uri"] = page,
            ["expires_in"] = 600,
            ["interval"] = 1,
        });
    }

    /// <summary>A device code is approved at its second poll, as if someone had just entered it.</summary>
    public Task TokenAsync(DemoExchange call)
    {
        var byDevice = call.Parameter("device_code") == _nonce;
        if (byDevice ? Interlocked.Increment(ref _polls) < 2 : !HasPassword(call))
        {
            return byDevice ? call.ErrorAsync(400, "authorization_pending") : call.ErrorAsync(401, "invalid_client");
        }

        return call.JsonAsync(200, new JsonObject { ["access_token"] = _token, ["token_type"] = "Bearer", ["expires_in"] = 5 });
    }

    private static bool HasPassword(DemoExchange call) =>
        call.Header("Authorization") == $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{User}:{Password}"))}";

    private static Task AskForPasswordAsync(DemoExchange call) =>
        call.ErrorAsync(401, "missing or wrong credentials", $"WWW-Authenticate: Basic realm=\"{Realm}\"");

    /// <summary>A JWT, to give the screen one to decode.</summary>
    private static string NewToken()
    {
        static string Part(JsonObject json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json.ToJsonString()));
        var expires = DateTimeOffset.UtcNow.AddDays(1).ToUnixTimeSeconds();
        var signed = $"{Part(new() { ["alg"] = "HS256", ["typ"] = "JWT" })}.{Part(new() { ["sub"] = User, ["exp"] = expires })}";
        var signature = HMACSHA256.HashData(RandomNumberGenerator.GetBytes(32), Encoding.UTF8.GetBytes(signed));
        return $"{signed}.{Base64Url.EncodeToString(signature)}";
    }
}
