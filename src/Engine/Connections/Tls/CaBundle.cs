using System.Collections.Concurrent;
using System.Formats.Asn1;
using System.Security.Cryptography.X509Certificates;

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
        while (pem.IndexOf("-----BEGIN CERTIFICATE-----"u8) is >= 0 and var start)
        {
            pem = pem[(start + "-----BEGIN CERTIFICATE-----"u8.Length)..];
            var der = Convert.FromBase64String(System.Text.Encoding.Latin1.GetString(pem[..Math.Max(0, pem.IndexOf((byte)'-'))]));
            _certificates.Add((SubjectOf(der), der));
        }
    }

    /// <summary>Null when the file is unreadable, is damaged or holds no certificate. It is read again only after it changes.</summary>
    public static CaBundle? Load(string path)
    {
        try
        {
            var full = Path.GetFullPath(path);
            using var file = new FileStream(full, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

            // A pipe, as in --cacert <(...), can be read only once.
            var written = file.CanSeek ? File.GetLastWriteTimeUtc(file.SafeFileHandle) : default;
            if (!Loaded.TryGetValue(full, out var bundle) || bundle._written != written)
            {
                var bytes = new MemoryStream(file.CanSeek ? (int)Math.Min(file.Length, 1 << 20) : 0);
                file.CopyTo(bytes);
                Loaded[full] = bundle = new(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), written);
            }

            return bundle._certificates.Count > 0 ? bundle : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or FormatException
            or AsnContentException)
        {
            return null;
        }
    }

    /// <param name="loosely">Also match names that differ in case or string type, which costs decoding every subject.</param>
    public IEnumerable<byte[]> Named(X500DistinguishedName name, bool loosely) => _certificates
        .Where(certificate => certificate.Subject.Span.SequenceEqual(name.RawData)
            || (loosely && new X500DistinguishedName(certificate.Subject.Span).Name.Equals(name.Name, StringComparison.OrdinalIgnoreCase)))
        .Select(certificate => certificate.Der);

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
