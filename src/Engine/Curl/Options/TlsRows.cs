using System.Text;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The TLS options, for the origin and for an HTTPS proxy.</summary>
internal static class TlsRows
{
    public const string NoStapling = ".NET does not show the stapled OCSP response, so it cannot be checked";

    private const string NoSrp = ".NET has no TLS-SRP";
    private const string WindowsOnly = "it concerns Windows alone, in curl too";
    private const string Obsolete = "curl ignores it too";

    public static CurlOption[] Origin()
    {
        var rows = new Rows<TlsOptions>(OptionGroup.Tls, null, r => r.Tls, (r, v) => r with { Tls = v });
        return
        [
            .. Shared(rows, (letter, usage) => letter is null ? "--" + usage : $"-{letter}, --{usage}", ""),
            rows.Alias("-1, --tlsv1", "tlsv1.0") with { IsOneWay = true },
            Least(rows, "--tlsv1.0", "Use TLS 1.0 or later", TlsVersion.Tls10),
            Least(rows, "--tlsv1.1", "Use TLS 1.1 or later", TlsVersion.Tls11),
            Least(rows, "--tlsv1.2", "Use TLS 1.2 or later", TlsVersion.Tls12),
            Least(rows, "--tlsv1.3", "Use TLS 1.3 or later", TlsVersion.Tls13),
            rows.Text("--tls-max <version>", "Use no later version than this",
                t => t.MaxVersion == default ? null : $"1.{t.MaxVersion - TlsVersion.Tls10}",
                (t, v) => t with { MaxVersion = Version(v) }),
            rows.Flag("--no-alpn", "Do not offer ALPN", t => t.NoAlpn, (t, on) => t with { NoAlpn = on }),
            rows.Flag("--no-sessionid", "Do not resume TLS sessions",
                t => t.NoSessionReuse, (t, on) => t with { NoSessionReuse = on }),
            rows.Refused("--cert-status", "Demand a stapled OCSP response", NoStapling),
            rows.Refused("--curves <list>", "Offer only these curves",
                ".NET cannot limit the curves; set Groups in OPENSSL_CONF"),
            rows.Refused("--engine <name>", "Use this OpenSSL engine", "keys are read from files, never from an engine"),
            rows.Ignored("--false-start", "Use TLS False Start", "the same bytes are sent, one round trip later"),
            rows.Ignored("--no-npn", "Do not offer NPN", "NPN is never offered"),
            rows.Ignored("--egd-file <file>", "Read randomness from this EGD socket", Obsolete),
            rows.Ignored("--random-file <file>", "Read randomness from this file", Obsolete),
            rows.Ignored("-2, --sslv2", "Use SSLv2", Obsolete)
                with { IsOneWay = true, Check = _ => "Ignores instruction to use SSLv2" },
            rows.Ignored("-3, --sslv3", "Use SSLv3", Obsolete)
                with { IsOneWay = true, Check = _ => "Ignores instruction to use SSLv3" },
            rows.Ignored("--ssl-no-revoke", "Skip revocation checks", WindowsOnly),
            rows.Ignored("--ssl-revoke-best-effort", "Forgive an unreachable revocation list", WindowsOnly),
        ];
    }

    public static CurlOption[] Proxy()
    {
        var rows = new Rows<TlsOptions>(
            OptionGroup.Proxy, null, r => r.Proxy.Tls, (r, v) => r with { Proxy = r.Proxy with { Tls = v } });
        return
        [
            .. Shared(rows, (_, usage) => "--proxy-" + usage, " (HTTPS proxy)"),
            Least(rows, "--proxy-tlsv1", "Use TLS 1.0 or later (HTTPS proxy)", TlsVersion.Tls10),
        ];
    }

