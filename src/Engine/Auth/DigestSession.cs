using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Org.BouncyCastle.Crypto.Digests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Auth;

/// <summary>Answers one Digest challenge (RFC 7616) any number of times, counting the uses of its nonce.</summary>
internal sealed class DigestSession
{
    private const string SessionSuffix = "-sess";

    private readonly Challenge _challenge;
    private readonly Func<byte[], byte[]> _hash;
    private readonly string? _qop;
    private readonly bool _isSessionVariant;
    private int _uses;

    private DigestSession(Challenge challenge, Func<byte[], byte[]> hash, string? qop, bool isSessionVariant) =>
        (_challenge, _hash, _qop, _isSessionVariant) = (challenge, hash, qop, isSessionVariant);

    /// <summary>The server found the password right but the nonce too old, so answering again is worth it.</summary>
    public bool IsStale => IsTrue("stale");

    public string ClientNonce { get; set; } =
        Convert.ToBase64String(Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(32, lowercase: true)));

    /// <summary>Null without a nonce, with an unknown algorithm, or with a -sess algorithm and no qop.</summary>
    public static DigestSession? From(Challenge challenge)
    {
        var offered = (challenge.Parameter("qop") ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        var qop = offered.Contains("auth") ? "auth" : offered.Contains("auth-int") ? "auth-int" : null;
        var algorithm = challenge.Parameter("algorithm") ?? "MD5";
        var isSessionVariant = algorithm.EndsWith(SessionSuffix, StringComparison.OrdinalIgnoreCase);
        var hash = HashFor(isSessionVariant ? algorithm[..^SessionSuffix.Length] : algorithm, qop);
        return hash is null || challenge.Parameter("nonce") is null || (isSessionVariant && qop is null)
            ? null
            : new(challenge, hash, qop, isSessionVariant);
    }

    /// <summary>The value of the Authorization header, with its parameters in curl's order.</summary>
    /// <param name="body">Covered by the answer only when the server offers nothing but auth-int.</param>
    public string Authorize(Credentials credentials, string method, string uri, byte[]? body = null)
    {
        if (credentials.User.AsSpan().ContainsAny('\r', '\n'))
        {
            throw new TransferException(ErrorCode.BadArgument, "A Digest user name cannot hold a line break");
        }

        var (realm, nonce) = (_challenge.Parameter("realm") ?? "", _challenge.Parameter("nonce")!);
        var count = Interlocked.Increment(ref _uses).ToString("x8", CultureInfo.InvariantCulture);
        var secret = Hash($"{credentials.User}:{realm}:{credentials.Password}");
        if (_isSessionVariant)
        {
            secret = Hash($"{secret}:{nonce}:{ClientNonce}");
        }

        var content = _qop == "auth-int" ? $":{Convert.ToHexStringLower(_hash(body ?? []))}" : "";
        var protection = _qop is null ? "" : $":{count}:{ClientNonce}:{_qop}";
        var response = Hash($"{secret}:{nonce}{protection}:{Hash($"{method}:{uri}{content}")}");
        var user = IsTrue("userhash") ? Hash($"{credentials.User}:{realm}") : credentials.User;

        return $"Digest username={Quote(user)}, realm={Quote(realm)}, nonce={Quote(nonce)}, uri=\"{uri}\""
            + (_qop is null ? "" : $", cnonce=\"{ClientNonce}\", nc={count}, qop={_qop}")
            + $", response=\"{response}\""
            + (_challenge.Parameter("opaque") is { } opaque ? $", opaque={Quote(opaque)}" : "")
            + (_challenge.Parameter("algorithm") is { } algorithm ? $", algorithm={algorithm}" : "")
            + (IsTrue("userhash") ? ", userhash=true" : "");
    }

    /// <summary>
    /// curl 7.88 computes SHA-256 when asked for SHA-512-256. RFC 7616, which defines that algorithm, also requires qop, so a
    /// challenge with qop gets the RFC's answer, and one without it, which no standard covers, gets curl's.
    /// </summary>
    [SuppressMessage("Security", "CA5351", Justification = "The server chooses the algorithm.")]
    private static Func<byte[], byte[]>? HashFor(string algorithm, string? qop) => algorithm.ToUpperInvariant() switch
    {
        "MD5" => MD5.HashData,
        "SHA-256" => SHA256.HashData,
        "SHA-512-256" => qop is null ? SHA256.HashData : Sha512To256,
        _ => null,
    };

    private static byte[] Sha512To256(byte[] data)
    {
        var (digest, hash) = (new Sha512tDigest(256), new byte[32]);
        digest.BlockUpdate(data);
        digest.DoFinal(hash);
        return hash;
    }

    private static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private string Hash(string text) => Convert.ToHexStringLower(_hash(RawText.Encode(text)));

    private bool IsTrue(string parameter) => "true".Equals(_challenge.Parameter(parameter), StringComparison.OrdinalIgnoreCase);
}
