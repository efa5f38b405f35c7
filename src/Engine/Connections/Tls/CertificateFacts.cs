using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Connections.Tls;

/// <summary>Reads from a certificate what hops, traces and authentication need.</summary>
internal static class CertificateFacts
{
    private const string SubjectAlternativeName = "2.5.29.17";

    public static CertificateInfo Describe(X509Certificate2 certificate) => new()
    {
        Subject = Format(certificate.SubjectName),
        Issuer = Format(certificate.IssuerName),
        Names = AlternativeNames(certificate),
        NotBefore = certificate.NotBefore.ToUniversalTime(),
        NotAfter = certificate.NotAfter.ToUniversalTime(),
        Pin = PublicKeyPin.Of(certificate),
        Pem = certificate.ExportCertificatePem(),
    };

    /// <summary>The <c>tls-server-end-point</c> binding (RFC 5929, 4.1), which hashes with no less than SHA-256.</summary>
    public static byte[] ChannelBinding(X509Certificate2 certificate)
    {
        var signed = SignatureHash(certificate);
        var hash = signed == HashAlgorithmName.SHA384 || signed == HashAlgorithmName.SHA512 ? signed : HashAlgorithmName.SHA256;
        return [.. "tls-server-end-point:"u8, .. certificate.GetCertHash(hash)];
    }

    public static HashAlgorithmName SignatureHash(X509Certificate2 certificate) => certificate.SignatureAlgorithm.Value switch
    {
        "1.2.840.113549.1.1.4" => HashAlgorithmName.MD5,
        "1.2.840.113549.1.1.5" or "1.2.840.10045.4.1" or "1.2.840.10040.4.3" => HashAlgorithmName.SHA1,
        "1.2.840.113549.1.1.12" or "1.2.840.10045.4.3.3" => HashAlgorithmName.SHA384,
        "1.2.840.113549.1.1.13" or "1.2.840.10045.4.3.4" => HashAlgorithmName.SHA512,
        _ => HashAlgorithmName.SHA256,
    };

    public static bool Matches(X509Certificate2 certificate, string host)
    {
        try
        {
            return certificate.MatchesHostname(host);
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            return false;
        }
    }

    /// <summary>As curl prints a name: in the certificate's own order, with semicolons between the parts.</summary>
    private static string Format(X500DistinguishedName name) => name
        .Decode(X500DistinguishedNameFlags.UseSemicolons | X500DistinguishedNameFlags.DoNotUseQuotes)
        .Replace("; S=", "; ST=");

    private static ValueList<string> AlternativeNames(X509Certificate2 certificate)
    {
        if (certificate.Extensions[SubjectAlternativeName] is not { } extension)
        {
            return [];
        }

        try
        {
            var names = new X509SubjectAlternativeNameExtension(extension.RawData);
            return [.. names.EnumerateDnsNames(), .. names.EnumerateIPAddresses().Select(address => address.ToString())];
        }
        catch (CryptographicException)
        {
            return [];
        }
    }
}
