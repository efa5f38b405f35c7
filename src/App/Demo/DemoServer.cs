using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace Workbench.App.Demo;

/// <summary>Serves <see cref="DemoSite"/> on two loopback ports, one plain and one with TLS.</summary>
internal sealed class DemoServer : IDisposable
{
    private readonly TcpListener _plain = new(IPAddress.Loopback, 0);
    private readonly TcpListener _secure = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly DemoCertificates _certificates = new();
    private readonly DemoSite _site;
    private readonly double _pace;

    /// <param name="pace">Scales the pauses that make the server seem far away. At 0 it answers at once.</param>
    public DemoServer(double pace = 1)
    {
        _plain.Start();
        _secure.Start();
        (_pace, _site) = (pace, new(SecurePort));
        _ = Task.Run(() => Task.WhenAll(AcceptAsync(_plain), AcceptAsync(_secure)));
    }

    public int PlainPort => ((IPEndPoint)_plain.LocalEndpoint).Port;
    public int SecurePort => ((IPEndPoint)_secure.LocalEndpoint).Port;

    /// <summary>The certificate to trust, as PEM.</summary>
    public string Authority => _certificates.AuthorityPem;

    public void Dispose()
    {
        _stop.Cancel();
        _plain.Dispose();
        _secure.Dispose();
    }

    private async Task AcceptAsync(TcpListener listener)
    {
        try
        {
            while (true)
            {
                _ = ServeAsync(await listener.AcceptSocketAsync(_stop.Token), listener == _secure);
            }
        }
        catch (Exception) when (_stop.IsCancellationRequested)
        {
            // The demo is over.
        }
    }

    private async Task ServeAsync(Socket socket, bool isSecure)
    {
        socket.NoDelay = true;
        await using var network = new NetworkStream(socket, ownsSocket: true);
        await using var tls = isSecure ? new SslStream(network) : null;
        try
        {
            if (tls is not null)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(90 * _pace), _stop.Token);
                await tls.AuthenticateAsServerAsync(new() { ServerCertificateContext = _certificates.Server }, _stop.Token);
            }

            while (await DemoExchange.ReadAsync(tls ?? (Stream)network, _pace, _stop.Token) is { } exchange)
            {
                await _site.AnswerAsync(exchange);
                if (exchange.EndsConnection)
                {
                    break;
                }
            }
        }
        catch (Exception error) when (error is IOException or AuthenticationException or OperationCanceledException)
        {
            // The client left, or did not trust us.
        }
    }
}
