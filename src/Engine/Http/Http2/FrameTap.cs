using System.Runtime.CompilerServices;
using Workbench.Engine.Connections;

namespace Workbench.Engine.Http.Http2;

/// <summary>Shows a connection's bytes to two scanners as they pass, always before their recipient can act on them.</summary>
internal sealed class FrameTap(Stream inner, FrameScanner sent, FrameScanner received) : DuplexStream
{
    private volatile bool _isDisposed;

    public bool IsOpen => !_isDisposed && Ending is null && !received.SawGoAway;

    /// <summary>
    /// Why reading stopped. The handler forgets it, and a request that then tries to write finds only a disposed stream.
    /// </summary>
    public Exception? Ending { get; private set; }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            var count = await inner.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            if (count == 0 && !buffer.IsEmpty)
            {
                Ending ??= new HttpIOException(HttpRequestError.ResponseEnded);
            }

            received.Scan(buffer.Span[..count]);
            return count;
        }
        catch (Exception error)
        {
            Ending ??= error;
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
        _isDisposed = true;
        inner.Dispose();
        base.Dispose(disposing);
    }
}
