using System.Text;
using Workbench.Engine.Connections;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http1;

/// <summary>One HTTP/1.x request and its response (RFC 9112).</summary>
/// <param name="viaProxy">Whether a proxy answers, so that its Proxy-Connection header counts.</param>
internal sealed class Http1Exchange(TransferContext context, Connection connection, WireReader reader, bool viaProxy)
    : HttpExchange
{
    /// <summary>A body up to this size fits the socket's buffer, and goes in the same write as the headers.</summary>
    private const int SmallBody = 64 * 1024;

    private readonly ResponseHeadReader _heads = new(context, reader);
    private Upload? _upload;

    public bool WasCutShort => _heads.WasCutShort;

    public override async ValueTask<ResponseHead?> SendAsync(OutgoingRequest request)
    {
        await WriteAsync(request);
        ResponseHead? head;
        try
        {
            while ((head = await _heads.ReadAsync(_upload?.Token ?? context.Token)) is { Status: >= 100 and < 200 and not 101 })
            {
                context.Hop.Interim = context.Hop.Interim.Add(head);
                if (head.Status == 100)
                {
                    _upload?.GoAhead();
                }
            }
        }
        catch (Exception)
            when ((_upload?.ReadFailure ?? _upload?.SendFailure) is { } cause && !context.Token.IsCancellationRequested)
        {
            throw cause;
        }

        if (head is not null)
        {
            context.Hop.Response = head;
            Frame(head);
        }

        return head;
    }

    public override async ValueTask FinishAsync()
    {
        if (_upload is not null)
        {
            await _upload.FinishAsync();
            WillClose |= _upload.ReadFailure is { } failure ? throw failure : _upload.SendFailure is not null;
        }

        // Like curl, drop what came along with the response and keep the connection, which an NTLM handshake depends on.
        var staysHttp1 = !WillClose && context.Hop is { Kind: HopKind.Http, Status: not 101 };
        if (staysHttp1 && reader.Buffered.Length is > 0 and var excess)
        {
            context.Info($"Excess found in a read: excess = {excess}");
            context.Note(NoteKind.Other, $"{Units.Size(excess)} past the end of the response, ignored");
            await reader.ReadAsync(new byte[excess], context.Token);
        }
    }

    public override void Dispose()
    {
        if (_upload is not null)
        {
            _upload.Dispose();
            connection.Transport.Blocking = context.Session.Blocking;
        }
    }

    private static string Format(OutgoingRequest request)
    {
        var text = new StringBuilder($"{request.Method} {request.Target} {request.Version}\r\n", capacity: 256);
        foreach (var header in request.Headers)
        {
            var gap = header.Gap ?? (header.Value == "" ? "" : " ");
            text.Append(header.Name).Append(':').Append(gap).Append(header.Value).Append("\r\n");
        }

        return text.Append("\r\n").ToString();
    }

    private async ValueTask WriteAsync(OutgoingRequest request)
    {
        var head = RawText.Encode(Format(request));
        var isSmall = request is { IsChunked: false, ExpectsContinue: false, Body.Length: <= SmallBody }
            && context.Request.Limits.BytesPerSecond is null;
        var body = isSmall ? request.Body!.ReadAll() : [];
        (context.Hop.Sent, context.Hop.BodyBytesToSend) = (request.ToHead(), request.Body?.Length);
        await connection.Stream.WriteAsync(body.Length == 0 ? head : [.. head, .. body], context.Token);
        context.Wire(WireKind.HeaderSent, head);
        if (body.Length > 0)
        {
            context.Wire(WireKind.DataSent, body);
            await context.CountSentAsync(body);
        }

        if (request.Body is null || isSmall)
        {
            context.Reach(Phase.Sent);
        }
        else
        {
            connection.Transport.Blocking = false;
            _upload = new(context, connection.Stream, request);
        }
    }

    /// <summary>Works out where the body ends (RFC 9112, 6.3), and whether the connection outlives it (9.3).</summary>
    private void Frame(ResponseHead head)
    {
        var headers = head.Headers;
        bool Says(string token) => headers.Lists("Connection", token) || (viaProxy && headers.Lists("Proxy-Connection", token));
        WillClose = WasCutShort || Says("close") || (head.Version == "HTTP/1.0" && !Says("keep-alive"));
        WillClose |= _upload?.StopFor(head.Status) == true;
        if (head.Version == "HTTP/1.0")
        {
            context.Info(WillClose ? "HTTP 1.0, assume close after body" : "HTTP/1.0 connection set to keep alive");
        }

        if (WasCutShort)
        {
            context.Note(NoteKind.Other, "the connection closed before the headers ended");
        }

        if (head.Version == "HTTP/0.9" && context.Request.HeadOnly)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "The server sent a body where headers alone were asked for");
        }

        // Half a header line is no body.
        var rest = WasCutShort ? new WireReader(Stream.Null) : reader;
        var isTunnel = context.Hop.Kind == HopKind.Tunnel;
        var isCoded = head.Header("Transfer-Encoding") is not null;
        var declared = isTunnel && head.Status < 300 ? null : ContentLength.Of(context, head);
        if (head.Status is 204 or 304 || (isTunnel ? head.Status < 300 : context.Request.HeadOnly))
        {
            Length = 0;
        }
        else if (isCoded && headers.Tokens("Transfer-Encoding").Contains("chunked"))
        {
            Body = new ChunkedBody(context, rest, _heads);
        }
        else
        {
            // Proxies leave the length out of a challenge that has no body, and keep the connection.
            Length = isCoded || head.Status == 101 ? null : declared ?? (isTunnel && !WillClose ? 0 : null);
            WillClose |= Length is null;
            Body = new PlainBody(context, rest, Length);
        }
    }
}
