using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Workbench.Engine.Connections.Tls;

/// <summary>
/// --pinnedpubkey: <c>sha256//</c> hashes separated by semicolons, or a file that holds one public key in PEM or DER.
/// </summary>
internal static class PublicKeyPin
{
    private const string Prefix = "sha256//";

    public static string Of(X509Certificate2 certificate) => Of(certificate.PublicKey.ExportSubjectPublicKeyInfo());

    /// <param name="actual">The server's pin, from <see cref="Of(X509Certificate2)"/>.</param>
    public static bool Allows(string setting, string actual) =>
        setting.StartsWith(Prefix, StringComparison.Ordinal) ? setting.Split(';').Contains(actual) : OfFile(setting) == actual;

    private static string Of(byte[] publicKeyInfo) => Prefix + Convert.ToBase64String(SHA256.HashData(publicKeyInfo));

    /// <summary>Null when the file cannot be read, which matches no key.</summary>
    private static string? OfFile(string path)
    {
        try
        {
            var bytes = KeyFile.Read(path);
            var text = Encoding.Latin1.GetString(bytes);
            return Of(PemEncoding.TryFind(text, out var pem) ? Convert.FromBase64String(text[pem.Base64Data]) : bytes);
        }
        catch (Exception error) when (KeyFile.IsToBlame(error))
        {
            return null;
        }
    }
}
