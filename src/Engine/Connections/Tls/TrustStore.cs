using System.Security.Cryptography.X509Certificates;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Tls;

/// <summary>The certificates that a request trusts: a bundle file and hashed folders, chosen as curl chooses them.</summary>
internal sealed class TrustStore
{
    private const string SystemFolder = "/etc/ssl/certs";

    private static readonly string[] SystemFiles =
        ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"];

    private readonly CaBundle[] _file;
    private readonly string _folders;

    private TrustStore(CaBundle[] file, string folders) => (_file, _folders) = (file, folders);

    public static TrustStore Empty { get; } = new([], "");

    public static TrustStore Open(TransferContext context, TlsOptions options)
    {
        var (file, folders) = (Given(options.CaFile), Given(options.CaPath));
        if (file is null && folders is null)
        {
            var variable = context.Session.GetVariable;
            file = Given(variable("CURL_CA_BUNDLE"));
            if (file is null)
            {
                (file, folders) = (Given(variable("SSL_CERT_FILE")), Given(variable("SSL_CERT_DIR")));
            }
        }

        file ??= Array.Find(SystemFiles, File.Exists);
        folders ??= SystemFolder;
        CaBundle[] bundle = file is null ? [] : [Load(file)];
        context.Info($" CAfile: {file ?? "none"}");
        context.Info($" CApath: {folders}");
        return new(bundle, folders);
    }

    /// <summary>The trusted certificates that could be one of <paramref name="sent"/>, or above them in a chain.</summary>
    /// <param name="thorough">Also search the folders and compare names loosely. This is slower, and seldom needed.</param>
    public X509Certificate2Collection Candidates(IReadOnlyList<X509Certificate2> sent, bool thorough)
    {
        var bundles = thorough ? [.. _file, .. HashedFiles().Select(CaBundle.Load).OfType<CaBundle>()] : _file;
        var wanted =
            new Queue<X500DistinguishedName>(sent.Select(certificate => certificate.IssuerName).Append(sent[0].SubjectName));
        var (found, seen) = (new X509Certificate2Collection(), new HashSet<byte[]>());
        while (wanted.TryDequeue(out var name))
        {
            foreach (var der in bundles.SelectMany(bundle => bundle.Named(name, thorough)).Where(seen.Add))
            {
                found.Add(X509CertificateLoader.LoadCertificate(der));
                wanted.Enqueue(found[^1].IssuerName);
            }
        }

        return found;
    }

    private static CaBundle Load(string file) =>
        CaBundle.Load(file) ?? throw new TransferException(ErrorCode.BadCaFile, $"error setting certificate file: {file}");

    private static string? Given(string? value) => value is "" ? null : value;

    /// <summary>
    /// Only what <c>openssl rehash</c> has linked counts, as in curl: a stray file in the folder is not trusted.
    /// </summary>
    private IEnumerable<string> HashedFiles() => _folders.Split(':').Where(Directory.Exists)
        .SelectMany(folder => Directory.EnumerateFiles(folder, "????????.*", new EnumerationOptions()))
        .Where(path => Path.GetFileName(path).Split('.') is [var hash, var index]
            && hash.All(char.IsAsciiHexDigit) && index.All(char.IsAsciiDigit));
}