    private static CurlOption[] Shared(Rows<TlsOptions> rows, Func<char?, string, string> spell, string whose) =>
    [
        rows.Flag(spell('k', "insecure"), "Do not verify the peer" + whose, t => t.Insecure, (t, on) => t with { Insecure = on }),
        rows.Text(spell(null, "cacert <file>"), "Trust the CAs in this file" + whose,
            t => t.CaFile, (t, v) => t with { CaFile = v }),
        rows.Text(spell(null, "capath <dir>"), "Trust the CAs in this folder" + whose,
            t => t.CaPath, (t, v) => t with { CaPath = v }),
        rows.Text(spell(null, "crlfile <file>"), "Check against this revocation list" + whose,
            t => t.CrlFile, (t, v) => t with { CrlFile = v }),
        rows.Text(spell(null, "pinnedpubkey <hashes|file>"), "Accept only these public keys" + whose,
            t => t.PinnedPublicKey, (t, v) => t with { PinnedPublicKey = v }),
        rows.Text(spell('E', "cert <file[:password]>"), "Present this client certificate" + whose,
            t => t.Certificate?.Replace(@"\", @"\\").Replace(":", @"\:"), WithCertificate),
        rows.Text(spell(null, "cert-type <type>"), "The certificate's format: PEM, DER or P12" + whose,
            t => t.CertificateType, (t, v) => t with { CertificateType = v }),
        rows.Text(spell(null, "key <file>"), "The private key" + whose, t => t.Key, (t, v) => t with { Key = v }),
        rows.Text(spell(null, "key-type <type>"), "The key's format: PEM or DER" + whose,
            t => t.KeyType, (t, v) => t with { KeyType = v }),
        rows.Text(spell(null, "pass <phrase>"), "The key's pass phrase" + whose,
            t => t.KeyPassword, (t, v) => t with { KeyPassword = v })
            with { IsSecret = true },
        rows.Text(spell(null, "ciphers <list>"), "Offer these ciphers up to TLS 1.2" + whose,
            t => t.Ciphers, (t, v) => t with { Ciphers = v }),
        rows.Text(spell(null, "tls13-ciphers <list>"), "Offer these ciphers in TLS 1.3" + whose,
            t => t.Tls13Ciphers, (t, v) => t with { Tls13Ciphers = v }),
        rows.Refused(spell(null, "tlsauthtype <type>"), "Sign in within TLS" + whose, NoSrp),
        rows.Refused(spell(null, "tlsuser <name>"), "The user for TLS-SRP" + whose, NoSrp),
        rows.Refused(spell(null, "tlspassword <password>"), "The password for TLS-SRP" + whose, NoSrp) with { IsSecret = true },
        rows.Ignored(spell(null, "ssl-allow-beast"), "Leave the BEAST flaw open" + whose, "the protection stays on"),
        rows.Ignored(spell(null, "ssl-auto-client-cert"), "Pick a client certificate unasked" + whose, WindowsOnly),
    ];

    private static CurlOption Least(Rows<TlsOptions> rows, string usage, string summary, TlsVersion version) =>
        rows.Choice(usage, summary, t => t.MinVersion == version, (t, on) => t with { MinVersion = on ? version : default }) with
        {
            IsOneWay = true,
        };

    private static TlsVersion Version(string? text) => text switch
    {
        null or "default" => TlsVersion.Default,
        ['1', '.', >= '0' and <= '3' and var minor] => TlsVersion.Tls10 + (minor - '0'),
        _ => throw CurlUsageException.BadUse("the version must be 1.0, 1.1, 1.2, 1.3 or default"),
    };

    /// <summary>The first colon starts the pass phrase. A backslash escapes only a colon or another backslash.</summary>
    private static TlsOptions WithCertificate(TlsOptions tls, string? text)
    {
        if (text is null || text.StartsWith("pkcs11:", StringComparison.OrdinalIgnoreCase))
        {
            return tls with { Certificate = text };
        }

        var name = new StringBuilder();
        var at = 0;
        for (; at < text.Length && text[at] != ':'; at++)
        {
            name.Append(text.AsSpan(at) is ['\\', '\\' or ':', ..] ? text[++at] : text[at]);
        }

        return tls with
        {
            Certificate = name.Length > 0 ? name.ToString() : null,
            KeyPassword = at + 1 < text.Length ? text[(at + 1)..] : tls.KeyPassword,
        };
    }
}
