using System.Globalization;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>How lists and titles word a run.</summary>
internal static class RunText
{
    public static string Name(RunSummary run) => run.Title == "" ? run.Url ?? "" : run.Title;

    /// <summary>The time of day for today, and the date as well for any other.</summary>
    public static string When(RunSummary run)
    {
        var local = run.StartedAt.ToLocalTime();
        return local.ToString(local.Date == DateTime.Today ? "HH:mm:ss" : "MMM dd HH:mm", CultureInfo.InvariantCulture);
    }

    public static string Counts(RunSummary run) => Join(
        $"{run.Passed} passed",
        run.Failed > 0 ? $"{run.Failed} failed" : null,
        run.Skipped > 0 ? $"{run.Skipped} not sent" : null);

    public static string Outcome(RunSummary run) => !run.IsSingle ? Counts(run) : run.Error is null ? $"{run.Status}" : "error";

    public static string Join(params IEnumerable<string?> parts) =>
        string.Join($" {Glyphs.Current.Separator} ", parts.Where(part => !string.IsNullOrEmpty(part)));

    public static void DrawVerdict(Canvas row, bool passed) =>
        row.Write(0, 0, passed ? Glyphs.Current.Pass : Glyphs.Current.Fail, passed ? Role.Success : Role.Error);

    /// <summary>Takes eleven columns.</summary>
    public static void DrawExchange(Canvas row, string method, int status, bool broke)
    {
        row.Write(0, 0, TextWidth.Fit(method, 6), Theme.ForMethod(method));
        row.Write(7, 0, broke ? "ERR" : status > 0 ? $"{status}" : "", broke ? Role.Error : Theme.ForStatus(status));
    }
}
