using System.Buffers.Binary;
using Workbench.Engine.Connections;

namespace Workbench.Engine.Http;

/// <summary>
/// Lets an HTTP/2 client that knows nothing of upgrades take over after one. The server has already opened stream 1, so the
/// HEADERS frame with which the client opens it is dropped, and the server's frames wait until then. No header state is lost,
/// since the client adds nothing to the HPACK table.
/// </summary>
internal sealed class UpgradedStream(WireReader reader, Stream inner) : DuplexStream
{
    private const int FrameHeadSize = 9;
    private const byte Headers = 1;

    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await _opened.Task.WaitAsync(cancellationToken);
        return await reader.ReadAsync(buffer, cancellationToken);
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        inner.WriteAsync(_opened.Task.IsCompleted ? buffer : WithoutOpening(buffer.Span), cancellationToken);

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        _opened.TrySetResult();
        base.Dispose(disposing);
    }

    /// <summary>The client writes whole frames, the first of them behind its preface.</summary>
    private byte[] WithoutOpening(ReadOnlySpan<byte> frames)
    {
        var preface = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8;
        for (var start = frames.StartsWith(preface) ? preface.Length : 0; start < frames.Length;)
        {
            var end = start + FrameHeadSize + (int)(BinaryPrimitives.ReadUInt32BigEndian(frames[start..]) >> 8);
            if (frames[start + 3] == Headers)
            {
                _opened.TrySetResult();
                return [.. frames[..start], .. frames[end..]];
            }

            start = end;
        }

        return frames.ToArray();
    }
}
