using Workbench.Engine.Connections;
using Workbench.Engine.Http.Http1;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>
/// --http2 without TLS (RFC 7540, 3.2): the request goes as HTTP/1.1 with an offer. A server that takes it sends 101, and then
/// the response as stream 1 of HTTP/2.
/// </summary>
internal sealed class UpgradingExchange(TransferContext context, HttpConnector connector, PooledConnection pooled) : HttpExchange
{
    private HttpExchange _current = new Http1Exchange(context, pooled.Connection, pooled.Reader, viaProxy: false);

    /// <summary>The settings are curl's. Our own replace them with the first frames that we send.</summary>
    public static ValueList<Header> Offer =>
        [new("Connection", "Upgrade, HTTP2-Settings"), new("Upgrade", "h2c"), new("HTTP2-Settings", "AAMAAABkAAQCAAAAAAIAAAAA")];

    public static bool IsAskedFor(TransferContext context) =>
        context.Request.Http.Version == HttpVersionChoice.Http2 && context.Url.Scheme == "http";

    public override async ValueTask<ResponseHead?> SendAsync(OutgoingRequest request)
    {
        var head = await _current.SendAsync(request);
        if (head?.Status == 101)
        {
            head = await SwitchAsync(request, head);
        }

        (Body, Length, WillClose) = (_current.Body, _current.Length, _current.WillClose);
        return head;
    }

    public override ValueTask FinishAsync() => _current.FinishAsync();

    public override void Dispose() => _current.Dispose();

    private async ValueTask<ResponseHead?> SwitchAsync(OutgoingRequest request, ResponseHead switching)
    {
        await _current.FinishAsync();
        _current.Dispose();
        context.Info("Received 101, Switching to HTTP/2");
        var http2 = connector.SwitchToHttp2(new UpgradedStream(pooled.Reader, pooled.Connection.Stream));
        _current = new MultiplexedExchange(context, http2) { FollowsUpgrade = true };

        // The request that opens stream 1 never reaches the wire, so the hop keeps what it knew of the real one.
        var hop = context.Hop;
        var (sent, sentAt, toSend, interim) = (hop.Sent, hop.Times.Sent, hop.BodyBytesToSend, hop.Interim.Add(switching));
        (hop.Response, hop.Interim) = (null, []);
        try
        {
            return await _current.SendAsync(new(request.Method, "/", "HTTP/2", [], null));
        }
        finally
        {
            (hop.Sent, hop.Times, hop.BodyBytesToSend) = (sent, hop.Times with { Sent = sentAt }, toSend);
            hop.Interim = [.. interim, .. hop.Interim];
        }
    }
}
