using System.Text.Json.Serialization;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>What came of sending one saved request. Disposing it frees the bodies.</summary>
internal sealed record SendResult : IDisposable
{
    /// <summary>Such as <c>Billing/Invoices/List</c>; empty for a draft with no name.</summary>
    public required string Path { get; init; }

    /// <summary>The request as it was written, with its <c>{{references}}</c> and without what it inherits.</summary>
    public required SavedRequest Saved { get; init; }

    /// <summary>The store's name for the request.</summary>
    public long? ItemId { get; init; }

    /// <summary>A request that could not be sent has one hop, which carries the reason.</summary>
    public required TransferResult Transfer { get; init; }

    /// <summary>How many of the hops, at the start, fetched an OAuth token.</summary>
    public int TokenHops { get; init; }

    /// <summary>The variables whose absence stopped the send.</summary>
    public ValueList<string> Unset { get; init; }

    public ValueList<CheckResult> Checks { get; init; }
    public ValueList<CaptureResult> Captures { get; init; }

    /// <summary>What the request and its folders leave out of comparisons.</summary>
    public ValueList<string> Ignored { get; init; }

    /// <summary>Texts that must not be shown or kept unless the user asks.</summary>
    [JsonIgnore]
    public ValueList<string> SecretValues { get; init; }

    /// <summary>Whether this is a copy with its secrets hidden, as all that comes from history is.</summary>
    public bool IsRedacted { get; init; }

    public bool Passed => !Failures().Any();

    /// <summary>The request's own first hop.</summary>
    public Hop First => Transfer.Hops.Skip(TokenHops).FirstOrDefault(hop => hop.Kind != HopKind.Tunnel) ?? Transfer.Last;

    /// <summary>The method, or the scheme of a protocol that has none.</summary>
    public string Label => Schemes.Label(First.Method, First.Url);

    /// <summary>Why the request did not pass, one line for each reason.</summary>
    public IEnumerable<string> Failures()
    {
        if (Transfer.Error is not null || Transfer.Stopped)
        {
            return [Transfer.Error?.Message ?? "stopped before the last hop"];
        }

        if (Checks.Count + Captures.Count == 0 && Transfer.Status < 400)
        {
            return [];
        }

        var failures = Checks.Where(check => !check.Passed).Select(check => check.ToString())
            .Concat(Captures.Where(capture => capture.Value is null).Select(capture => capture.ToString()));
        return Checks.Count == 0 && Transfer.Status >= 400
            ? failures.Prepend($"status {Transfer.Status} {Transfer.Last.Response?.Reason}".TrimEnd())
            : failures;
    }

    public void Dispose() => Transfer.Dispose();
}
