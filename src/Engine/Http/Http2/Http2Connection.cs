using System.Collections.Concurrent;
using System.Text;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>
/// HTTP/2 for any number of transfers at once on one of our connections, which it owns. <see cref="SocketsHttpHandler"/> runs the
/// protocol, but it regroups headers and hides 1xx responses, so heads are read from the frames themselves.
/// </summary>
internal sealed class Http2Connection : IDisposable
{
    private const int ClientPrefaceLength = 24;

    /// <summary>
    /// Also how much of a body can pile up in memory. The handler widens it where the round trip calls for more.
    /// </summary>
    private const int StreamWindow = 4 * 1024 * 1024;

    private static readonly HttpRequestOptionsKey<Http2Exchange> ExchangeKey = new(nameof(Http2Exchange));

    private readonly HttpMessageInvoker _invoker;
    private readonly ConcurrentDictionary<int, Http2Exchange> _exchanges = new();

    /// <summary>
    /// Lets one request at a time be on its way to the wire, so that the next header block written is known to be its.
    /// </summary>
    private readonly SemaphoreSlim _opening = new(1);

    private Http2Exchange? _next;
    private FrameTap? _tap;
    private int _handedOver;
    private volatile bool _isSpent;

    public Http2Connection(Connection connection)
    {
        Connection = connection;
        connection.Transport.Blocking = false;
        _invoker = new(new SocketsHttpHandler
        {
            // It must be the SslStream itself: given a wrapper, the handler would shake hands again.
            ConnectCallback = (_, _) =>
                Interlocked.Exchange(ref _handedOver, 1) == 0 ? new(connection.Stream) : throw Http2Failure.NotTaken(),
            PlaintextStreamFilter = (filter, _) =>
                new(_tap = new(filter.PlaintextStream, new(ClientPrefaceLength, OnSent), new(preface: 0, OnReceived))),
            RequestHeaderEncodingSelector = (_, message) => EncodingFor(message),
            InitialHttp2StreamWindowSize = StreamWindow,
#pragma warning disable CA2262 // It is in kibibytes.
            MaxResponseHeadersLength = HpackDecoder.LargestBlock / 1024,
#pragma warning restore CA2262
            PooledConnectionIdleTimeout = Timeout.InfiniteTimeSpan,
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = false,
            ActivityHeadersPropagator = null,
        });
    }

    public Connection Connection { get; }

    /// <summary>Whether it takes new requests.</summary>
    public bool IsUsable => !_isSpent && _tap?.IsOpen != false;

    /// <summary>The server turned a request down with HTTP_1_1_REQUIRED, as IIS does for NTLM and client certificates.</summary>
    public bool RequiresHttp11 { get; private set; }

    /// <summary>
    /// Sends a request and waits for the final head. <see cref="ErrorCode.SendFailed"/> means that the server did not take the
    /// request, which may go again on a new connection.
    /// </summary>
    /// <param name="onSent">Told what really went out, before any of the body does.</param>
    public async Task<Http2Response> SendAsync(
        TransferContext context, Url url, RequestHead head, Stream? body, Action<RequestHead>? onSent = null)
    {
        var exchange = new Http2Exchange();
        var upload = body is null ? null : new Http2Upload(context, body);
        var message = Http2Request.Create(url, head, upload);
        message.Options.Set(ExchangeKey, exchange);
        var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Token);
        try
        {
            var answer = await OpenAsync(exchange, message, stop.Token);
            if (exchange.StreamId != 0)
            {
                context.Info($"Using Stream ID: {exchange.StreamId}");
                context.Hop.Sent = await exchange.Sent;
                onSent?.Invoke(context.Hop.Sent);
                if (upload is null)
                {
                    context.Reach(Phase.Sent);
                }
            }

            upload?.Begin();
            var response = await answer;
            context.Reach(Phase.FirstByte);
            var checksLength = head.Method != "HEAD" && !context.Request.Http.IgnoreContentLength;
            return new(exchange, response.Content.ReadAsStream(context.Token), checksLength, Release);
        }
        catch (Exception error)
        {
            Release();
            context.Token.ThrowIfCancellationRequested();
            if (!Http2Failure.Covers(error))
            {
                throw;
            }

            var code = Http2Failure.CodeOf(error);
            var cause = error.GetBaseException() is ObjectDisposedException ? _tap?.Ending ?? error : error;
            var failure = code == Http2Failure.RefusedStream ? Http2Failure.NotTaken() : Http2Failure.From(cause, exchange);
            RequiresHttp11 |= code == Http2Failure.Http11Required;
            _isSpent |= RequiresHttp11 || failure.Error.Code == ErrorCode.SendFailed;
            throw failure;
        }

        void Release()
        {
            upload?.StopReporting();
            if (_exchanges.TryRemove(exchange.StreamId, out _) || exchange.StreamId == 0)
            {
                stop.Cancel();
                stop.Dispose();
            }
        }
    }

    public void Dispose()
    {
        _isSpent = true;
        _invoker.Dispose();
        Connection.Dispose();
    }

    /// <summary>
    /// The handler repeats a refused request by itself, but that is the transfer loop's decision, and a hop. This callback, which
    /// runs whenever headers are encoded, is the one place where it can be stopped.
    /// </summary>
    private static Encoding EncodingFor(HttpRequestMessage message) =>
        message.Options.TryGetValue(ExchangeKey, out var exchange) && exchange.StreamId != 0
            ? throw Http2Failure.NotTaken()
            : Encoding.Latin1;

    /// <summary>Waits until the request's headers are written or it has failed, and returns the response to come.</summary>
    private async Task<Task<HttpResponseMessage>> OpenAsync(
        Http2Exchange exchange, HttpRequestMessage message, CancellationToken token)
    {
        await _opening.WaitAsync(token);
        try
        {
            _next = IsUsable ? exchange : throw Http2Failure.NotTaken();
            var answer = _invoker.SendAsync(message, token);
            await Task.WhenAny(exchange.Sent, answer);

            // Headers that were given up on may still be written, and would then pass for those of the next request.
            if (Interlocked.Exchange(ref _next, null) is not null)
            {
                _isSpent = true;
            }

            return answer;
        }
        finally
        {
            _opening.Release();
        }
    }

    private void OnSent(int streamId, List<Field> fields)
    {
        if (Interlocked.Exchange(ref _next, null) is { } exchange)
        {
            _exchanges[streamId] = exchange;
            exchange.OnSent(streamId, [.. fields]);
        }
    }

    private void OnReceived(int streamId, List<Field> fields)
    {
        if (_exchanges.TryGetValue(streamId, out var exchange))
        {
            exchange.OnReceived([.. fields]);
        }
    }
}
