using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>A finished transfer, with the views of it that several rules need.</summary>
internal sealed class Evidence(Request request, IReadOnlyList<Hop> hops, TransferError? error)
{
    public Request Request { get; } = request;
    public IReadOnlyList<Hop> Hops { get; } = hops;
    public TransferError? Error { get; } = error;
    public Hop Last { get; } = hops.Count > 0 ? hops[^1] : new();

    /// <summary>
    /// The HTTP exchanges of the last attempt. A retry starts over, so earlier ones say nothing about the outcome.
    /// </summary>
    public IReadOnlyList<Hop> Attempt { get; } = LastAttempt(hops);

    /// <summary>The last hop that got an answer. After a refused tunnel it is not the last hop.</summary>
    public Hop? Answer { get; } = hops.TakeLast(2).LastOrDefault(hop =>
        hop.Response is not null && hop.Kind != HopKind.Step && (hop == hops[^1] || hop.Kind == HopKind.Tunnel));

    public int Status => Answer?.Status ?? 0;

    /// <summary>Whether the origin turned the request away for who sent it.</summary>
    public bool WasDenied => (Status is 401 or 403 && Answer!.Kind == HopKind.Http) || Error?.Code == ErrorCode.LoginDenied;

    /// <summary>The host of a hop, with its port when that is not the usual one.</summary>
    public static string HostOf(Hop hop) => UrlParser.TryParse(hop.Url)?.Authority ?? hop.Url;

    /// <summary>When a hop first needed a tunnel, it is the CONNECT before it that carries its changes.</summary>
    public bool Changed(Hop hop, ChangeKind kind) =>
        hop.Changes.Any(change => change.Kind == kind)
        || (Hops.ElementAtOrDefault(hop.Number - 2) is { Kind: HopKind.Tunnel } tunnel && Changed(tunnel, kind));

    /// <summary>The last hop with a note of that kind.</summary>
    public (Hop Hop, string Text)? Noted(NoteKind kind)
    {
        foreach (var hop in Hops.Reverse())
        {
            if (hop.Notes.FirstOrDefault(note => note.Kind == kind) is { } note)
            {
                return (hop, note.Text);
            }
        }

        return null;
    }

    private static List<Hop> LastAttempt(IReadOnlyList<Hop> hops)
    {
        var start = hops.Count - 1;
        while (start > 0 && hops[start].Cause != HopCause.Retry)
        {
            start--;
        }

        return [.. hops.Skip(start).Where(hop => hop.Kind == HopKind.Http)];
    }
}
