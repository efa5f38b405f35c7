using System.Buffers;
using System.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http1;

/// <summary>
/// Sends a body while the response is being read, since a server may answer early, or ask first with 100 Continue.
/// </summary>
internal sealed class Upload : IDisposable
{
    private const int BufferSize = 256 * 1024;

    /// <summary>Room before a chunk's data for its size line.</summary>
    private const int Margin = 10;

    private readonly TransferContext _context;
    private readonly CancellationTokenSource _abort;
    private readonly TaskCompletionSource _goAhead = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task _task;
    private volatile bool _isStopped;
    private volatile bool _hasStarted;
    private volatile bool _isAllHandedOver;

    public Upload(TransferContext context, Stream connection, OutgoingRequest request)
    {
        _context = context;
        _abort = CancellationTokenSource.CreateLinkedTokenSource(context.Token);
        Token = _abort.Token;
        var source = request.Body!.OpenRead();
        _task = Task.Run(() => RunAsync(source, connection, request));
    }

    /// <summary>Also fires when the body cannot be read, so that nobody goes on waiting for a response.</summary>
    public CancellationToken Token { get; }

    public TransferException? ReadFailure { get; private set; }
    public TransferException? SendFailure { get; private set; }

    public void GoAhead() => _goAhead.TrySetResult();

    /// <summary>Stops if the final response means that the rest is not wanted, and says whether it did.</summary>
    public bool StopFor(int status) => _isStopped = !_isAllHandedOver && (status >= 300 || !_hasStarted);

    public async ValueTask FinishAsync()
    {
        if (!_isStopped)
        {
            await _task;
        }
    }

    public void Dispose()
    {
        _isStopped = true;
        _abort.Cancel();
        _abort.Dispose();
    }

    private async Task RunAsync(Stream source, Stream connection, OutgoingRequest request)
    {
        try
        {
            if (request.ExpectsContinue)
            {
                var patience = TimeSpan.FromSeconds(Math.Min(_context.Request.Http.Expect100Seconds ?? 1, 3600));
                await _goAhead.Task.WaitAsync(patience, _context.Session.Time, Token)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            _hasStarted = true;
            await CopyAsync(source, connection, request);
        }
        catch (TransferException error) when (error.Error.Code is ErrorCode.ReadFailed or ErrorCode.RewindFailed)
        {
            ReadFailure = error;
            await _abort.CancelAsync();
        }
        catch (Exception error)
            when (error is TransferException or IOException or OperationCanceledException or ObjectDisposedException)
        {
            SendFailure = error as TransferException
                ?? new(ErrorCode.SendFailed, $"Send failure: {error.GetBaseException().Message}");
        }
        finally
        {
            source.Dispose();
        }
    }

    private async Task CopyAsync(Stream source, Stream connection, OutgoingRequest request)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        var room = _context.PacedSize(request.IsChunked ? 64 * 1024 - Margin - 2 : BufferSize - Margin);
        for (var left = request.Body!.Length; !_isStopped && !_isAllHandedOver;)
        {
            var count = left == 0 ? 0 : await source.ReadAsync(buffer.AsMemory(Margin, (int)Math.Min(room, left ?? room)), Token);
            left -= count;
            if (count == 0 && left > 0)
            {
                throw new TransferException(ErrorCode.ReadFailed, "The file became shorter while it was being sent");
            }

            var frame = request.IsChunked ? Chunk(buffer, count) : buffer.AsMemory(Margin, count);
            if (_isStopped)
            {
                return;
            }

            _context.Wire(WireKind.DataSent, frame.Span);
            await _context.CountSentAsync(buffer.AsSpan(Margin, count));
            if (count == 0 || (left == 0 && !request.IsChunked))
            {
                _context.Info("We are completely uploaded and fine");
                _context.Reach(Phase.Sent);
                _isAllHandedOver = true;
            }

            await connection.WriteAsync(frame, Token);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static Memory<byte> Chunk(byte[] buffer, int count)
    {
        var sizeLine = $"{count:x}\r\n";
        Encoding.ASCII.GetBytes(sizeLine, buffer.AsSpan(Margin - sizeLine.Length));
        "\r\n"u8.CopyTo(buffer.AsSpan(Margin + count));
        return buffer.AsMemory(Margin - sizeLine.Length, sizeLine.Length + count + 2);
    }
}
