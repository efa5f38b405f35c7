using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Retries that did not help, and retries that may have done harm.</summary>
internal static class RetryRules
{
    public static IEnumerable<Finding> Apply(Evidence evidence) => new[] { UsedUp(evidence), Unsafe(evidence) }.OfType<Finding>();

    private static Finding? UsedUp(Evidence evidence)
    {
        if (evidence.Noted(NoteKind.RetriesUsedUp) is not var (hop, why))
        {
            return null;
        }

        var made = evidence.Hops.Count(each => each.Cause == HopCause.Retry);
        var outcome = evidence.Status >= 400 ? $"still got {evidence.Status}" : "failed too";
        if (made < (evidence.Request.Retry.Count ?? RetryOptions.DefaultCount))
        {
            return new(FindingKind.RetriesUsedUp, Severity.Warning, hop.Number,
                $"Gave up after {Units.Count(made + 1, "attempt")}: {why}.",
                new(FixKind.Limit, "Lift the limit", "--retry-max-time 0",
                    request => request with { Retry = request.Retry with { MaxSeconds = null } }));
        }

        var more = Math.Max(RetryOptions.DefaultCount, made * 2);
        return new(FindingKind.RetriesUsedUp, Severity.Warning, hop.Number, $"Retries used up: attempt {made + 1} {outcome}.",
            new(FixKind.Limit, $"Allow {more} retries", $"--retry {more}",
                request => request with { Retry = request.Retry with { Count = more } }));
    }

    /// <summary>
    /// POST and PATCH are not idempotent (RFC 9110, 9.2.2). A request that never left, or that a 408 or 429 turned away
    /// unread, had no effect, and an Idempotency-Key lets the server spot the repeat.
    /// </summary>
    private static Finding? Unsafe(Evidence evidence)
    {
        Hop? risky = null;
        foreach (var hop in evidence.Hops)
        {
            if (hop.Cause == HopCause.Retry && risky is not null)
            {
                return new(FindingKind.UnsafeRetry, Severity.Warning, hop.Number,
                    $"{risky.Method} is not idempotent and was retried: the server may have acted on it more than once.",
                    new(FixKind.NoRetry, "Turn retry off", "--retry 0",
                        request => request with { Retry = request.Retry with { Enabled = false } }));
            }

            if (hop is { Method: "POST" or "PATCH", Sent: { } sent, Status: not (401 or 407 or 408 or 429) }
                && sent.Header("Idempotency-Key") is null && IsOfThisRequest(evidence, hop))
            {
                risky = hop;
            }
        }

        return null;
    }

    /// <summary>A token exchange is a POST too, but is not repeated with the request.</summary>
    private static bool IsOfThisRequest(Evidence evidence, Hop hop) => evidence.Attempt.Any(again => again.Url == hop.Url);
}
