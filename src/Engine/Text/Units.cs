using System.Globalization;

namespace Workbench.Engine.Text;

/// <summary>Sizes, times and counts as the timeline and reports word them.</summary>
internal static class Units
{
    public static string Size(long bytes) => bytes switch
    {
        < 1_000 => $"{bytes} B",
        < 1_000_000 => Scaled(bytes / 1e3, "kB"),
        < 1_000_000_000 => Scaled(bytes / 1e6, "MB"),
        _ => Scaled(bytes / 1e9, "GB"),
    };

    public static string Time(TimeSpan time) => time.TotalSeconds switch
    {
        < 1 => Scaled(time.TotalMilliseconds, "ms"),
        < 120 => Scaled(time.TotalSeconds, "s"),
        _ => Scaled(time.TotalMinutes, "min"),
    };

    public static string Count(long count, string one, string? many = null) =>
        $"{count} {(count == 1 ? one : many ?? one + "s")}";

    private static string Scaled(double value, string unit) =>
        $"{value.ToString(value < 10 ? "0.#" : "0", CultureInfo.InvariantCulture)} {unit}";
}
