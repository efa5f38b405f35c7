using System.Buffers;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Http.Http1;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>Moves a response body from the connection to the transfer: counted, limited and decoded.</summary>
internal static class ResponseBody
{
    // Large reads keep up with a fast link, and small buffers keep many transfers at once cheap.
    private const int SmallestBuffer = 16 * 1024;
    private const int UsualBuffer = 256 * 1024;
    private const int LargestBuffer = 1024 * 1024;
    private static readonly TimeSpan SampleTime = TimeSpan.FromMilliseconds(300);

    public static async ValueTask CopyAsync(TransferContext context, HttpExchange exchange, bool isOutput)
    {
        await CopyAsync(context, exchange, isOutput, context.Token);
        await exchange.FinishAsync();
    }

    /// <summary>
    /// For a body that curl would never read, on a connection about to close: keeps what arrives at once, so that the hop can
    /// show it, without letting it change the outcome.
    /// </summary>
    public static async ValueTask SampleAsync(TransferContext context, HttpExchange exchange)
    {
        if (context.Hop.Capture is not { } capture)
        {
            return;
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(context.Token);
        limit.CancelAfter(SampleTime);
        try
        {
            await CopyAsync(context, exchange, isOutput: false, limit.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or TransferException or IOException)
        {
            capture.Body.IsTruncated = true;
        }
    }

    public static TransferException TooLarge() => new(ErrorCode.FileTooLarge, "Maximum file size exceeded");

    private static async ValueTask CopyAsync(
        TransferContext context, HttpExchange exchange, bool isOutput, CancellationToken token)
    {
        if (exchange.Length == 0)
        {
            return;
        }

        if (isOutput && context.Request.Http.Raw && exchange.Body is ChunkedBody chunked)
        {
            chunked.OutputsFraming = true;
        }

        var size = Math.Clamp(exchange.Length ?? UsualBuffer, SmallestBuffer, LargestBuffer);
        var buffer = ArrayPool<byte>.Shared.Rent((int)size);
        var metered = new MeteredStream(context, exchange.Body);
        var codings = isOutput || context.Hop.Capture is not null
            ? ContentCodings.Of(context.Hop.Response!, context.Request.Http)
            : [];
        using var decoded = codings.Count == 0 ? metered : ContentCodings.Decode(metered, codings);
        try
        {
            while (await decoded.ReadAsync(buffer, token) is > 0 and var count)
            {
                token.ThrowIfCancellationRequested();
                context.Deliver(buffer.AsSpan(0, count), isOutput);
            }
        }
        catch (TransferException error) when (!isOutput && error.Error.Code == ErrorCode.BadContentEncoding)
        {
            // This body is decoded only to be shown.
            context.Note(NoteKind.Other, error.Message);
        }

        // A decoder may stop short of the end, and the connection must be left at the next response.
        while (decoded != metered && await metered.ReadAsync(buffer, token) > 0)
        {
        }

        // After a failure a read may still be pending, so the buffer goes back only here.
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private sealed class MeteredStream(TransferContext context, Stream body) : ReadOnlyStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = await body.ReadAsync(buffer[..context.PacedSize(buffer.Length)], cancellationToken);
            await context.CountReceivedAsync(count);
            var most = context.Hop.Kind == HopKind.Tunnel ? null : context.Request.Limits.MaxFileSize;
            return most > 0 && context.Hop.BodyBytesReceived > most ? throw TooLarge() : count;
        }
    }
}
