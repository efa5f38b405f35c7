using Workbench.Engine.Auth;
using Workbench.Engine.Connections;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Http.Http2;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>
/// Finds each hop of a conversation its connection: the one it holds, one from the pool, or a new one. Holding on between hops
/// is what keeps the legs of an NTLM handshake together while other transfers share the pool.
/// </summary>
internal sealed class HttpConnector(TransferContext context) : IDisposable
{
    private PooledConnection? _held;
    private bool _isReusable;

    /// <summary>The Alt-Svc alternative that the last connection went to.</summary>
    public AltService? Alternative { get; private set; }

    /// <summary>Not a pooled connection: the last one turned out to be dead.</summary>
    public bool NeedsFresh { get; set; }

    public async ValueTask<(PooledConnection Connection, Route Route)> ConnectAsync(bool allowsHttp2)
    {
        var (request, url) = (context.Request, context.Url);
        var isSecure = Schemes.UsesTls(url.Scheme);
        var route = Route.Plan(context, url.Host, url.Port, mustTunnel: isSecure || url.Scheme == "ws");
        Alternative = url.Scheme == "https" && (route.Host, route.Port) == (url.Host, url.Port)
            ? context.Session.Files.AltSvcFor(request)?.Find(url, allowsHttp2, context.Session.Time.GetUtcNow())
            : null;
        route = Alternative is null ? route : route with { Host = Alternative.Host, Port = Alternative.Port };
        var key = new PoolKey(
            route.IsForwarded ? null : $"{url.Scheme}://{url.Host.ToLowerInvariant()}:{url.Port}",
            route.IsForwarded ? route with { Host = "", Port = 0 } : route with { Host = route.Host.ToLowerInvariant() },
            request.Network with { ConnectTo = [] }, isSecure ? request.Tls : default, request.Proxy.Tls);
        var knowsHttp2 = allowsHttp2 && request.Http.Version == HttpVersionChoice.Http2PriorKnowledge && !route.IsForwarded;
        var takesHttp2 = allowsHttp2 && (isSecure || knowsHttp2 || request.Http.Version == HttpVersionChoice.Http2);
        bool Fits(PooledConnection candidate) => (candidate.Http2 is null ? !knowsHttp2 || isSecure : takesHttp2)
            && IsOurs(candidate.OriginHandshake, context.Credentials, AuthNegotiation.WantedBy(request.Auth))
            && IsOurs(candidate.ProxyHandshake, route.Proxy?.Credentials, request.Proxy.Schemes);

        if (_held is not null && !(_isReusable && _held.Key == key && Fits(_held) && _held.IsAlive))
        {
            _isReusable &= _held.IsAlive;
            Dispose();
        }

        _held ??= NeedsFresh ? null : context.Session.Pool.Take(key, Fits);
        (NeedsFresh, _isReusable) = (false, false);
        if (_held is null)
        {
            _held = await OpenAsync(key, route, allowsHttp2, knowsHttp2);
        }
        else
        {
            context.Hop.ReusedConnection = true;
            var party = route.IsForwarded ? "proxy" : "host";
            var name = route.Proxy?.Host ?? url.Host;
            context.Info($"Re-using existing connection #{_held.Connection.Info.Id} with {party} {name}");
        }

        context.Hop.Connection = _held.Connection.Info;
        return (_held, route);
    }

    /// <summary>The exchange ended cleanly, so the connection can serve another.</summary>
    public void MarkReusable() => _isReusable = true;

    /// <summary>The server agreed to an upgrade, so the connection now speaks HTTP/2 over this stream.</summary>
    public Http2Connection SwitchToHttp2(Stream stream)
    {
        _held!.Connection.Stream = stream;
        _held = Shared(_held.Key, _held.Connection);
        return _held.Http2!;
    }

    /// <summary>Hands the connection to another protocol, which will close it.</summary>
    public void Forget() => _held = null;

    public void Dispose()
    {
        if (_held is null)
        {
            return;
        }

        var id = _held.Connection.Info.Id;
        if (_isReusable)
        {
            context.Info($"Connection #{id} to host {_held.Key.Route.Proxy?.Host ?? _held.Key.Route.Host} left intact");
        }
        else
        {
            context.Info($"Closing connection {id}");
        }

        context.Session.Pool.Return(_held, _isReusable);
        _held = null;
    }

    /// <summary>A connection that is signed in serves only requests that would sign in the same way.</summary>
    private static bool IsOurs(Handshake handshake, Credentials? credentials, AuthSchemes wanted) => handshake.Owner is null
        || (handshake.Owner == (credentials ?? Handshake.TicketHolder)
            && (wanted & (AuthSchemes.Ntlm | AuthSchemes.Negotiate)) != 0);

    private PooledConnection Shared(PoolKey key, Connection connection)
    {
        var shared = new PooledConnection(key, connection, new(connection));
        context.Session.Pool.Share(shared);
        return shared;
    }

    private async ValueTask<PooledConnection> OpenAsync(PoolKey key, Route route, bool allowsHttp2, bool knowsHttp2)
    {
        var isSecure = Schemes.UsesTls(context.Url.Scheme);
        using var limit = context.Deadlines.Connecting(hasHandshake: isSecure || route is not { Proxy: null, Socks: null });
        var connection = await route.OpenAsync(context);
        try
        {
            if (isSecure)
            {
                string[] alpn = allowsHttp2 ? ["h2", "http/1.1"] : ["http/1.1"];
                await TlsClient.SecureAsync(context, connection, context.Url.Host, context.Request.Tls, alpn);
            }

            var isHttp2 = isSecure ? connection.Info.Tls?.Alpn == "h2" : knowsHttp2;
            return isHttp2 ? Shared(key, connection) : new(key, connection, null);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
