using Workbench.Engine.Connections;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl.Reports;

/// <summary>A finished transfer, seen the way -w sees it: by its last attempt and its last response.</summary>
/// <param name="Number">Counted from 0 over the whole command.</param>
internal sealed record TransferFacts(
    CurlTransfer Transfer, long Number, TransferResult Result, string? OutputPath, long HeaderBytes)
{
    public IEnumerable<Hop> Attempt => Result.Hops.Skip(Result.LastAttempt);

    /// <summary>The last exchange with the origin, as against a proxy's tunnel.</summary>
    public Hop? Origin => Attempt.LastOrDefault(hop => hop.Kind != HopKind.Tunnel);

    public ResponseHead? HttpResponse => Origin is { Kind: HopKind.Http } hop ? hop.Response : null;
    public ValueList<Field> Headers => HttpResponse?.Headers ?? default;
    public ConnectionInfo? Connection => Attempt.LastOrDefault(hop => hop.Connection is not null)?.Connection;

    /// <summary>When the last redirect was followed.</summary>
    public TimeSpan RedirectTime =>
        Attempt.LastOrDefault(hop => hop.Cause == HopCause.Redirect)?.Times.Start - Attempt.First().Times.Start ?? default;

    public string? Header(string name) => Headers.ValueOf(name)?.Trim();

    /// <summary>
    /// The time from the start of a request to the end of a phase, added up over the requests of the attempt, as curl does.
    /// A request takes in the hops that only continue it, such as the one after a tunnel.
    /// </summary>
    /// <param name="isFirst">Whether a request's first hop to reach the phase counts, or its last.</param>
    public TimeSpan TimeTo(Func<Hop, TimeSpan?> phase, bool isFirst)
    {
        var (total, start, reached) = (TimeSpan.Zero, Attempt.First().Times.Start, (TimeSpan?)null);
        foreach (var hop in Attempt)
        {
            if (hop.Cause != HopCause.Continuation)
            {
                (total, start, reached) = (total + (reached - start ?? default), hop.Times.Start, null);
            }

            reached = isFirst ? reached ?? phase(hop) : phase(hop) ?? reached;
        }

        return total + (reached - start ?? default);
    }

    public long Speed(long bytes) =>
        (Result.Duration - Attempt.First().Times.Start).TotalSeconds is > 0 and var seconds ? (long)(bytes / seconds) : 0;
}
