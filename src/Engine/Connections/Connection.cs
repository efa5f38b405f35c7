using System.Net.Sockets;

namespace Workbench.Engine.Connections;

/// <summary>An open socket and the stream over it, which gains a layer with each TLS handshake.</summary>
internal sealed class Connection(SocketStream transport, ConnectionInfo info) : IDisposable
{
    /// <summary>The lowest layer.</summary>
    public SocketStream Transport { get; } = transport;

    public Socket Socket => Transport.Socket;
    public Stream Stream { get; set; } = transport;
    public ConnectionInfo Info { get; set; } = info;

    /// <summary>The RFC 5929 <c>tls-server-end-point:</c> binding of the innermost TLS layer, with that prefix.</summary>
    public byte[]? ChannelBinding { get; set; }

    /// <summary>
    /// Whether <see cref="Stream"/> has data, has ended or has failed within the time. Unlike the socket's own readiness, this is
    /// not fooled by TLS records that carry no data, such as the session tickets that follow a handshake.
    /// </summary>
    public async ValueTask<bool> WaitReadableAsync(TimeSpan limit, CancellationToken token)
    {
        if (Stream == Transport)
        {
            return await Transport.WaitReadableAsync(limit, token);
        }

        // Spares the frequent quick look at an idle connection the cost of an exception.
        if (limit == TimeSpan.Zero && !await Transport.WaitReadableAsync(limit, token))
        {
            return false;
        }

        Transport.Patience = limit;
        try
        {
            _ = await Stream.ReadAsync(Memory<byte>.Empty, token);
            return true;
        }
        catch (IOException error)
        {
            return error.GetBaseException() is not TimeoutException;
        }
        finally
        {
            Transport.Patience = null;
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        Transport.Dispose();
    }
}
