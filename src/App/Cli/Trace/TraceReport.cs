using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Trace;

/// <summary>The text form of <c>workbench trace</c>: the hops, a summary, and the diagnosis.</summary>
internal static class TraceReport
{
    public static string Of(TransferTrace trace, bool withHeaders)
    {
        using var text = new StringWriter();
        TimelineText.Write(text, trace.Result.Hops, withHeaders: withHeaders);
        text.Write($"\n{Summary(trace.Result)}\n");
        foreach (var finding in trace.Findings)
        {
            text.Write($"{finding.Severity.ToString().ToLowerInvariant()} (hop {finding.Hop}): {Printable.Of(finding.Text)}\n");
            if (finding.Fix is { } fix)
            {
                text.Write($"  fix: {Printable.Of(fix.Option is null ? fix.Label : $"{fix.Label}: {fix.Option}")}\n");
            }
        }

        return text.ToString();
    }

    private static string Summary(TransferResult result) => string.Join(", ", new[]
    {
        Units.Count(result.Hops.Count, "hop"),
        result.Hops.Count(hop => hop.Cause == HopCause.Redirect) is > 0 and var redirects
            ? Units.Count(redirects, "redirect")
            : null,
        result.Retries > 0 ? Units.Count(result.Retries, "retry", "retries") : null,
        Units.Time(result.Duration),
        result.Error is { } error ? $"exit code {(int)error.Code}" : null,
    }.OfType<string>());
}
