namespace Workbench.App.Cli.Curl.Progress;

/// <summary>The fixed-width fields of curl's meters.</summary>
internal static class MeterText
{
    /// <summary>Five columns, in units of 1024.</summary>
    public static string Size(long bytes) => bytes switch
    {
        < 100_000 => $"{bytes,5}",
        < 10_000L << 10 => $"{bytes >> 10,4}k",
        < 100L << 20 => Tenths(bytes, 20, 'M'),
        < 10_000L << 20 => $"{bytes >> 20,4}M",
        < 100L << 30 => Tenths(bytes, 30, 'G'),
        < 10_000L << 30 => $"{bytes >> 30,4}G",
        < 10_000L << 40 => $"{bytes >> 40,4}T",
        _ => $"{bytes >> 50,4}P",
    };

    /// <summary>Eight columns.</summary>
    public static string Time(long seconds) => seconds switch
    {
        <= 0 => "--:--:--",
        < 100 * 3600 => $"{seconds / 3600,2}:{seconds / 60 % 60:00}:{seconds % 60:00}",
        < 1000 * 86_400 => $"{seconds / 86_400,3}d {seconds / 3600 % 24:00}h",
        _ => $"{Math.Min(seconds / 86_400, 9_999_999),7}d",
    };

    public static long Percent(long part, long? whole) => whole > 0 ? (long)(100.0 * part / whole) : 0;

    public static long Speed(long bytes, TimeSpan time) => (long)(bytes / Math.Max(time.TotalSeconds, 1e-6));

    private static string Tenths(long bytes, int shift, char unit) =>
        $"{bytes >> shift,2}.{(bytes & ((1L << shift) - 1)) * 10 >> shift}{unit}";
}

/// <summary>The speed over the last few readings.</summary>
internal sealed class RecentSpeed
{
    private const int Readings = 5;

    private readonly Queue<(long Bytes, TimeSpan At)> _readings = new([default]);

    public long After(long bytes, TimeSpan at)
    {
        _readings.Enqueue((bytes, at));
        var oldest = _readings.Count > Readings ? _readings.Dequeue() : _readings.Peek();
        return MeterText.Speed(Math.Max(bytes - oldest.Bytes, 0), at - oldest.At);
    }
}
