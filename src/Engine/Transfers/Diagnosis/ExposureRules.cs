using System.Net;
using System.Text.RegularExpressions;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Credentials that others could have read, on the network or on the disk.</summary>
internal static partial class ExposureRules
{
    public static IEnumerable<Finding> Apply(Evidence evidence)
    {
        var exposures = evidence.Hops.Select(hop => ClearText(evidence, hop)).OfType<Finding>();
        if (exposures.MinBy(finding => finding.Severity) is { } clear)
        {
            yield return clear;
        }

        if (evidence.Noted(NoteKind.NetrcReadableByOthers) is var (hop, text))
        {
            yield return new(FindingKind.NetrcReadable, Severity.Warning, hop.Number,
                $"{PlainWords.Sentence(text)} Run chmod 600 on it.");
        }
    }

    private static Finding? ClearText(Evidence evidence, Hop hop)
    {
        var network = evidence.Request.Network;
        if (hop.Connection is not { } connection || (network.UnixSocket ?? network.AbstractUnixSocket) is not null
            || UrlParser.TryParse(hop.Url) is not { } url)
        {
            return null;
        }

        if (!Schemes.UsesTls(url.Scheme) && connection.Tls is null && CarriesSecret(hop))
        {
            if (!IsThisMachine(url.Host))
            {
                return new(FindingKind.ClearText, Severity.Warning, hop.Number,
                    $"Credentials went to {url.Authority} in clear text: anyone on the way can read them.",
                    Encrypt(evidence, url));
            }

            // Nobody is on the way to this machine, so the remark must not crowd a real refusal.
            return evidence.WasDenied || evidence.Error is not null
                ? null
                : new(FindingKind.ClearText, Severity.Note, hop.Number,
                    "Credentials went in clear text, but only within this machine.");
        }

        return IsReadable(hop.Sent?.Header("Proxy-Authorization")) && connection is { ProxyTls: null, Proxy: { } address }
            && UrlParser.TryParse(address) is { } proxy && !IsThisMachine(proxy.Host)
            ? new(FindingKind.ClearText, Severity.Warning, hop.Number,
                $"The proxy password went to {proxy.Authority} in clear text.")
            : null;
    }

    private static Fix? Encrypt(Evidence evidence, Url url) => url.Scheme switch
    {
        "ftp" or "imap" or "pop3" or "smtp" => new(FixKind.Tls, "Require TLS", "--ssl-reqd",
            request => request with { Protocol = request.Protocol with { StartTls = StartTls.Required } }),

        // A port that speaks plain HTTP will not speak TLS, and a redirect's target is not ours to change.
        "http" when url.ExplicitPort is null && UrlParser.TryParse(evidence.Request.Url)?.HasSameOrigin(url) == true =>
            new(FixKind.Tls, "Use https", null, request => request with
            {
                Url = request.Url.StartsWith("{{", StringComparison.Ordinal)
                    ? request.Url
                    : PlainStart().Replace(request.Url, "https://"),
            }),
        _ => null,
    };

    private static bool CarriesSecret(Hop hop) => hop.Kind == HopKind.Step
        ? !IsAnonymous(hop) && hop.Dialogue.Any(line => line.Direction == Direction.Sent && PlainLogin().IsMatch(line.Text))
        : IsReadable(hop.Sent?.Header("Authorization"));

    private static bool IsAnonymous(Hop hop) => hop.Dialogue.Any(line => line.Text is "USER anonymous" or "USER ftp");

    /// <summary>Digest, NTLM, Negotiate and signatures prove a secret without sending it.</summary>
    private static bool IsReadable(string? authorization) =>
        authorization?.Split(' ')[0].ToUpperInvariant() is "BASIC" or "BEARER" or "TOKEN";

    private static bool IsThisMachine(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    [GeneratedRegex(@"^(?:\w+ )?(?:PASS|LOGIN|AUTH(?:ENTICATE)? (?:PLAIN|LOGIN))\b|, password \*")]
    private static partial Regex PlainLogin();

    [GeneratedRegex("^(?:http://)?", RegexOptions.IgnoreCase)]
    private static partial Regex PlainStart();
}
