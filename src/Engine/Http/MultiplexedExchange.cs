using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Http.Http2;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>One HTTP/2 stream. Its headers are reported as the text lines that curl shows for them.</summary>
internal sealed class MultiplexedExchange(TransferContext context, Http2Connection connection) : HttpExchange
{
    private Stream? _upload;
    private Http2Response? _response;

    /// <summary>The request already went out as HTTP/1.1, and was reported then.</summary>
    public bool FollowsUpgrade { get; init; }

    public override async ValueTask<ResponseHead?> SendAsync(OutgoingRequest request)
    {
        _upload = request.Body?.OpenRead();
        context.Hop.BodyBytesToSend = request.Body?.Length;
        Action<RequestHead>? onSent = FollowsUpgrade ? null : ReportSent;
        _response = await connection.SendAsync(context, context.Url, request.ToHead(), _upload, onSent);
        context.Hop.Interim = _response.Interim;
        foreach (var interim in _response.Interim.Span)
        {
            Report(interim);
        }

        var head = context.Hop.Response = _response.Head;
        Report(head);
        var declared = ContentLength.Of(context, head);
        Length = context.Request.HeadOnly || head.Status is 204 or 304 ? 0 : declared;
        Body = new TracedStream(context, _response.Body);
        return head;
    }

    public override ValueTask FinishAsync()
    {
        context.Hop.Trailers = _response!.Trailers;
        Report(_response.Trailers);
        return default;
    }

    public override void Dispose()
    {
        _response?.Dispose();
        _upload?.Dispose();
    }

    private void ReportSent(RequestHead head)
    {
        var lines = string.Concat(head.Headers.Select(header => $"{header.Name}: {header.Value}\r\n"));
        context.Wire(WireKind.HeaderSent, RawText.Encode($"{head.Method} {head.Target} HTTP/2\r\n{lines}\r\n"));
    }

    private void Report(ResponseHead head)
    {
        Report($"HTTP/2 {head.Status} ");
        Report(head.Headers);
        Report("");
    }

    private void Report(ValueList<Field> headers)
    {
        foreach (var header in headers.Span)
        {
            Report($"{header.Name}: {header.Value}");
        }
    }

    private void Report(string line)
    {
        var bytes = RawText.Encode(line + "\r\n");
        context.Wire(WireKind.HeaderReceived, bytes);
        context.HeaderLine(bytes);
    }

    private sealed class TracedStream(TransferContext context, Stream body) : ReadOnlyStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = await body.ReadAsync(buffer, cancellationToken);
            context.Wire(WireKind.DataReceived, buffer.Span[..count]);
            return count;
        }
    }
}
