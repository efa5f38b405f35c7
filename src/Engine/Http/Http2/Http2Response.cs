using System.Globalization;
using System.Runtime.CompilerServices;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>
/// A response whose head has arrived. Disposing it before its end resets its stream and leaves the connection usable.
/// </summary>
internal sealed class Http2Response : IDisposable
{
    private readonly Http2Exchange _exchange;
    private readonly Action _release;

    /// <param name="checksLength">Whether a Content-Length header must prove true.</param>
    public Http2Response(Http2Exchange exchange, Stream content, bool checksLength, Action release)
    {
        (_exchange, _release) = (exchange, release);
        long? length = checksLength && Head.Status is not (204 or 304)
            && long.TryParse(Head.Header("content-length"), CultureInfo.InvariantCulture, out var promised) ? promised : null;
        Body = new BodyStream(exchange, content, length);
    }

    public ValueList<ResponseHead> Interim => _exchange.Interim;
    public ResponseHead Head => _exchange.Head!;

    /// <summary>Fails with a <see cref="TransferException"/>.</summary>
    public Stream Body { get; }

    /// <summary>Known once <see cref="Body"/> has been read to its end.</summary>
    public ValueList<Field> Trailers => _exchange.Trailers;

    public void Dispose()
    {
        Body.Dispose();
        _release();
    }

    private sealed class BodyStream(Http2Exchange exchange, Stream content, long? left) : ReadOnlyStream
    {
        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            try
            {
                return Count(await content.ReadAsync(buffer, cancellationToken), buffer.Length);
            }
            catch (Exception error) when (Http2Failure.Covers(error))
            {
                cancellationToken.ThrowIfCancellationRequested();
                throw Http2Failure.From(error, exchange);
            }
        }

        protected override void Dispose(bool disposing)
        {
            content.Dispose();
            base.Dispose(disposing);
        }

        /// <summary>
        /// A body of another length than was promised is malformed (RFC 9113, 8.1.1), which the handler lets pass.
        /// </summary>
        private int Count(int count, int asked)
        {
            left -= count;
            return left < 0 || (left > 0 && count == 0 && asked > 0)
                ? throw Http2Failure.Reset(exchange, Http2Failure.ProtocolError)
                : count;
        }
    }
}
