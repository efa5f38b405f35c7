using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Workbench.Engine.Connections;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>
/// Puts SSH.NET, which only dials sockets of its own, on our connection. It poses as an HTTP proxy on a loopback port for one
/// client, and a random password keeps the machine's other users out.
/// </summary>
internal sealed class SshRelay : IDisposable
{
    public const string User = "workbench";

    private const int MaxHeadLines = 8;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop;

    /// <param name="token">Cuts the relay, which ends whatever SSH.NET is waiting for.</param>
    public SshRelay(Stream server, CancellationToken token)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(token);
        _listener.Start(1);
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = RunAsync(server, _stop.Token);
    }

    public int Port { get; }
    public string Password { get; } = RandomNumberGenerator.GetHexString(32);

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _listener.Dispose();
    }

    private async Task RunAsync(Stream server, CancellationToken token)
    {
        try
        {
            using var client = await _listener.AcceptTcpClientAsync(token);
            _listener.Stop();
            client.NoDelay = true;
            var local = client.GetStream();
            if (await KnowsPasswordAsync(local, token))
            {
                await local.WriteAsync("HTTP/1.0 200 OK\r\n\r\n"u8.ToArray(), token);
                await Task.WhenAny(local.CopyToAsync(server, token), server.CopyToAsync(local, token));
            }
        }
        catch (Exception error) when (error
            is IOException or SocketException or OperationCanceledException or InvalidDataException or ObjectDisposedException)
        {
            // SSH.NET sees its socket close, and reports that.
        }
    }

    private async Task<bool> KnowsPasswordAsync(Stream local, CancellationToken token)
    {
        var proof = Encoding.ASCII.GetBytes(Convert.ToBase64String(Encoding.ASCII.GetBytes($"{User}:{Password}")));
        var (reader, isKnown) = (new WireReader(local), false);
        for (var count = 0; count < MaxHeadLines && await reader.ReadLineAsync(1024, token) is { Length: > 2 } line; count++)
        {
            isKnown |= line.Span.IndexOf(proof) >= 0;
        }

        return isKnown;
    }
}
