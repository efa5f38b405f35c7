using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Tls;

/// <summary>What became of a server's certificates.</summary>
/// <param name="Chain">The server's own first, then its issuers as far as they are known.</param>
internal sealed record ChainVerdict(IReadOnlyList<X509Certificate2> Chain, ChainProblem? Problem) : IDisposable
{
    public void Dispose()
    {
        foreach (var certificate in Chain)
        {
            certificate.Dispose();
        }
    }
}

/// <summary>A reason to distrust a chain, with OpenSSL's words and number for it.</summary>
internal sealed record ChainProblem(int Number, string Text, ErrorDetail Detail = ErrorDetail.CertificateUntrusted)
{
    public static ChainProblem UnknownIssuer { get; } = new(20, "unable to get local issuer certificate");
}

/// <summary>
/// Has <see cref="X509Chain"/> check a chain, and reads its findings by curl's rules: any certificate in the trust store is an
/// anchor, root or not, and nothing that the server left out is fetched or taken from a cache.
/// </summary>
internal static class ChainVerifier
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string Rsa = "1.2.840.113549.1.1.1";
    private const int SmallestRsaKeyBytes = 2048 / 8;
    private const X509ChainStatusFlags NoAnchor = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;

    /// <summary>Trusts nothing and never goes to the network.</summary>
    public static X509ChainPolicy OfflinePolicy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };

    public static ChainVerdict Verify(IReadOnlyList<X509Certificate2> sent, TrustStore store, DateTimeOffset now)
    {
        var quick = Build(sent, store.Candidates(sent, thorough: false), now);
        if (quick.Problem is null || store == TrustStore.Empty)
        {
            return quick;
        }

        quick.Dispose();
        return Build(sent, store.Candidates(sent, thorough: true), now);
    }

    private static ChainVerdict Build(
        IReadOnlyList<X509Certificate2> sent, X509Certificate2Collection trusted, DateTimeOffset now)
    {
        using var chain = new X509Chain { ChainPolicy = OfflinePolicy() };
        chain.ChainPolicy.VerificationTime = now.UtcDateTime;
        chain.ChainPolicy.ApplicationPolicy.Add(new(ServerAuthentication));
        chain.ChainPolicy.CustomTrustStore.AddRange(trusted);
        chain.ChainPolicy.ExtraStore.AddRange(sent.Skip(1).ToArray());
        chain.Build(sent[0]);

        var path = new List<X509ChainElement>();
        var isAnchored = false;
        foreach (var element in chain.ChainElements.TakeWhile(_ => !isAnchored))
        {
            isAnchored = trusted.Any(candidate => AreSame(candidate, element.Certificate));
            if (!isAnchored && !sent.Any(candidate => AreSame(candidate, element.Certificate)))
            {
                break;
            }

            path.Add(element);
        }

        var problem = isAnchored ? FirstFault(path, now) : Unanchored(path);
        foreach (var certificate in trusted.Concat(chain.ChainElements.Skip(path.Count).Select(element => element.Certificate)))
        {
            certificate.Dispose();
        }

        return new([.. path.Select(element => element.Certificate)], problem);
    }

    private static bool AreSame(X509Certificate2 one, X509Certificate2 other) =>
        one.RawDataMemory.Span.SequenceEqual(other.RawDataMemory.Span);

    private static ChainProblem Unanchored(List<X509ChainElement> path)
    {
        if (path is not [.., { Certificate: var top }] || !top.SubjectName.RawData.AsSpan().SequenceEqual(top.IssuerName.RawData))
        {
            return ChainProblem.UnknownIssuer;
        }

        return path.Count == 1
            ? new(18, "self-signed certificate", ErrorDetail.CertificateSelfSigned)
            : new(19, "self-signed certificate in certificate chain");
    }

    private static ChainProblem? FirstFault(List<X509ChainElement> path, DateTimeOffset now) => path
        .Select((element, depth) => Fault(element, now) ?? Weakness(element.Certificate, depth, depth == path.Count - 1))
        .FirstOrDefault(fault => fault is not null);

    private static ChainProblem? Fault(X509ChainElement element, DateTimeOffset now)
    {
        var faults =
            element.ChainElementStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) & ~NoAnchor;
        return faults switch
        {
            X509ChainStatusFlags.NoError => null,
            _ when faults.HasFlag(X509ChainStatusFlags.NotSignatureValid) => new(7, "certificate signature failure"),
            _ when faults.HasFlag(X509ChainStatusFlags.NotTimeValid) => now < element.Certificate.NotBefore
                ? new(9, "certificate is not yet valid", ErrorDetail.CertificateNotYetValid)
                : new(10, "certificate has expired", ErrorDetail.CertificateExpired),
            _ when faults.HasFlag(X509ChainStatusFlags.InvalidBasicConstraints) => new(79, "invalid CA certificate"),
            _ when faults.HasFlag(X509ChainStatusFlags.NotValidForUsage) => new(26, "unsuitable certificate purpose"),
            _ => new(1, element.ChainElementStatus.First(status => (status.Status & faults) != 0).StatusInformation.Trim()),
        };
    }

    /// <summary>OpenSSL's security level 2, which curl applies and <see cref="X509Chain"/> does not.</summary>
    private static ChainProblem? Weakness(X509Certificate2 certificate, int depth, bool isAnchor)
    {
        if (certificate.PublicKey is { Oid.Value: Rsa, EncodedKeyValue.RawData.Length: < SmallestRsaKeyBytes })
        {
            return depth == 0 ? new(66, "EE certificate key too weak") : new(67, "CA certificate key too weak");
        }

        var hash = CertificateFacts.SignatureHash(certificate);
        return !isAnchor && (hash == HashAlgorithmName.MD5 || hash == HashAlgorithmName.SHA1)
            ? new(68, "CA signature digest algorithm too weak")
            : null;
    }
}
