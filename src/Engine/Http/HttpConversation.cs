using System.Net.Sockets;
using Workbench.Engine.Auth;
using Workbench.Engine.Connections;
using Workbench.Engine.Connections.Proxies;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Http.Http1;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>The inner loop: HTTP hops, one after another, for as long as a policy asks for the next.</summary>
/// <param name="upgrade">
/// Headers that ask to switch protocols. A 101 then ends the conversation with <see cref="Upgraded"/> set.
/// </param>
internal sealed class HttpConversation(TransferContext context, ValueList<Header> upgrade = default) : IDisposable
{
    private const int MostResends = 5;

    private readonly HttpConnector _connector = new(context);
    private ValueList<Header> _extra;
    private bool _sawHttp10;
    private bool _needsHttp11;
    private bool _expectRefused;
    private int _resends;

    public PooledConnection? Upgraded { get; private set; }

    private string Method => upgrade.Count == 0 ? context.Request.EffectiveMethod() : context.Request.Method ?? "GET";

    /// <summary>With an upgrade, the body is for the new protocol to send.</summary>
    private RequestBody? Body => upgrade.Count == 0 ? context.Chain.Body : null;

    /// <summary>An HTTP proxy fetches ftp: URLs itself, unless it is asked for a tunnel.</summary>
    public static bool Speaks(TransferContext context) =>
        context.Url.IsHttp
        || (context.Url.Scheme == "ftp" && !context.Request.Proxy.Tunnel && ProxyAddress.For(context) is { IsSocks: false });

