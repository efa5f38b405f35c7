namespace Workbench.Storage.Database.Files;

/// <summary>
/// Keys and revisions. They follow the clock instead of counting from 1, so that after a restore no new one repeats one that a
/// draft or the history still refers to.
/// </summary>
internal static class Stamp
{
    /// <summary>In microseconds since 1970, which stays exact as a number in any JSON reader.</summary>
    public static long After(long last) =>
        Math.Max(last + 1, (DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond);
}
