using System.Security.Cryptography.X509Certificates;
using Org.BouncyCastle.Security;
using Org.BouncyCastle.X509;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Tls;

/// <summary>--crlfile. As in curl, every issuer in the chain must have a current list in the file, signed by itself.</summary>
internal sealed class RevocationLists(IList<X509Crl> lists)
{
    public static RevocationLists Load(string path)
    {
        try
        {
            if (new X509CrlParser().ReadCrls(KeyFile.Read(path)) is { Count: > 0 } lists)
            {
                return new(lists);
            }
        }
        catch (Exception error) when (KeyFile.IsToBlame(error))
        {
            // Reported below, like a file with no list in it.
        }

        throw new TransferException(ErrorCode.BadCrlFile, $"error loading CRL file: {path}");
    }

    /// <param name="chain">A verified chain, from the server's certificate to the anchor.</param>
    public ChainProblem? Check(IReadOnlyList<X509Certificate2> chain, DateTimeOffset now)
    {
        var parsed = chain.Select(certificate => new X509CertificateParser().ReadCertificate(certificate.RawData)).ToList();

        // A lone anchor is checked against its own list.
        foreach (var (subject, issuer) in parsed.Zip(parsed.Count > 1 ? parsed.Skip(1) : parsed))
        {
            var named = lists.Where(list => list.IssuerDN.Equivalent(subject.IssuerDN)).ToList();
            var genuine = named.FindAll(list => IsSignedBy(list, issuer));
            var issued = genuine.FindAll(list => list.ThisUpdate <= now.UtcDateTime);
            ChainProblem? problem =
                named.Count == 0 ? new(3, "unable to get certificate CRL")
                : genuine.Count == 0 ? new(8, "CRL signature failure")
                : issued.Count == 0 ? new(11, "CRL is not yet valid")
                : issued.TrueForAll(list => list.NextUpdate < now.UtcDateTime) ? new(12, "CRL has expired")
                : issued.Exists(list => list.IsRevoked(subject)) ? new(23, "certificate revoked", ErrorDetail.CertificateRevoked)
                : null;
            if (problem is not null)
            {
                return problem;
            }
        }

        return null;
    }

    private static bool IsSignedBy(X509Crl list, Org.BouncyCastle.X509.X509Certificate issuer)
    {
        try
        {
            return list.IsSignatureValid(issuer.GetPublicKey());
        }
        catch (Exception error) when (KeyFile.IsToBlame(error) || error is SecurityUtilityException or InvalidCastException)
        {
            // The list was signed with another kind of key.
            return false;
        }
    }
}
