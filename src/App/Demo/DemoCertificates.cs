using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Workbench.App.Demo;

/// <summary>A certificate authority and the server's certificate. Their keys exist only in this process.</summary>
internal sealed class DemoCertificates
{
    private readonly Lazy<SslStreamCertificateContext> _server;

    public DemoCertificates()
    {
        var now = DateTimeOffset.UtcNow;
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var root = new CertificateRequest("CN=Workbench Demo CA", authorityKey, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using var authority = root.CreateSelfSigned(now.AddDays(-1), now.AddDays(365));
        AuthorityPem = authority.ExportCertificatePem();

        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("shop.localhost");
        names.AddDnsName("*.shop.localhost");
        names.AddIpAddress(IPAddress.Loopback);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var leaf = new CertificateRequest("CN=shop.localhost", key, HashAlgorithmName.SHA256);
        leaf.CertificateExtensions.Add(names.Build());
        using var issued = leaf.Create(authority, now.AddDays(-1), now.AddDays(90), RandomNumberGenerator.GetBytes(8));
        var certificate = issued.CopyWithPrivateKey(key);

        // Building the context reads the system's trust store, which is too slow to do before the first frame.
        _server = new(() => SslStreamCertificateContext.Create(certificate, null, offline: true));
    }

    public string AuthorityPem { get; }
    public SslStreamCertificateContext Server => _server.Value;
}
