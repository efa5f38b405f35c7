using Workbench.Engine.Connections;

namespace Workbench.Engine.Http.Http2;

/// <summary>Shows a connection's bytes to two scanners as they pass, always before their recipient can act on them.</summary>
internal sealed class FrameTap(Stream inner, FrameScanner sent, FrameScanner received) : DuplexStream
{
    private volatile bool _isClosed;

    public bool IsOpen => !_isClosed && !received.SawGoAway;

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            var count = await inner.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            if (count == 0 && !buffer.IsEmpty)
            {
                _isClosed = true;
            }

            received.Scan(buffer.Span[..count]);
            return count;
        }
        catch
        {
            _isClosed = true;
            throw;
        }
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        sent.Scan(buffer.Span);
        return inner.WriteAsync(buffer, cancellationToken);
    }

    protected override void Dispose(bool disposing)
    {
        _isClosed = true;
        inner.Dispose();
        base.Dispose(disposing);
    }
}
