using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Workbench.Support;

/// <summary>Makes certificates for tests. Each comes with its private key.</summary>
internal static class TestCertificates
{
    public const string ServerUse = "1.3.6.1.5.5.7.3.1";
    public const string ClientUse = "1.3.6.1.5.5.7.3.2";

    public static X509Certificate2 Root { get; } = Authority("Workbench Test Root");

    /// <summary>For localhost, 127.0.0.1, ::1 and *.example.test, issued by <see cref="Root"/>.</summary>
    public static X509Certificate2 Server { get; } = Issue(Root, ["localhost", "127.0.0.1", "::1", "*.example.test"]);

    /// <summary>A client certificate, issued by <see cref="Root"/>.</summary>
    public static X509Certificate2 Alice { get; } = Issue(Root, ["alice"], use: ClientUse);

    /// <summary>A root, or an intermediate when there is an issuer.</summary>
    public static X509Certificate2 Authority(string name, X509Certificate2? issuer = null, int toDay = 365)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}, O=Workbench", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, true));
        return Sign(request, key, issuer, -365, toDay);
    }

    /// <param name="issuer">Null makes it self-signed.</param>
    /// <param name="fromDay">Days from now, as is <paramref name="toDay"/>.</param>
    public static X509Certificate2 Issue(
        X509Certificate2? issuer, string[] names, int fromDay = -1, int toDay = 30, string use = ServerUse)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={names[0]}", key, HashAlgorithmName.SHA256);
        var alternatives = new SubjectAlternativeNameBuilder();
        foreach (var name in names)
        {
            if (IPAddress.TryParse(name, out var address))
            {
                alternatives.AddIpAddress(address);
            }
            else
            {
                alternatives.AddDnsName(name);
            }
        }

        request.CertificateExtensions.Add(alternatives.Build());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(use)], critical: false));
        return Sign(request, key, issuer, fromDay, toDay);
    }

    public static string Pem(params X509Certificate2[] certificates) =>
        string.Concat(certificates.Select(certificate => certificate.ExportCertificatePem() + "\n"));

    public static string KeyPem(X509Certificate2 certificate) =>
        certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem() + "\n";

    /// <summary>Writes <see cref="Root"/>, <see cref="Server"/> and its key as ca.pem, server.pem and server.key.</summary>
    public static (string Ca, string Certificate, string Key) WriteTo(TempFolder folder) =>
        (folder.Write("ca.pem", Pem(Root)), folder.Write("server.pem", Pem(Server)), folder.Write("server.key", KeyPem(Server)));

    /// <summary>A revocation list in PEM.</summary>
    public static string Crl(X509Certificate2 issuer, int toDay, params X509Certificate2[] revoked)
    {
        var list = new CertificateRevocationListBuilder();
        foreach (var certificate in revoked)
        {
            list.AddEntry(certificate);
        }

        return PemEncoding.WriteString(
            "X509 CRL", list.Build(issuer, 1, Day(toDay), HashAlgorithmName.SHA256, thisUpdate: Day(-10))) + "\n";
    }

    private static DateTimeOffset Day(int fromNow) => DateTimeOffset.UtcNow.AddDays(fromNow);

    private static X509Certificate2 Sign(CertificateRequest request, ECDsa key, X509Certificate2? issuer, int fromDay, int toDay)
    {
        var signer = X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key);
        byte[] serial = [1, .. RandomNumberGenerator.GetBytes(8)];
        return request.Create(issuer?.SubjectName ?? request.SubjectName, signer, Day(fromDay), Day(toDay), serial)
            .CopyWithPrivateKey(key);
    }
}
