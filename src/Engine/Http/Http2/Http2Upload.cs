using System.Buffers;
using System.Net;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>
/// A request body for the handler, which sends it from another thread and may go on after the response has begun. A transfer's
/// events must come one at a time, so progress is reported only between <see cref="Begin"/> and <see cref="StopReporting"/>.
/// </summary>
internal sealed class Http2Upload(TransferContext context, Stream body) : HttpContent
{
    private const int BufferSize = 256 * 1024;

    private readonly TaskCompletionSource _begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _reporting = new();
    private bool _isQuiet;

    public void Begin() => _begun.TrySetResult();

    public void StopReporting()
    {
        lock (_reporting)
        {
            _isQuiet = true;
        }

        Begin();
    }

    protected override bool TryComputeLength(out long length)
    {
        length = 0;
        return false;
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? transport) =>
        SerializeToStreamAsync(stream, transport, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? transport, CancellationToken cancellationToken)
    {
        var hop = context.Hop;
        await _begun.Task.WaitAsync(cancellationToken);
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        var size = (int)Math.Clamp(context.Request.Limits.BytesPerSecond is > 0 and var rate ? rate : BufferSize, 1, BufferSize);
        while (await body.ReadAsync(buffer.AsMemory(0, size), cancellationToken) is > 0 and var count)
        {
            await stream.WriteAsync(buffer.AsMemory(0, count), cancellationToken);
            await CountAsync(hop, buffer.AsSpan(0, count));
        }

        // Not in a finally block: after a cancelled write the handler may still be reading the buffer.
        ArrayPool<byte>.Shared.Return(buffer);
        lock (_reporting)
        {
            if (!_isQuiet)
            {
                context.Reach(Phase.Sent);
            }
        }
    }

    private ValueTask CountAsync(Hop hop, ReadOnlySpan<byte> bytes)
    {
        lock (_reporting)
        {
            if (_isQuiet)
            {
                hop.BodyBytesSent += bytes.Length;
                return default;
            }

            context.Wire(WireKind.DataSent, bytes);
            return context.CountSentAsync(bytes);
        }
    }
}