    /// <summary>False when a redirect led to another protocol, which is to carry on.</summary>
    public async ValueTask<bool> RunAsync()
    {
        _extra = Etags.Begin(context.Request.Http) is { } condition ? upgrade.Add(condition) : upgrade;
        while (await ExchangeAsync() is { } next)
        {
            context.EndHop();
            if (next.Cause == HopCause.Resend)
            {
                context.Announce(next.Cause, next.Reason);
            }
            else if (!await (next.Cause == HopCause.Redirect
                ? context.Chain.FollowAsync(next.Redirect!)
                : context.Chain.RepeatAsync(next.Cause, next.Reason)))
            {
                break;
            }

            if (upgrade.Count == 0 && !Speaks(context))
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => _connector.Dispose();

    private async ValueTask<FollowUp?> ExchangeAsync()
    {
        var (request, chain) = (context.Request, context.Chain);
        context.BeginHop(HopKind.Http, Method, context.Url.Public);
        var wanted = AuthNegotiation.WantedBy(request.Auth);

        // NTLM signs in a connection, which HTTP/2 shares between requests.
        var allowsHttp2 = request.Http.Version is not (HttpVersionChoice.Http10 or HttpVersionChoice.Http11) && upgrade.Count == 0
            && chain.OriginAuth.Scheme(wanted) != AuthSchemes.Ntlm && !_needsHttp11;
        var (pooled, route) = await _connector.ConnectAsync(allowsHttp2);
        var connection = pooled.Connection;
        var origin = new AuthTarget(
            wanted, context.Credentials, context.Url.Host, pooled.OriginHandshake, connection.ChannelBinding);
        var proxy = route.IsForwarded ? route.Proxy!.AsAuthTarget(request.Proxy, pooled.ProxyHandshake, connection) : null;
        var offersHttp2 = allowsHttp2 && pooled.Http2 is null && !route.IsForwarded && UpgradingExchange.IsAskedFor(context);
        var (outgoing, withholdsBody) = Compose(pooled, route, origin, proxy, offersHttp2);
        using HttpExchange exchange = pooled.Http2 is { } http2 ? new MultiplexedExchange(context, http2)
            : offersHttp2 ? new UpgradingExchange(context, _connector, pooled)
            : new Http1Exchange(context, connection, pooled.Reader, route.IsForwarded);
        if (await SendAsync(pooled, exchange, outgoing) is not { } response)
        {
            return new(HopCause.Resend, pooled.Http2?.RequiresHttp11 == true
                ? "the server requires HTTP/1.1"
                : "the request was not taken; sending again on a new connection");
        }

        _sawHttp10 |= pooled.SpokeHttp10 |= response.Version == "HTTP/1.0";
        context.Hop.BodyBytesExpected = exchange.Length;
        ResponseRules.Learn(context, response);
        if (response.Status == 101 && upgrade.Count > 0)
        {
            Upgraded = pooled;
            _connector.Forget();
            return null;
        }

        var next = Answer(response, outgoing, withholdsBody, origin, proxy, exchange.WillClose);
        if (next is null && !(request.Redirects.Follow && context.Hop.Location is not null))
        {
            await FinishAsync(exchange, response);
            return null;
        }

        context.Info("Ignoring the response-body");
        await (exchange.WillClose ? ResponseBody.SampleAsync(context, exchange) : ReadAsync(exchange, isOutput: false));
        return next ?? FollowUp.Of(chain.PlanRedirect());
    }

    private (OutgoingRequest Request, bool WithholdsBody) Compose(
        PooledConnection pooled, Route route, AuthTarget origin, AuthTarget? proxy, bool offersHttp2)
    {
        var (request, chain) = (context.Request, context.Chain);
        var (method, uri) = (Method, context.Url.PathAndQuery);
        var proxyAuthorization = proxy is null ? null : chain.ProxyAuth.Authorize(proxy, method, uri);
        var authorization = chain.OriginAuth.Authorize(origin, method, uri);
        var withholdsBody = Body is not null && (chain.OriginAuth.IsOpening || (proxy is not null && chain.ProxyAuth.IsOpening));
        var version = pooled.Http2 is not null ? "HTTP/2"
            : request.Http.Version == HttpVersionChoice.Http10 || _sawHttp10 || pooled.SpokeHttp10 ? "HTTP/1.0"
            : "HTTP/1.1";
        var headers = new RequestHeaders(context, route, version)
        {
            Authorization = authorization,
            ProxyAuthorization = proxyAuthorization,
            SignsWithSigV4 = origin is { Wanted: AuthSchemes.AwsSigV4, Credentials: not null },
            WithholdsBody = withholdsBody,
            MayExpect = !_expectRefused,
            AltUsed = _connector.Alternative is { } alternative ? $"{alternative.Host}:{alternative.Port}" : null,
            Offer = offersHttp2 ? UpgradingExchange.Offer : [],
            Extra = _extra,
        };
        return (headers.Build(method, Body), withholdsBody);
    }

    /// <summary>Null when the request may safely go again.</summary>
    private async ValueTask<ResponseHead?> SendAsync(PooledConnection pooled, HttpExchange exchange, OutgoingRequest outgoing)
    {
        try
        {
            return await exchange.SendAsync(outgoing)
                ?? throw new TransferException(ErrorCode.EmptyReply, "Empty reply from server");
        }
        catch (Exception error)
            when (!context.Token.IsCancellationRequested && WasNotTaken(pooled, error) && _resends++ < MostResends)
        {
            context.Info("Connection died, retrying a fresh connect");
            context.Hop.Error = new(ErrorCode.EmptyReply, "The server dropped the request unanswered");
            _needsHttp11 |= pooled.Http2?.RequiresHttp11 == true;
            _connector.NeedsFresh = true;
            return null;
        }
    }

    /// <summary>
    /// A kept connection may have been closed just as the request went out, and HTTP/2 can refuse a stream outright.
    /// </summary>
    private bool WasNotTaken(PooledConnection pooled, Exception error)
    {
        var code = error is IOException or SocketException ? ErrorCode.ReceiveFailed : (error as TransferException)?.Error.Code;
        return (pooled.Http2 is { } http2 && (http2.RequiresHttp11 || code == ErrorCode.SendFailed))
            || (context.Hop is { ReusedConnection: true, Times.FirstByte: null }
                && code is ErrorCode.EmptyReply or ErrorCode.SendFailed or ErrorCode.ReceiveFailed);
    }

    /// <summary>The follow-up that repeats this request, if the response calls for one.</summary>
    private FollowUp? Answer(
        ResponseHead response, OutgoingRequest sent, bool withheldBody, AuthTarget origin, AuthTarget? proxy, bool closes)
    {
        var chain = context.Chain;
        if (proxy is not null && chain.ProxyAuth.Answer(proxy, response, closes) is { } proxyReason)
        {
            return new(HopCause.ProxyAuth, proxyReason);
        }

        if (chain.OriginAuth.Answer(origin, response, closes) is { } reason)
        {
            return new(HopCause.Auth, reason);
        }

        if (withheldBody && response.Status < 300)
        {
            chain.OriginAuth.NotNeeded();
            chain.ProxyAuth.NotNeeded();
            return new(HopCause.Auth, "no credentials were asked for; sending again with the body");
        }

        if (response.Status == 417 && sent.ExpectsContinue && !_expectRefused && context.Request.Headers.Find("Expect") is null)
        {
            _expectRefused = true;
            return new(HopCause.Resend, "Expect was refused; sending again without it");
        }

        return null;
    }

    private async ValueTask FinishAsync(HttpExchange exchange, ResponseHead response)
    {
        Etags.Save(context, response);
        var failure = ResponseRules.Failure(context.Request, response);
        var isWanted = (failure is null || context.Request.Http.Fail == FailMode.FailWithBody)
            && ResponseRules.WantsBody(context, response, exchange.Length);
        await (isWanted || exchange.Length == 0
            ? ReadAsync(exchange, isOutput: true)
            : ResponseBody.SampleAsync(context, exchange));
        if (failure is not null)
        {
            throw failure;
        }
    }

    private async ValueTask ReadAsync(HttpExchange exchange, bool isOutput)
    {
        try
        {
            await ResponseBody.CopyAsync(context, exchange, isOutput);
            if (!exchange.WillClose)
            {
                _connector.MarkReusable();
            }
        }
        catch (TransferException error)
            when (!isOutput && exchange.Length is not null && error.Error.Code == ErrorCode.PartialFile)
        {
            // Nobody wanted this body, so its missing end costs only the connection.
            context.Note(NoteKind.Other, error.Message);
        }
    }

    private sealed record FollowUp(HopCause Cause, string Reason, Redirect? Redirect = null)
    {
        public static FollowUp Of(Redirect redirect) => new(HopCause.Redirect, redirect.Reason, redirect);
    }
}
