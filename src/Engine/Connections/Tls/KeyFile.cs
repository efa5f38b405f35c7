using System.Formats.Asn1;
using System.Security.Cryptography;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Security;
using Workbench.Engine.Text;

namespace Workbench.Engine.Connections.Tls;

/// <summary>Reads a file of certificates, keys or revocation lists.</summary>
internal static class KeyFile
{
    /// <summary>Bounded, because the path may name a device that never ends.</summary>
    public static byte[] Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return TextFile.ReadBytes(file, path);
    }

    /// <summary>Whether an exception from reading or parsing is the file's fault.</summary>
    public static bool IsToBlame(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException or FormatException
            or AsnContentException or CryptographicException or CryptoException or GeneralSecurityException;
}
