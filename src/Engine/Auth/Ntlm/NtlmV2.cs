using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Org.BouncyCastle.Crypto.Digests;

namespace Workbench.Engine.Auth.Ntlm;

/// <summary>The arithmetic of NTLMv2 (MS-NLMP, 3.3.2).</summary>
[SuppressMessage("Security", "CA5351", Justification = "The protocol is defined on MD4 and MD5.")]
internal static class NtlmV2
{
    /// <summary>NTOWFv2.</summary>
    public static byte[] Key(string user, string domain, string password)
    {
        var (md4, passwordHash) = (new MD4Digest(), new byte[16]);
        md4.BlockUpdate(Encoding.Unicode.GetBytes(password));
        md4.DoFinal(passwordHash);
        return HMACMD5.HashData(passwordHash, Encoding.Unicode.GetBytes(user.ToUpperInvariant() + domain));
    }

    public static byte[] LmResponse(byte[] key, byte[] serverNonce, byte[] clientNonce) => Prove(key, serverNonce, clientNonce);

    /// <param name="time">A little-endian FILETIME.</param>
    public static byte[] NtResponse(byte[] key, byte[] serverNonce, byte[] clientNonce, byte[] time, byte[] targetInfo) =>
        Prove(key, serverNonce, [1, 1, 0, 0, 0, 0, 0, 0, .. time, .. clientNonce, 0, 0, 0, 0, .. targetInfo, 0, 0, 0, 0]);

    /// <summary>The hash of a gss_channel_bindings_struct that has no addresses (RFC 4121, 4.1.1.2).</summary>
    public static byte[] BindingHash(byte[] applicationData) =>
        MD5.HashData([.. new byte[16], .. BitConverter.GetBytes(applicationData.Length), .. applicationData]);

    private static byte[] Prove(byte[] key, byte[] serverNonce, byte[] claim) =>
        [.. HMACMD5.HashData(key, (byte[])[.. serverNonce, .. claim]), .. claim];
}
