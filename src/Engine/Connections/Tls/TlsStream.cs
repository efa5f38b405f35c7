using System.Net.Security;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace Workbench.Engine.Connections.Tls;

/// <summary>
/// Brings out OpenSSL's words when a read fails, which <see cref="SslStream"/> buries. Under TLS 1.3, that is where a server's
/// "certificate required" arrives.
/// </summary>
internal sealed class TlsStream(Stream inner) : SslStream(inner)
{
    public static string Explain(CryptographicException cause) => $"SSL_read: {cause.Message}";

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return await base.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (IOException error) when (error.GetBaseException() is CryptographicException cause)
        {
            throw new IOException(Explain(cause), cause);
        }
    }
}
