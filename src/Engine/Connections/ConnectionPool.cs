using System.Net.Sockets;
using Workbench.Engine.Auth;
using Workbench.Engine.Http.Http2;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Connections;

/// <summary>
/// All that decided how a connection was made. Only a request that agrees on all of it may use the connection again.
/// </summary>
/// <param name="Origin">The URL's scheme and host; null on a connection to a forwarding proxy, which serves any.</param>
internal sealed record PoolKey(string? Origin, Route Route, NetworkOptions Network, TlsOptions Tls, TlsOptions ProxyTls);

/// <summary>An HTTP connection with what it remembers between requests.</summary>
internal sealed class PooledConnection(PoolKey key, Connection connection, Http2Connection? http2) : IDisposable
{
    public PoolKey Key { get; } = key;
    public Connection Connection { get; } = connection;
    public Http2Connection? Http2 { get; } = http2;
    public WireReader Reader => field ??= new(Connection.Stream);
    public Handshake OriginHandshake { get; } = new();
    public Handshake ProxyHandshake { get; } = new();
    public bool SpokeHttp10 { get; set; }

    /// <summary>How many transfers are on it now. Only HTTP/2 has more than one.</summary>
    public int Users { get; set; } = 1;

    /// <summary>An idle HTTP/1 connection that has something to read has been closed, or is out of step.</summary>
    public bool IsAlive => Http2?.IsUsable ?? (Reader.Buffered.IsEmpty && !Connection.Socket.Poll(0, SelectMode.SelectRead));

    public void Dispose()
    {
        ((IDisposable?)Http2 ?? Connection).Dispose();
    }
}

/// <summary>A session's idle HTTP/1 connections, and its HTTP/2 connections, which are shared while in use.</summary>
internal sealed class ConnectionPool : IDisposable
{
    private const int MostKept = 100;

    private readonly Lock _lock = new();
    private readonly List<PooledConnection> _kept = [];

    /// <summary>The most recently used connection that fits.</summary>
    public PooledConnection? Take(PoolKey key, Predicate<PooledConnection> fits)
    {
        using var turn = _lock.EnterScope();
        for (var index = _kept.Count - 1; index >= 0; index--)
        {
            var candidate = _kept[index];
            if (candidate.Key != key || !fits(candidate))
            {
                continue;
            }

            if (!candidate.IsAlive)
            {
                Drop(candidate);
                continue;
            }

            if (candidate.Http2 is null)
            {
                _kept.RemoveAt(index);
            }

            candidate.Users++;
            return candidate;
        }

        return null;
    }

    /// <summary>Offers a new HTTP/2 connection to other transfers while its first is still running.</summary>
    public void Share(PooledConnection connection)
    {
        using var turn = _lock.EnterScope();
        Keep(connection);
    }

    public void Return(PooledConnection connection, bool isReusable)
    {
        using var turn = _lock.EnterScope();
        connection.Users--;
        if (connection.Http2 is null && isReusable)
        {
            Keep(connection);
        }
        else if (connection.Http2 is not { IsUsable: true } || !_kept.Contains(connection))
        {
            Drop(connection);
        }
    }

    public void Dispose()
    {
        using var turn = _lock.EnterScope();
        _kept.ForEach(connection => connection.Dispose());
        _kept.Clear();
    }

    private void Keep(PooledConnection connection)
    {
        _kept.Add(connection);
        if (_kept.Count > MostKept)
        {
            Drop(_kept[0]);
        }
    }

    /// <summary>A connection that is still in use is closed when its last user returns it.</summary>
    private void Drop(PooledConnection connection)
    {
        _kept.Remove(connection);
        if (connection.Users == 0)
        {
            connection.Dispose();
        }
    }
}
