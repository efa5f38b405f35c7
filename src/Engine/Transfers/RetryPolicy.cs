using Workbench.Engine.Http;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Transfers;

internal sealed record AttemptOutcome(string? Scheme, int Status, string? RetryAfter, TransferError? Error);

/// <summary>Whether a finished attempt is tried again, and after how long.</summary>
internal static class RetryPolicy
{
    private const double LongestBackoffSeconds = 600;

    /// <summary>The longest wait that a timer takes, about 49 days.</summary>
    private const double LongestWaitSeconds = 4_000_000;

    /// <returns>The retry; or why a transient failure gets none; or neither, when there is nothing to retry.</returns>
    public static (RetryNotice? Retry, string? Refusal) Decide(
        RetryOptions options, AttemptOutcome outcome, int done, TimeSpan elapsed, DateTimeOffset now)
    {
        var count = options.Count ?? RetryOptions.DefaultCount;
        if (!options.Enabled || count == 0 || Problem(options, outcome) is not { } problem)
        {
            return default;
        }

        var asked = IsTransientHttp(outcome) ? RetryAfterSeconds(outcome.RetryAfter, now) : null;
        var (seconds, source) = (asked, options.DelaySeconds) switch
        {
            ( > 0 and var wait, _) => (wait, "Retry-After"),
            (_, > 0 and var wait) => (wait, "fixed delay"),
            _ => (Math.Min(Math.Pow(2, done), LongestBackoffSeconds), "backoff"),
        };
        var delay = TimeSpan.FromSeconds(Math.Min(seconds, LongestWaitSeconds));
        var budget = options.MaxSeconds is > 0 and var most ? most : double.MaxValue;

        // curl sets only whole seconds against a Retry-After, so waits of 1 s fit twice into 2 s.
        var refusal = done >= count ? $"{Units.Count(count, "retry", "retries")} used up"
            : elapsed.TotalSeconds >= budget ? $"the {Units.Time(TimeSpan.FromSeconds(budget))} allowed for retries ran out"
            : Math.Floor(elapsed.TotalSeconds) + asked > budget
                ? $"Retry-After asks for {Units.Time(delay)}, more than the time left for retries"
            : null;
        var reason = $"retry {done + 1} of {count} after {Units.Time(delay)} ({source})";
        return refusal is null ? (new(reason, problem, count - done, elapsed, delay, outcome.Error), null) : (null, refusal);
    }

    private static string? Problem(RetryOptions options, AttemptOutcome outcome) => outcome.Error switch
    {
        { Code: ErrorCode.TimedOut or ErrorCode.FtpAcceptTimeout } => ": timeout",
        { Code: ErrorCode.CouldNotResolveHost or ErrorCode.CouldNotResolveProxy } => ": timeout",
        { Detail: ErrorDetail.ConnectionRefused } when options.ConnectionRefused => ": connection refused",
        _ when IsTransientHttp(outcome) => ": HTTP error",
        not null when outcome is { Scheme: "ftp" or "ftps", Status: >= 400 and < 500 } => ": FTP error",
        not null when options.AllErrors => "(retrying all errors)",
        _ => null,
    };

    private static bool IsTransientHttp(AttemptOutcome outcome) => outcome is
    {
        Scheme: "http" or "https",
        Status: 408 or 429 or 500 or 502 or 503 or 504,
        Error: null or { Code: ErrorCode.HttpError },
    };

    /// <summary>A number of seconds or a date (RFC 9110, 10.2.3).</summary>
    private static double? RetryAfterSeconds(string? value, DateTimeOffset now) =>
        HttpDate.Parse(value) is { } date ? Math.Ceiling((date - now).TotalSeconds)
        : HeaderTokens.LeadingNumber(value) is { } seconds and < long.MaxValue ? seconds
        : null;
}
