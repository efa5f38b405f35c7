using System.Net.Sockets;

namespace Workbench.Engine.Connections;

/// <summary>An open socket and the stream over it, which gains a layer with each TLS handshake.</summary>
internal sealed class Connection(Socket socket, Stream stream, ConnectionInfo info) : IDisposable
{
    public Socket Socket { get; } = socket;
    public Stream Stream { get; set; } = stream;
    public ConnectionInfo Info { get; set; } = info;

    /// <summary>The RFC 5929 <c>tls-server-end-point:</c> binding of the innermost TLS layer, with that prefix.</summary>
    public byte[]? ChannelBinding { get; set; }

    public void Dispose()
    {
        Stream.Dispose();
        Socket.Dispose();
    }
}
