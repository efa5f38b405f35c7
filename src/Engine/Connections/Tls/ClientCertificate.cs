using System.Formats.Asn1;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.OpenSsl;
using Org.BouncyCastle.Pkcs;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Tls;

/// <summary>Loads --cert and --key, with any intermediates that the file holds.</summary>
internal static class ClientCertificate
{
    public static SslStreamCertificateContext? Load(TlsOptions options)
    {
        if (options.Certificate is not { Length: > 0 } path)
        {
            return null;
        }

        var type = TypeOf(path, options.CertificateType);
        var certificates = type switch
        {
            "P12" => ReadPkcs12(path, options.KeyPassword),
            "PEM" or "DER" => ReadCertificates(path, type),
            _ => throw Failure($"not supported file type '{options.CertificateType}' for certificate"),
        };
        var own = type == "P12"
            ? certificates.FirstOrDefault(one => one.HasPrivateKey) ?? throw Failure($"PKCS12 file '{path}' holds no key")
            : WithKey(certificates[0], options.Key is { Length: > 0 } key ? key : path, options);
        return SslStreamCertificateContext.Create(own, certificates, offline: true);
    }

    private static string TypeOf(string path, string? given) => given is { Length: > 0 }
        ? given.ToUpperInvariant()
        : Path.GetExtension(path).ToUpperInvariant() is ".P12" or ".PFX" ? "P12" : "PEM";

    private static TransferException Failure(string message) => new(ErrorCode.ClientCertificate, message);

    private static X509Certificate2Collection ReadPkcs12(string path, string? password)
    {
        try
        {
            return X509CertificateLoader.LoadPkcs12Collection(KeyFile.Read(path), password);
        }
        catch (Exception error) when (KeyFile.IsToBlame(error))
        {
            throw Failure(error is CryptographicException
                ? $"could not parse PKCS12 file '{path}', check password"
                : $"could not open PKCS12 file '{path}'");
        }
    }

    private static X509Certificate2Collection ReadCertificates(string path, string type)
    {
        var certificates = new X509Certificate2Collection();
        var reason = "the file holds none";
        try
        {
            if (type == "PEM")
            {
                certificates.ImportFromPem(Encoding.Latin1.GetString(KeyFile.Read(path)));
            }
            else
            {
                certificates.Add(X509CertificateLoader.LoadCertificate(KeyFile.Read(path)));
            }
        }
        catch (Exception error) when (KeyFile.IsToBlame(error))
        {
            reason = error is FileNotFoundException or DirectoryNotFoundException
                ? "No such file or directory"
                : error.Message.TrimEnd('.');
        }

        return certificates.Count > 0
            ? certificates
            : throw Failure($"could not load {(type == "PEM" ? "PEM" : "ASN1")} client certificate from {path}, {reason}, "
                + "(no key found, wrong pass phrase, or wrong file format?)");
    }

    private static X509Certificate2 WithKey(X509Certificate2 certificate, string path, TlsOptions options)
    {
        var type = options.KeyType is { Length: > 0 } given ? given.ToUpperInvariant() : "PEM";
        if (type is not ("PEM" or "DER"))
        {
            throw Failure("not supported file type for private key");
        }

        try
        {
            var bytes = KeyFile.Read(path);
            var pem = type == "DER" ? DerKeyAsPem(bytes) : Encoding.Latin1.GetString(bytes);
            var own = certificate.ExportCertificatePem();
            return pem.Contains("BEGIN ENCRYPTED PRIVATE KEY", StringComparison.Ordinal)
                ? X509Certificate2.CreateFromEncryptedPem(own, pem, options.KeyPassword)
                : X509Certificate2.CreateFromPem(own, DecryptTraditional(pem, options.KeyPassword));
        }
        catch (Exception error) when (KeyFile.IsToBlame(error))
        {
            throw Failure($"unable to set private key file: '{path}' type {type}");
        }
    }

    /// <summary>DER has no label, but the type of its second field tells the four forms of key apart.</summary>
    private static string DerKeyAsPem(byte[] der)
    {
        var fields = new AsnReader(der, AsnEncodingRules.BER).ReadSequence();
        var startsWithVersion = fields.PeekTag() == Asn1Tag.Integer;
        fields.ReadEncodedValue();
        var label = !startsWithVersion ? "ENCRYPTED PRIVATE KEY"
            : fields.PeekTag() == Asn1Tag.Sequence ? "PRIVATE KEY"
            : fields.PeekTag() == Asn1Tag.Integer ? "RSA PRIVATE KEY"
            : "EC PRIVATE KEY";
        return PemEncoding.WriteString(label, der);
    }

    /// <summary>
    /// .NET reads encrypted PKCS#8, but not the older form with a Proc-Type header that <c>openssl rsa</c> long wrote.
    /// </summary>
    private static string DecryptTraditional(string pem, string? password)
    {
        var header = pem.IndexOf("Proc-Type: 4,ENCRYPTED", StringComparison.Ordinal);
        if (header < 0)
        {
            return pem;
        }

        var start = Math.Max(0, pem.LastIndexOf("-----BEGIN", header, StringComparison.Ordinal));
        using var reader = new PemReader(new StringReader(pem[start..]), new Password(password ?? ""));
        var key = (reader.ReadObject() as AsymmetricCipherKeyPair)?.Private ?? throw new CryptographicException();
        return PemEncoding.WriteString("PRIVATE KEY", PrivateKeyInfoFactory.CreatePrivateKeyInfo(key).GetEncoded());
    }

    private sealed class Password(string text) : IPasswordFinder
    {
        public char[] GetPassword() => text.ToCharArray();
    }
}
