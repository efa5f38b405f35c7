using System.Globalization;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Says what is wrong with a certificate, from the certificate itself.</summary>
internal static class CertificateRules
{
    private const int NamesShown = 4;

    public static IEnumerable<Finding> Apply(Evidence evidence) => Rejection(evidence) is { } rejection ? [rejection] : [];

    private static Finding? Rejection(Evidence evidence)
    {
        var connection = evidence.Last.Connection;
        var isProxy = connection is { Tls: null, ProxyTls: not null };
        if (evidence.Error is not { } error || (connection?.Tls ?? connection?.ProxyTls) is not { Chain: [var leaf, ..] chain })
        {
            return null;
        }

        var host = UrlParser.TryParse(isProxy ? connection!.Proxy ?? "" : evidence.Last.Url)?.Host;
        var whose = isProxy ? "The proxy's certificate" : "The certificate";
        var text = error.Detail switch
        {
            ErrorDetail.CertificateExpired => $"{whose} of {host} expired on {Day(chain.Min(each => each.NotAfter))}.",
            ErrorDetail.CertificateNotYetValid =>
                $"{whose} of {host} is not valid until {Day(chain.Max(each => each.NotBefore))}. Check this machine's clock.",
            ErrorDetail.CertificateWrongName => $"{whose} is for {Names(leaf)}, not for {host}.",
            ErrorDetail.CertificateSelfSigned => $"{whose} of {host} is self-signed. To trust it, give it as the CA file.",
            ErrorDetail.CertificateUntrusted =>
                $"{whose} of {host} is from \"{chain[^1].Issuer}\", which is not trusted here. "
                + (evidence.Noted(NoteKind.MissingIntermediate) is null
                    ? "To trust it, give its CA file."
                    : "Give its CA file or, if it is an intermediate, have the server send it."),
            ErrorDetail.CertificateRevoked => $"{whose} of {host} has been revoked.",
            _ => null,
        };
        var option = isProxy ? "--proxy-insecure" : "--insecure";
        Fix skip = new(FixKind.Insecure, "Skip the check (unsafe)", option, request => isProxy
            ? request with { Proxy = request.Proxy with { Tls = request.Proxy.Tls with { Insecure = true } } }
            : request with { Tls = request.Tls with { Insecure = true } });
        return text is null
            ? null
            : new(FindingKind.Certificate, Severity.Error, evidence.Last.Number, text,
                error.Detail == ErrorDetail.CertificateRevoked ? null : skip);
    }

    private static string Day(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static string Names(CertificateInfo certificate) => certificate.Names.Count switch
    {
        0 => $"\"{certificate.Subject}\"",
        <= NamesShown => string.Join(", ", certificate.Names),
        var count => $"{string.Join(", ", certificate.Names.Take(NamesShown))} and {count - NamesShown} more",
    };
}
