using Workbench.Engine.Auth;
using Workbench.Engine.Http;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Rtsp;

/// <summary>
/// RTSP 1.0 (RFC 2326), which has HTTP's shape and so makes the same kind of hop. Like curl it asks <c>OPTIONS *</c>; beyond
/// curl, -X names another method, such as DESCRIBE, to use on the URL.
/// </summary>
internal sealed class RtspProtocol : IProtocol
{
    private const string Version = "RTSP/1.0";

    public async Task RunAsync(TransferContext context)
    {
        if (context.Request.Headers.Find("CSeq") is not null)
        {
            throw new TransferException(ErrorCode.RtspSequence, "CSeq cannot be set as a custom header.");
        }

        var log = new StepLog(context, Version);
        using var connection = await StepConnection.OpenAsync(log);
        var (wanted, handshake) = (AuthNegotiation.WantedBy(log.Request.Auth), new Handshake());
        for (var sequence = 1; ; sequence++)
        {
            var origin = new AuthTarget(wanted, context.Credentials, log.Url.Host, handshake, ChannelBinding: null);
            log.Begin(log.Request.Method ?? "OPTIONS", HopKind.Http);
            await SendAsync(connection, origin, sequence);
            var response = await ReadHeadAsync(connection);
            if (response.Header("CSeq") is var answered && answered != $"{sequence}")
            {
                throw new TransferException(
                    ErrorCode.RtspSequence, $"The CSeq of this request {sequence} did not match the response {answered ?? "0"}");
            }

            var length = ContentLength.Of(context, response) ?? 0;
            if (context.Chain.OriginAuth.Answer(origin, response, connectionCloses: false) is not { } reason)
            {
                await FinishAsync(connection, response, length);
                return;
            }

            await connection.CopyAsync(length, _ => default);
            if (!await context.Chain.RepeatAsync(HopCause.Auth, reason, allowsEdit: false))
            {
                return;
            }
        }
    }

    private static async Task SendAsync(StepConnection connection, AuthTarget origin, int sequence)
    {
        var (context, request) = (connection.Log.Context, connection.Log.Request);
        var method = context.Hop.Method;
        var target = request.Http.RequestTarget ?? (request.Method is null ? "*" : context.Url.Public);
        var body = request.Method is not null && Upload.OfBody(connection.Log) is { } upload
            ? await upload.ReadMessageAsync(StepConnection.MaxReply)
            : [];
        var headers = new HeaderList(request.Headers);
        headers.Add("CSeq", $"{sequence}");
        headers.AddDefault("Accept", method == "DESCRIBE" ? "application/sdp" : null);
        headers.AddDefault("Referer", request.Http.Referer is "" ? null : request.Http.Referer);
        headers.AddDefault("User-Agent", RequestHeaders.UserAgentOf(request));
        headers.AddDefault("Authorization", context.Chain.OriginAuth.Authorize(origin, method, target));
        headers.AddGiven();
        headers.AddDefault("Content-Type", body.Length == 0 ? null : "text/parameters");
        headers.AddDefault("Content-Length", body.Length == 0 ? null : $"{body.Length}");

        string[] lines = [$"{method} {target} {Version}", .. headers.Items.Select(header => $"{header.Name}: {header.Value}")];
        if (lines.Any(line => line.AsSpan().ContainsAny('\r', '\n')))
        {
            throw new TransferException(ErrorCode.BadArgument, "A method or header cannot hold a line break");
        }

        ValueList<Field> fields = [.. headers.Items.Select(header => new Field(header.Name, header.Value!))];
        context.Hop.Sent = new(method, target, Version, fields);
        await connection.SendAsync(RawText.Encode(string.Join("\r\n", lines) + "\r\n\r\n"), WireKind.HeaderSent);
        if (body.Length > 0)
        {
            await connection.SendAsync(body);
        }
    }

    private static async Task<ResponseHead> ReadHeadAsync(StepConnection connection)
    {
        var context = connection.Log.Context;
        var first = await connection.ReadRawLineAsync(WireKind.HeaderReceived)
            ?? throw new TransferException(ErrorCode.EmptyReply, "Empty reply from server");
        if (RawText.Decode(first).TrimEnd().Split(' ', 3) is not [Version, { Length: 3 } digits, .. var reason]
            || (int?)CommandText.Number(digits) is not { } status)
        {
            throw new TransferException(ErrorCode.UnsupportedProtocol, "The server's reply is not RTSP 1.0");
        }

        connection.Log.HeaderLine(first);
        List<Field> headers = [];
        while (context.Hop.BytesReceived <= Http.Http1.ResponseHeadReader.MaxTotal)
        {
            var line = await connection.ReadRawLineAsync(WireKind.HeaderReceived)
                ?? throw new TransferException(ErrorCode.ReceiveFailed, "The server hung up in the middle of its headers");
            connection.Log.HeaderLine(line);
            if (RawText.Decode(line).TrimEnd().Split(':', 2) is [var name, var value])
            {
                headers.Add(new(name, value.Trim()));
            }
            else if (line is [(byte)'\r' or (byte)'\n', ..])
            {
                context.Status = status;
                return context.Hop.Response = new(Version, status, string.Concat(reason), [.. headers]);
            }
        }

        throw new TransferException(ErrorCode.ReceiveFailed, "Too large response headers");
    }

    /// <summary>As in curl, the body of the answer to the default request is not output.</summary>
    private static async Task FinishAsync(StepConnection connection, ResponseHead response, long length)
    {
        var request = connection.Log.Request;
        var failure = ResponseRules.Failure(request, response);
        if (request.Method is not null && !request.HeadOnly && (failure is null || request.Http.Fail == FailMode.FailWithBody))
        {
            connection.Log.Expect(length);
            await connection.CopyToOutputAsync(length);
        }

        if (failure is not null)
        {
            throw failure;
        }
    }
}
