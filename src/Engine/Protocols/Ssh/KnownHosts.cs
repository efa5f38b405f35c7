using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>Reads OpenSSH's known_hosts format, with hashed names, wildcards, negation and revoked keys (sshd(8)).</summary>
internal static class KnownHosts
{
    /// <summary>The keys listed for a host. As in OpenSSH, entries without a port count if the port has none.</summary>
    public static IReadOnlyList<KnownKey> Find(string text, string host, int port)
    {
        var (name, lines) = (host.ToLowerInvariant(), text.Split('\n'));
        KnownKey[] anyPort = [.. Entries(lines, name)];
        KnownKey[] exact = port == 22 ? [] : [.. Entries(lines, $"[{name}]:{port}")];
        var hasOwn = exact.Any(key => !key.IsRevoked);
        return [.. exact, .. anyPort.Where(key => key.IsRevoked || !hasOwn)];
    }

    private static IEnumerable<KnownKey> Entries(string[] lines, string name)
    {
        foreach (var line in lines)
        {
            var words = line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries);
            var isRevoked = words is ["@revoked", ..];
            if (words[(isRevoked ? 1 : 0)..] is [[not ('#' or '@'), ..] hosts, var type, var key, ..] && Matches(hosts, name))
            {
                yield return new(type, key, isRevoked);
            }
        }
    }

    [SuppressMessage("Security", "CA5350", Justification = "The file format hashes names with HMAC-SHA1.")]
    private static bool Matches(string hosts, string name)
    {
        if (hosts.Split('|') is ["", "1", var salt, var hash])
        {
            var key = Base64.IsValid(salt) ? Convert.FromBase64String(salt) : [];
            return Convert.ToBase64String(HMACSHA1.HashData(key, Encoding.UTF8.GetBytes(name))) == hash;
        }

        string[] matching =
            [.. hosts.Split(',').Where(pattern => FileSystemName.MatchesSimpleExpression(pattern.TrimStart('!'), name))];
        return matching.Length > 0 && !matching.Any(pattern => pattern.StartsWith('!'));
    }
}

/// <param name="Key">In Base64.</param>
internal sealed record KnownKey(string Type, string Key, bool IsRevoked);
