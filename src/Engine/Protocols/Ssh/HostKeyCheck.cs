using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>Decides whether a server's key is the right one: by the fingerprints given, or else by known_hosts.</summary>
internal sealed class HostKeyCheck
{
    private readonly StepLog _log;
    private readonly string _path;
    private readonly IReadOnlyList<KnownKey> _known;

    public HostKeyCheck(StepLog log)
    {
        var variable = log.Context.Session.GetVariable;
        _log = log;
        _path = Path.Combine(variable("HOME") ?? "/", ".ssh", "known_hosts");
        _known = KnownHosts.Find(RawText.Decode(LocalFile.TryRead(_path)), log.Url.Host, log.Url.Port);
    }

    /// <summary>
    /// Lower is asked for first. A server has several keys, so a type that we know leads. The rest keep curl's order, so that a
    /// fingerprint that works there works here.
    /// </summary>
    public int Rank(string algorithm)
    {
        var type = algorithm.StartsWith("rsa-sha2-", StringComparison.Ordinal) ? "ssh-rsa" : algorithm;
        var isKnown = _known.Any(key => key.Type == type && !key.IsRevoked);
        return (isKnown ? 0 : 2) + (type.StartsWith("ecdsa", StringComparison.Ordinal) ? 0 : 1);
    }

    /// <summary>Why the key must be refused, or null.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "--hostpubmd5 is an MD5 fingerprint.")]
    public string? Objection(byte[] key, string algorithm)
    {
        var (options, sha256) = (_log.Options, Convert.ToBase64String(SHA256.HashData(key)));
        _log.Note($"Host key: {algorithm} SHA256:{sha256.TrimEnd('=')}");
        if (options.HostPubSha256 is { } pinned && pinned.Replace("SHA256:", "").TrimEnd('=') != sha256.TrimEnd('='))
        {
            return Mismatch("sha256", sha256, pinned);
        }

        if (options.HostPubMd5 is { } digest && Convert.ToHexStringLower(MD5.HashData(key)) is var md5
            && !md5.Equals(digest, StringComparison.OrdinalIgnoreCase))
        {
            return Mismatch("md5", md5, digest);
        }

        if ((options.HostPubSha256 ?? options.HostPubMd5) is not null || _log.Request.Tls.Insecure)
        {
            return null;
        }

        var (host, text) = (_log.Url.Host, Convert.ToBase64String(key));
        KnownKey[] same = [.. _known.Where(known => known.Key == text)];
        return same.Any(known => known.IsRevoked) ? $"The host key of {host} is revoked in {_path}"
            : same.Length > 0 ? null
            : _known.Any(known => !known.IsRevoked)
                ? $"The host key of {host} differs from the one in {_path}. Someone may be intercepting the connection"
                : $"{host} is not in {_path}. If its key is right, connect once with ssh or pass --hostpubsha256 {sha256}";
    }

    private static string Mismatch(string hash, string remote, string expected) =>
        $"Denied establishing ssh session: mismatch {hash} fingerprint. Remote {remote} is not equal to {expected}";
}
