using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Tls;

/// <summary>Adds a layer of TLS to a connection.</summary>
internal static class TlsClient
{
    /// <summary>On failure the hop still holds the certificates, and the caller disposes the connection.</summary>
    /// <param name="mustResume">This session will be resumed, or resumes one, as FTP servers demand of data connections.</param>
    public static async ValueTask SecureAsync(
        TransferContext context, Connection connection, string host, TlsOptions options, string[] alpn, bool isProxy = false,
        bool mustResume = false)
    {
        TlsRuntime.Prepare();
        host = host.TrimEnd('.');
        var settings = Settings(context, host, options, options.NoAlpn ? [] : alpn, mustResume);
        var check = new ServerCheck(context, options, host);
        var stream = new TlsStream(connection.Stream);
        (connection.Stream, connection.Transport.ReadsAhead) = (stream, true);
        var sent = new List<X509Certificate2>();
        try
        {
            await HandshakeAsync(stream, settings, sent, context.Token);
            var agreed = stream.NegotiatedApplicationProtocol.Protocol.IsEmpty
                ? null
                : stream.NegotiatedApplicationProtocol.ToString();
            var info = new TlsInfo(NameOf(stream.SslProtocol), CipherSuites.NameOf(stream.NegotiatedCipherSuite), agreed);
            context.Info($"SSL connection using {info.Version} / {info.Cipher}");
            if (settings.ApplicationProtocols is not null)
            {
                var outcome = agreed is null ? "did not agree on a protocol. Uses default." : $"accepted {agreed}";
                context.Info($"ALPN: server {outcome}");
            }

            var (chain, failure) = check.Examine(sent, isProxy ? "Proxy" : "Server");
            info = info with { Chain = chain, Verified = failure is null && !options.Insecure };
            connection.Info = isProxy ? connection.Info with { ProxyTls = info } : connection.Info with { Tls = info };
            context.Hop.Connection = connection.Info;
            if (failure is not null)
            {
                throw failure;
            }

            connection.ChannelBinding = CertificateFacts.ChannelBinding(sent[0]);
            context.Reach(Phase.Secured);
        }
        catch (CryptographicException error)
        {
            throw new TransferException(
                ErrorCode.PeerNotVerified, $"SSL certificate problem: {error.Message}", ErrorDetail.CertificateUntrusted);
        }
        finally
        {
            sent.ForEach(certificate => certificate.Dispose());
        }
    }

    private static SslClientAuthenticationOptions Settings(
        TransferContext context, string host, TlsOptions options, string[] alpn, bool mustResume)
    {
        var settings = new SslClientAuthenticationOptions
        {
            // .NET files sessions under the server's name, and keeps none for an address, so an address needs a stand-in.
            TargetHost = mustResume && Resolver.ParseAddress(host) is { } address
                ? $"{Convert.ToHexStringLower(address.GetAddressBytes())}.invalid"
                : host,
            EnabledSslProtocols = Versions(options),
            ClientCertificateContext = ClientCertificate.Load(options),
            CertificateChainPolicy = ChainVerifier.OfflinePolicy(),
            AllowTlsResume = !options.NoSessionReuse,
        };

        // Left alone, .NET offers fewer suites than curl and fails on older servers. But a list of our own turns off resumption.
        if (options is { Ciphers.Length: > 0 } or { Tls13Ciphers.Length: > 0 } || !mustResume)
        {
            settings.CipherSuitesPolicy = new(CipherSuites.Choose(options));
        }

        if (alpn.Length > 0)
        {
            settings.ApplicationProtocols = [.. alpn.Select(name => new SslApplicationProtocol(name))];
            context.Info($"ALPN: offers {string.Join(',', alpn)}");
        }

        return settings;
    }

    [SuppressMessage("Security", "CA5359", Justification = "ServerCheck judges the certificates before a byte of data is sent.")]
    private static async Task HandshakeAsync(
        SslStream stream, SslClientAuthenticationOptions settings, List<X509Certificate2> sent, CancellationToken token)
    {
        byte[]? first = null;
        settings.RemoteCertificateValidationCallback = (_, certificate, chain, _) =>
        {
            // A renegotiation comes here again, and must not bring a certificate that nobody will check.
            if (certificate is not X509Certificate2 own || first is not null)
            {
                return certificate is not null && certificate.GetRawCertData().AsSpan().SequenceEqual(first);
            }

            first = own.RawData;
            sent.Add(new(own));
            var others = chain?.ChainPolicy.ExtraStore ?? [];
            sent.AddRange(others.Where(other => !other.Equals(own)).Select(other => new X509Certificate2(other)));
            return true;
        };
        try
        {
            await stream.AuthenticateAsClientAsync(settings, token);
        }
        catch (Exception error)
            when (error is AuthenticationException or IOException or NotSupportedException or CryptographicException)
        {
            token.ThrowIfCancellationRequested();
            throw new TransferException(ErrorCode.TlsHandshake, Explain(error));
        }
    }

    private static string Explain(Exception error) => error switch
    {
        IOException { InnerException: not null } => error.Message,
        IOException => "TLS connect error: the server closed the connection during the handshake",
        { InnerException: null } when error.Message.Contains("frame", StringComparison.OrdinalIgnoreCase) =>
            "TLS connect error: wrong version number (the server does not speak TLS on this port)",
        _ => $"TLS connect error: {error.GetBaseException().Message}",
    };

#pragma warning disable SYSLIB0039, CA5397, CA5398 // Old versions are used only when asked for.
    private static SslProtocols Versions(TlsOptions options)
    {
        if (options is { MinVersion: TlsVersion.Default, MaxVersion: TlsVersion.Default })
        {
            return SslProtocols.None;
        }

        SslProtocols[] all = [SslProtocols.Tls, SslProtocols.Tls11, SslProtocols.Tls12, SslProtocols.Tls13];
        var newest = options.MaxVersion == TlsVersion.Default ? TlsVersion.Tls13 : options.MaxVersion;
        var usualOldest = newest < TlsVersion.Tls12 ? TlsVersion.Tls10 : TlsVersion.Tls12;
        var oldest = options.MinVersion == TlsVersion.Default ? usualOldest : options.MinVersion;
        return oldest <= newest
            ? all[(oldest - TlsVersion.Tls10)..(newest - TlsVersion.Tls10 + 1)].Aggregate((set, version) => set | version)
            : throw new TransferException(ErrorCode.TlsHandshake, "CURL_SSLVERSION_MAX incompatible with CURL_SSLVERSION");
    }

    private static string NameOf(SslProtocols version) => version switch
    {
        SslProtocols.Tls13 => "TLSv1.3",
        SslProtocols.Tls12 => "TLSv1.2",
        SslProtocols.Tls11 => "TLSv1.1",
        _ => "TLSv1",
    };
#pragma warning restore SYSLIB0039, CA5397, CA5398
}
