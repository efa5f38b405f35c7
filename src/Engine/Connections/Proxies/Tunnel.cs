using Workbench.Engine.Auth;
using Workbench.Engine.Http;
using Workbench.Engine.Http.Http1;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Proxies;

/// <summary>
/// Asks an HTTP proxy to CONNECT (RFC 9110, 9.3.6). Each leg is a hop, put before the hop that needs the tunnel.
/// </summary>
internal sealed class Tunnel(TransferContext context, Route route)
{
    private readonly ProxyAddress _proxy = route.Proxy!;
    private readonly string _authority = $"{HostName.Bracketed(route.Host)}:{route.Port}";

    public async ValueTask<Connection> OpenAsync()
    {
        var (kind, method, url) = (context.Hop.Kind, context.Hop.Method, context.Hop.Url);
        (context.Hop.Kind, context.Hop.Method, context.Hop.Url) = (HopKind.Tunnel, "CONNECT", _authority);
        Connection? connection = null;
        try
        {
            for (var handshake = new Handshake(); ; context.BeginHop(HopKind.Tunnel, "CONNECT", _authority))
            {
                context.Hop.ReusedConnection = connection is not null;
                connection ??= await route.DialAsync(context);
                context.Hop.Connection = connection.Info;
                var (reason, closes) = await AskAsync(connection, handshake);
                if (reason is null)
                {
                    context.Announce(HopCause.Continuation, $"through the tunnel of {_proxy}");
                    context.BeginHop(kind, method, url).Connection = connection.Info;
                    return connection;
                }

                if (closes)
                {
                    connection.Dispose();
                    (connection, handshake) = (null, new());
                }

                if (!await context.Chain.RepeatAsync(HopCause.ProxyAuth, reason, allowsEdit: false))
                {
                    throw Refused(407);
                }
            }
        }
        catch
        {
            connection?.Dispose();
            throw;
        }
    }

    private TransferException Refused(int status) => context.Request.Http.Fail == FailMode.Fail && status >= 400
        ? ResponseRules.HttpError(status)
        : new(ErrorCode.ReceiveFailed, $"CONNECT tunnel failed, response {status}");

    /// <returns>The reason for another leg, or null once the tunnel stands.</returns>
    private async ValueTask<(string? Reason, bool Closes)> AskAsync(Connection connection, Handshake handshake)
    {
        var options = context.Request.Proxy;
        var target = _proxy.AsAuthTarget(options, handshake, connection);
        context.Info($"Establish HTTP proxy tunnel to {_authority}");
        var headers = new HeaderList(options.Headers);
        headers.AddDefault("Host", _authority);
        headers.AddDefault("Proxy-Authorization", context.Chain.ProxyAuth.Authorize(target, "CONNECT", _authority));
        headers.AddDefault("User-Agent", RequestHeaders.UserAgentOf(context.Request));
        headers.AddDefault("Proxy-Connection", "Keep-Alive");
        headers.AddGiven();

        // Whatever follows the reply belongs to the origin, so nothing may be read ahead.
        using var exchange = new Http1Exchange(context, connection, new(connection.Stream, readAhead: 1), viaProxy: true);
        var version = _proxy.Kind == ProxyKind.Http10 ? "HTTP/1.0" : "HTTP/1.1";
        var response = await exchange.SendAsync(new("CONNECT", _authority, version, headers.Items, null));
        if (response is null || exchange.WasCutShort)
        {
            throw new TransferException(ErrorCode.ReceiveFailed, "Proxy CONNECT aborted");
        }

        var reason = context.Chain.ProxyAuth.Answer(target, response, exchange.WillClose);
        if (response.Status is >= 200 and < 300)
        {
            context.Info($"CONNECT tunnel established, response {response.Status}");
            return default;
        }

        if (reason is not null && !exchange.WillClose)
        {
            await ResponseBody.CopyAsync(context, exchange, isOutput: false);
        }
        else
        {
            await ResponseBody.SampleAsync(context, exchange);
        }

        return (reason ?? throw Refused(response.Status), exchange.WillClose);
    }
}
