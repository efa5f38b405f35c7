using System.Buffers;
using System.Net;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>
/// A request body for the handler, which sends it from another thread. It starts at <see cref="Begin"/>, after the headers have
/// been reported, and reports nothing after <see cref="StopReporting"/>, when the transfer may be on its next hop.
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

    protected override async Task SerializeToStreamAsync(
        Stream stream, TransportContext? transport, CancellationToken cancellationToken)
    {
        // The handler would hold the headers back until there is data to go with them.
        await stream.FlushAsync(cancellationToken);
        await _begun.Task.WaitAsync(cancellationToken);
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        var size = (int)Math.Clamp(context.Request.Limits.BytesPerSecond is > 0 and var rate ? rate : BufferSize, 1, BufferSize);
        while (await body.ReadAsync(buffer.AsMemory(0, size), cancellationToken) is > 0 and var count)
        {
            await stream.WriteAsync(buffer.AsMemory(0, count), cancellationToken);
            await CountAsync(buffer.AsSpan(0, count));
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

    private ValueTask CountAsync(ReadOnlySpan<byte> bytes)
    {
        lock (_reporting)
        {
            if (_isQuiet)
            {
                return default;
            }

            context.Wire(WireKind.DataSent, bytes);
            return context.CountSentAsync(bytes);
        }
    }
}
