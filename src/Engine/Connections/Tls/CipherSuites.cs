using System.Net.Security;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using static System.Net.Security.TlsCipherSuite;

namespace Workbench.Engine.Connections.Tls;

/// <summary>Cipher suites by OpenSSL's names, and OpenSSL's syntax for choosing among them.</summary>
internal static class CipherSuites
{
    private static readonly char[] Separators = [':', ',', ' '];

    private static readonly TlsCipherSuite[] Tls13Defaults =
        [TLS_AES_256_GCM_SHA384, TLS_CHACHA20_POLY1305_SHA256, TLS_AES_128_GCM_SHA256];

    /// <summary>Suites up to TLS 1.2, in OpenSSL's order of preference.</summary>
    private static readonly TlsCipherSuite[] Defaults =
    [
        TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384, TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384, TLS_DHE_RSA_WITH_AES_256_GCM_SHA384,
        TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256, TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256,
        TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256, TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, TLS_DHE_RSA_WITH_AES_128_GCM_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384, TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384, TLS_DHE_RSA_WITH_AES_256_CBC_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256, TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256, TLS_DHE_RSA_WITH_AES_128_CBC_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA, TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA, TLS_DHE_RSA_WITH_AES_256_CBC_SHA,
        TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA, TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA, TLS_DHE_RSA_WITH_AES_128_CBC_SHA,
        TLS_RSA_WITH_AES_256_GCM_SHA384, TLS_RSA_WITH_AES_128_GCM_SHA256, TLS_RSA_WITH_AES_256_CBC_SHA256,
        TLS_RSA_WITH_AES_128_CBC_SHA256, TLS_RSA_WITH_AES_256_CBC_SHA, TLS_RSA_WITH_AES_128_CBC_SHA,
    ];

    private static readonly TlsCipherSuite[] OnRequest =
    [
        TLS_ECDHE_ECDSA_WITH_AES_256_CCM, TLS_ECDHE_ECDSA_WITH_AES_128_CCM, TLS_ECDHE_ECDSA_WITH_AES_256_CCM_8,
        TLS_ECDHE_ECDSA_WITH_AES_128_CCM_8, TLS_DHE_RSA_WITH_AES_256_CCM, TLS_DHE_RSA_WITH_AES_128_CCM, TLS_RSA_WITH_AES_256_CCM,
        TLS_RSA_WITH_AES_128_CCM, TLS_ECDHE_ECDSA_WITH_ARIA_256_GCM_SHA384, TLS_ECDHE_ECDSA_WITH_ARIA_128_GCM_SHA256,
        TLS_ECDHE_ECDSA_WITH_CAMELLIA_256_CBC_SHA384, TLS_ECDHE_ECDSA_WITH_CAMELLIA_128_CBC_SHA256,
        TLS_ECDHE_RSA_WITH_CAMELLIA_256_CBC_SHA384, TLS_ECDHE_RSA_WITH_CAMELLIA_128_CBC_SHA256,
        TLS_RSA_WITH_CAMELLIA_256_CBC_SHA, TLS_RSA_WITH_CAMELLIA_128_CBC_SHA,
    ];

    /// <summary>The suites to offer. Each of the two options leaves the other's TLS versions at their defaults.</summary>
    public static TlsCipherSuite[] Choose(TlsOptions options) =>
    [
        .. options.Tls13Ciphers is { Length: > 0 } modern ? ChooseTls13(modern) : Tls13Defaults,
        .. options.Ciphers is { Length: > 0 } older ? Evaluate(older) : Defaults,
    ];

    /// <summary>Such as <c>ECDHE-RSA-AES128-GCM-SHA256</c>. TLS 1.3 suites go by their standard names.</summary>
    public static string NameOf(TlsCipherSuite suite)
    {
        var name = suite.ToString();
        return !name.Contains("_WITH_", StringComparison.Ordinal)
            ? name
            : name.Replace("TLS_RSA_WITH_", "").Replace("TLS_", "").Replace("_WITH", "").Replace("_CBC", "")
                .Replace("CCM_8", "CCM8").Replace("POLY1305_SHA256", "POLY1305")
                .Replace("_128", "128").Replace("_256", "256").Replace('_', '-');
    }

    private static TlsCipherSuite[] ChooseTls13(string list)
    {
        TlsCipherSuite[] known = [.. Tls13Defaults, TLS_AES_128_CCM_SHA256, TLS_AES_128_CCM_8_SHA256];
        TlsCipherSuite[] chosen = [.. list.Split(Separators).SelectMany(name => known.Where(suite => NameOf(suite) == name))];
        return chosen.Length > 0
            ? chosen
            : throw new TransferException(ErrorCode.Cipher, $"failed setting TLS 1.3 cipher suite: {list}");
    }

    /// <summary>
    /// A word adds suites; after <c>-</c> it removes them, after <c>!</c> for good, and after <c>+</c> it moves them last.
    /// </summary>
    private static TlsCipherSuite[] Evaluate(string list)
    {
        List<TlsCipherSuite> available = [.. Defaults, .. OnRequest], chosen = [];
        foreach (var rule in list.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            var words = rule.TrimStart('!', '-', '+').Split('@')[0].Split('+');
            var matched = available.FindAll(suite => words.All(word => Matches(suite, word)));
            chosen = rule[0] switch
            {
                '!' or '-' => [.. chosen.Except(matched)],
                '+' => [.. chosen.Except(matched), .. chosen.Intersect(matched)],
                _ => [.. chosen.Union(matched)],
            };
            available.RemoveAll(suite => rule[0] == '!' && matched.Contains(suite));
        }

        return chosen.Count > 0
            ? [.. chosen]
            : throw new TransferException(ErrorCode.Cipher, $"failed setting cipher list: {list}");
    }

    private static bool Matches(TlsCipherSuite suite, string word)
    {
        var name = NameOf(suite);
        var parts = name.Split('-');
        return word switch
        {
            "ALL" or "HIGH" => true,
            "DEFAULT" => Defaults.Contains(suite),
            "COMPLEMENTOFDEFAULT" => !Defaults.Contains(suite),
            "RSA" or "kRSA" => parts[0] is not ("ECDHE" or "DHE"),
            "aRSA" => !parts.Contains("ECDSA"),
            "aECDSA" => parts.Contains("ECDSA"),
            "ECDH" or "EECDH" or "kECDHE" or "kEECDH" => parts[0] == "ECDHE",
            "DH" or "EDH" or "kDHE" or "kEDH" => parts[0] == "DHE",
            "AES" or "ARIA" or "CAMELLIA" => name.Contains(word, StringComparison.Ordinal),
            "AESGCM" => Matches(suite, "AES") && parts.Contains("GCM"),
            "AESCCM" => parts[^1] is "CCM" or "CCM8",
            "CBC" => suite.ToString().Contains("_CBC_", StringComparison.Ordinal),
            "SHA1" or "SSLv3" or "TLSv1" or "TLSv1.0" => parts[^1] == "SHA",
            "TLSv1.2" => parts[^1] != "SHA",

            // These name the MAC, which AEAD suites do not have.
            "SHA256" or "SHA384" => parts[^1] == word && !parts.Contains("GCM"),
            _ => name == word || parts.Contains(word) || suite.ToString() == word,
        };
    }
}
