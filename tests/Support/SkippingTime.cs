namespace Workbench.Support;

/// <summary>A clock on which every wait is over at once, and that moves only by the waits.</summary>
internal sealed class SkippingTime : TimeProvider
{
    private long _ticks;

    public DateTimeOffset Start { get; init; } = new(2030, 1, 1, 0, 0, 0, default);
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Read(ref _ticks);

    public override DateTimeOffset GetUtcNow() => Start.AddTicks(GetTimestamp());

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Interlocked.Add(ref _ticks, dueTime.Ticks);
        return System.CreateTimer(callback, state, TimeSpan.FromMilliseconds(1), Timeout.InfiniteTimeSpan);
    }
}
