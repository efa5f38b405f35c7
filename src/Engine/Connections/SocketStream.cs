using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace Workbench.Engine.Connections;

/// <summary>A socket as a stream. A failure is an <see cref="IOException"/> in curl's words.</summary>
internal sealed class SocketStream(Socket socket) : DuplexStream
{
    private const int SmallReadAhead = 16 * 1024;
    private const int LargeReadAhead = 256 * 1024;
    private const int FastRead = 64 * 1024;
    private const int BatchSize = 512 * 1024;
    private const int BatchMilliseconds = 10;

    private static readonly TimeSpan PollSlice = TimeSpan.FromMilliseconds(50);

    private byte[] _ahead = [];
    private int _start;
    private int _end;
    private int _lastCount;
    private bool _batches;

    public Socket Socket { get; } = socket;

    /// <summary>
    /// Makes the asynchronous methods wait on the calling thread, which saves two thread switches a read. Cancelling one
    /// then shuts the socket down, so turn this off to read and write at once, or to go on after a cancelled read.
    /// </summary>
    public bool Blocking { get; set; }

    /// <summary>Reads more than was asked for. TLS asks for one record at a time, and a system call for each is slow.</summary>
    public bool ReadsAhead { get; set; }

    /// <summary>How long an asynchronous read waits before it fails with a <see cref="TimeoutException"/> inside.</summary>
    public TimeSpan? Patience { get; set; }

    /// <summary>Whether a read would return without waiting, within the time.</summary>
    public async ValueTask<bool> WaitReadableAsync(TimeSpan limit, CancellationToken token)
    {
        Batch(false);
        if (_start < _end || Socket.Poll(0, SelectMode.SelectRead))
        {
            return true;
        }

        if (limit == TimeSpan.Zero || Blocking)
        {
            return Poll(limit, token);
        }

        using var timer = CancellationTokenSource.CreateLinkedTokenSource(token);
        timer.CancelAfter(limit);
        try
        {
            await Socket.ReceiveAsync(Memory<byte>.Empty, timer.Token);
            return true;
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested)
        {
            return false;
        }
        catch (SocketException)
        {
            return true;
        }
    }

    public override int Read(Span<byte> buffer) => Read(buffer, CancellationToken.None);

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        _start < _end || (Blocking && Patience is null)
            ? new(Read(buffer.Span, cancellationToken))
            : WaitAndReadAsync(buffer, cancellationToken);

    public override void Write(ReadOnlySpan<byte> buffer) => Send(buffer, CancellationToken.None);

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (Blocking)
        {
            Send(buffer.Span, cancellationToken);
            return;
        }

        try
        {
            while (!buffer.IsEmpty)
            {
                buffer = buffer[await Socket.SendAsync(buffer, cancellationToken)..];
            }
        }
        catch (SocketException error)
        {
            throw Failure("Send", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        Socket.Dispose();
        base.Dispose(disposing);
    }

    private static IOException Failure(string action, SocketException error) => new($"{action} failure: {error.Message}", error);

    private int Read(Span<byte> buffer, CancellationToken token)
    {
        if (_start == _end)
        {
            if (!ReadsAhead)
            {
                return Receive(buffer, token);
            }

            (_start, _end) = (0, Receive(ReadAheadBuffer(), token));
        }

        return TakeAhead(buffer);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<int> WaitAndReadAsync(Memory<byte> buffer, CancellationToken token)
    {
        Batch(false);
        if (Patience is { } limit)
        {
            return await WaitReadableAsync(limit, token)
                ? Read(buffer.Span, token)
                : throw new IOException("Nothing arrived in time", new TimeoutException());
        }

        try
        {
            if (!ReadsAhead)
            {
                return await Socket.ReceiveAsync(buffer, token);
            }

            (_start, _end) = (0, await Socket.ReceiveAsync(ReadAheadBuffer().AsMemory(), token));
            return TakeAhead(buffer.Span);
        }
        catch (SocketException error)
        {
            throw Failure("Recv", error);
        }
    }

    /// <summary>Grows once a read has filled it, so that only connections that carry bulk pay for the large size.</summary>
    private byte[] ReadAheadBuffer()
    {
        if (_end == _ahead.Length && _ahead.Length < LargeReadAhead)
        {
            _ahead = GC.AllocateUninitializedArray<byte>(_ahead.Length == 0 ? SmallReadAhead : LargeReadAhead);
        }

        return _ahead;
    }

    private int TakeAhead(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, _end - _start);
        _ahead.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    private int Receive(Span<byte> buffer, CancellationToken token)
    {
        using var interrupt = InterruptOn(token);
        Batch(_lastCount >= FastRead && buffer.Length >= 2 * BatchSize);
        _lastCount = Socket.Receive(buffer, SocketFlags.None, out var error);
        if (_batches && error is (SocketError.TimedOut or SocketError.WouldBlock))
        {
            Batch(false);
            _lastCount = Socket.Receive(buffer, SocketFlags.None, out error);
        }

        token.ThrowIfCancellationRequested();
        return error == SocketError.Success ? _lastCount : throw Failure("Recv", new((int)error));
    }

    /// <summary>
    /// Waking for every packet of a fast download costs more than copying it. So while reads are large and much is still wanted,
    /// the system wakes us for a whole batch, or for what there is after a moment.
    /// </summary>
    private void Batch(bool batches)
    {
        if (batches != _batches)
        {
            _batches = batches;
            Socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReceiveLowWater, batches ? BatchSize : 1);
            Socket.ReceiveTimeout = batches ? BatchMilliseconds : 0;
        }
    }

    private void Send(ReadOnlySpan<byte> buffer, CancellationToken token)
    {
        using var interrupt = InterruptOn(token);
        while (!buffer.IsEmpty)
        {
            var count = Socket.Send(buffer, SocketFlags.None, out var error);
            token.ThrowIfCancellationRequested();
            buffer = error == SocketError.Success ? buffer[count..] : throw Failure("Send", new((int)error));
        }
    }

    private bool Poll(TimeSpan limit, CancellationToken token)
    {
        var started = Stopwatch.GetTimestamp();
        while (limit == Timeout.InfiniteTimeSpan || Stopwatch.GetElapsedTime(started) < limit)
        {
            token.ThrowIfCancellationRequested();
            if (Socket.Poll(limit > TimeSpan.Zero && limit < PollSlice ? limit : PollSlice, SelectMode.SelectRead))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Shutting a socket down wakes the thread that is blocked on it.</summary>
    private CancellationTokenRegistration InterruptOn(CancellationToken token) => token.UnsafeRegister(
        static socket =>
        {
            try
            {
                ((Socket)socket!).Shutdown(SocketShutdown.Both);
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // Already closed, which has woken the thread too.
            }
        },
        Socket);
}
