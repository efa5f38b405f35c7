namespace Workbench.Engine.Transfers;

/// <summary>
/// The time and speed limits of one attempt. Whichever passes first cancels <see cref="Token"/> and names itself.
/// </summary>
internal sealed class Deadlines(TransferContext context, CancellationToken cancellation) : IDisposable
{
    private const double DefaultConnectSeconds = 300;
    private const double LongestTimerSeconds = 4_000_000;
    private const int DefaultLowSpeedSeconds = 30;

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly TimeSpan _start = context.Elapsed;
    private ITimer? _total;
    private ITimer? _connect;
    private ITimer? _speed;
    private bool _isDisposed;
    private long _movedBefore;
    private int _slowSeconds;

    public CancellationToken Token => field == default ? field = _source.Token : field;
    public TransferError? Expired { get; private set; }

    private long Milliseconds => (long)(context.Elapsed - _start).TotalMilliseconds;

    public void Pause()
    {
        _total?.Dispose();
        _connect?.Dispose();
        _speed?.Dispose();
    }

    public void Resume()
    {
        var limits = context.Request.Limits;
        if (!_isDisposed && limits.MaxSeconds is > 0 and var seconds)
        {
            _total = After(seconds - (context.Elapsed - _start).TotalSeconds, () => Expire(Overdue()));
        }

        if (!_isDisposed && (limits.LowSpeedBytes > 0 || limits.LowSpeedSeconds > 0))
        {
            var second = TimeSpan.FromSeconds(1);
            _speed = context.Session.Time.CreateTimer(
                _ => CheckSpeed(limits.LowSpeedBytes ?? 1, limits.LowSpeedSeconds ?? DefaultLowSpeedSeconds),
                null, second, second);
        }
    }

    /// <summary>Limits the making of one connection, handshakes included. Dispose the result when it is made.</summary>
    /// <param name="hasHandshake">
    /// Without one, the system's own limit on connecting is the shorter, and no timer is needed.
    /// </param>
    public IDisposable? Connecting(bool hasHandshake)
    {
        double? seconds = context.Request.Limits.ConnectSeconds is > 0 and var given ? given
            : hasHandshake ? DefaultConnectSeconds
            : null;
        return _connect = seconds is null
            ? null
            : After(seconds.Value, () => Expire($"Connection timed out after {Milliseconds} milliseconds"));
    }

    public void Dispose()
    {
        Pause();
        lock (_lock)
        {
            _isDisposed = true;
            _source.Dispose();
        }
    }

    private ITimer After(double seconds, Action expire) => context.Session.Time.CreateTimer(
        _ => expire(), null, TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestTimerSeconds)), Timeout.InfiniteTimeSpan);

    private string Overdue() => (context.Hops.Count == 0 ? null : context.Hop) switch
    {
        null or { Connection: null, Kind: not HopKind.Step } => $"Connection timed out after {Milliseconds} milliseconds",
        { BodyBytesExpected: { } all } hop =>
            $"Operation timed out after {Milliseconds} milliseconds with {hop.BodyBytesReceived} out of {all} bytes received",
        var hop => $"Operation timed out after {Milliseconds} milliseconds with {hop.BodyBytesReceived} bytes received",
    };

    private void CheckSpeed(long bytesPerSecond, int seconds)
    {
        long moved = 0;
        for (var index = 0; index < context.Hops.Count; index++)
        {
            moved += context.Hops[index].BodyBytesReceived + context.Hops[index].BodyBytesSent;
        }

        _slowSeconds = moved - _movedBefore < bytesPerSecond ? _slowSeconds + 1 : 0;
        _movedBefore = moved;
        if (seconds > 0 && _slowSeconds >= seconds)
        {
            Expire($"Operation too slow. Less than {bytesPerSecond} bytes/sec transferred the last {seconds} seconds");
        }
    }

    private void Expire(string message)
    {
        lock (_lock)
        {
            if (!_isDisposed)
            {
                Expired ??= new(ErrorCode.TimedOut, message);
                _ = _source.CancelAsync();
            }
        }
    }
}
