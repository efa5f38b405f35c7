using System.Collections.Concurrent;
using System.Formats.Asn1;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Workbench.Engine.Connections.Tls;

/// <summary>The certificates of one PEM file, found by subject. Only those that are asked for are parsed in full.</summary>
internal sealed class CaBundle
{
    private static readonly ConcurrentDictionary<string, CaBundle> Loaded = new();
    private static readonly Asn1Tag VersionTag = new(TagClass.ContextSpecific, 0);

    private readonly List<(ReadOnlyMemory<byte> Subject, byte[] Der)> _certificates = [];
    private readonly DateTime _written;

    private CaBundle(ReadOnlySpan<byte> pem, DateTime written)
    {
        _written = written;
        while (pem.IndexOf(Begin) is >= 0 and var start)
        {
            pem = pem[(start + Begin.Length)..];
            var der = Convert.FromBase64String(Encoding.Latin1.GetString(pem[..Math.Max(0, pem.IndexOf((byte)'-'))]));
            _certificates.Add((SubjectOf(der), der));
        }
    }

    private static ReadOnlySpan<byte> Begin => "-----BEGIN CERTIFICATE-----"u8;

    /// <summary>Null when the file is unreadable, damaged or empty. It is read again only after it changes.</summary>
    public static CaBundle? Load(string path)
    {
        try
        {
            var file = new FileInfo(path);
            var written = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).LastWriteTimeUtc;
            if (!Loaded.TryGetValue(file.FullName, out var bundle) || bundle._written != written)
            {
                Loaded[file.FullName] = bundle = new(KeyFile.Read(path), written);
            }

            return bundle._certificates.Count > 0 ? bundle : null;
        }
        catch (Exception error) when (KeyFile.IsToBlame(error))
        {
            return null;
        }
    }

    /// <param name="loosely">Also match names that differ in case or string type, which costs decoding every subject.</param>
    public IEnumerable<byte[]> Named(X500DistinguishedName name, bool loosely) => _certificates
        .Where(certificate => certificate.Subject.Span.SequenceEqual(name.RawData)
            || (loosely && ReadsTheSame(new(certificate.Subject.Span), name)))
        .Select(certificate => certificate.Der);

    private static bool ReadsTheSame(X500DistinguishedName one, X500DistinguishedName other) =>
        one.Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);

    /// <summary>RFC 5280, 4.1: the subject follows the version, serial number, algorithm, issuer and validity.</summary>
    private static ReadOnlyMemory<byte> SubjectOf(byte[] der)
    {
        var fields = new AsnReader(der, AsnEncodingRules.BER).ReadSequence().ReadSequence();
        for (var skip = fields.PeekTag().HasSameClassAndValue(VersionTag) ? 5 : 4; skip > 0; skip--)
        {
            fields.ReadEncodedValue();
        }

        return fields.ReadEncodedValue();
    }
}
