using System.Net.Sockets;
using System.Security.Cryptography;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>Turns the handler's exceptions into curl's errors.</summary>
internal static class Http2Failure
{
    public const long ProtocolError = 1;
    public const long RefusedStream = 7;
    public const long Http11Required = 13;

    private static readonly string[] CodeNames =
    [
        "NO_ERROR", "PROTOCOL_ERROR", "INTERNAL_ERROR", "FLOW_CONTROL_ERROR", "SETTINGS_TIMEOUT", "STREAM_CLOSED",
        "FRAME_SIZE_ERROR", "REFUSED_STREAM", "CANCEL", "COMPRESSION_ERROR", "CONNECT_ERROR", "ENHANCE_YOUR_CALM",
        "INADEQUATE_SECURITY", "HTTP_1_1_REQUIRED",
    ];

    /// <summary>Check the caller's token first: a cancellation that is left is the handler giving up on a body.</summary>
    public static bool Covers(Exception error) => error is HttpRequestException or IOException or ObjectDisposedException
        or InvalidDataException or OperationCanceledException or TransferException;

    public static long? CodeOf(Exception error) => Cause<HttpProtocolException>(error)?.ErrorCode;

    public static TransferException From(Exception error, Http2Exchange exchange)
    {
        if (Cause<TransferException>(error) is { } own)
        {
            return own;
        }

        if (Cause<InvalidDataException>(error) is { } malformed)
        {
            return Framing(malformed.Message);
        }

        if (CodeOf(error) is { } code)
        {
            return exchange.StreamId == 0 ? Framing(NameOf(code)) : Reset(exchange, code);
        }

        if (Cause<SocketException>(error) is { } broken)
        {
            return new(ErrorCode.ReceiveFailed, $"Recv failure: {broken.Message}");
        }

        if (Cause<CryptographicException>(error) is { } alert)
        {
            return new(ErrorCode.ReceiveFailed, TlsStream.Explain(alert));
        }

        if (Cause<HttpIOException>(error) is { HttpRequestError: HttpRequestError.ResponseEnded })
        {
            return exchange.Head is null
                ? new(ErrorCode.EmptyReply, "Empty reply from server")
                : new(ErrorCode.PartialFile,
                    $"HTTP/2 stream {exchange.StreamId} was not closed cleanly before end of the underlying stream");
        }

        return Framing(error.GetBaseException().Message);
    }

    public static TransferException Reset(Http2Exchange exchange, long code) =>
        new(ErrorCode.Http2Stream, $"HTTP/2 stream {exchange.StreamId} was not closed cleanly: {NameOf(code)} (err {code})");

    /// <summary>The server has not seen the request, or has promised not to act on it, so it is safe to send again.</summary>
    public static TransferException NotTaken() => new(ErrorCode.SendFailed, "The HTTP/2 connection takes no more requests");

    private static TransferException Framing(string cause) => new(ErrorCode.Http2, $"Error in the HTTP2 framing layer: {cause}");

    private static string NameOf(long code) => code >= 0 && code < CodeNames.Length ? CodeNames[code] : "unknown";

    private static T? Cause<T>(Exception? error) where T : Exception =>
        error is null ? null : error as T ?? Cause<T>(error.InnerException);
}
