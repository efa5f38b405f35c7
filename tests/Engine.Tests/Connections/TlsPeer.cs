using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Workbench.Engine.Tests.Connections;

/// <summary>
/// A TLS server that presents the given chain, waits for one byte, and answers with the client certificate's subject.
/// </summary>
internal sealed class TlsPeer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public TlsPeer(X509Certificate2? own = null, params X509Certificate2[] intermediates)
    {
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificateContext =
                SslStreamCertificateContext.Create(own ?? TestCertificates.Server, [.. intermediates], offline: true),
            ApplicationProtocols = [SslApplicationProtocol.Http11],
            ClientCertificateRequired = true,
            RemoteCertificateValidationCallback = (_, _, _, errors) =>
                !errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch),
        };
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync(), options);
            }
        });
    }

    public int Port { get; }

    public static async Task<string> AskWhoAsync(Stream stream)
    {
        await stream.WriteAsync(new byte[1]);
        return await new StreamReader(stream).ReadLineAsync();
    }

    public void Dispose() => _listener.Dispose();

    private static async Task ServeAsync(TcpClient client, SslServerAuthenticationOptions options)
    {
        await using var stream = new SslStream(client.GetStream());
        await stream.AuthenticateAsServerAsync(options);
        await stream.ReadExactlyAsync(new byte[1]);
        await stream.WriteAsync(Encoding.UTF8.GetBytes($"{stream.RemoteCertificate?.Subject ?? "nobody"}\n"));
    }
}
