using DiffPlex;
using DiffPlex.Chunkers;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Comparing;

/// <summary>Lines up two chains of hops, and names the hops that were added, have gone or answer differently.</summary>
internal static class HopDifferences
{
    public static IEnumerable<Difference> Between(SendResult before, SendResult after)
    {
        var (left, right) = (Chain(before), Chain(after));
        foreach (var block in Differ.Instance.CreateDiffs(Lines(left), Lines(right), false, false, new LineChunker()).DiffBlocks)
        {
            var gone = left.GetRange(block.DeleteStartA, block.DeleteCountA);
            foreach (var link in right.GetRange(block.InsertStartB, block.InsertCountB))
            {
                var twin = gone.Find(old => old.Place == link.Place);
                gone.Remove(twin!);

                // A new status on the last hop is reported as the request's status.
                if (twin != left[^1] || link != right[^1])
                {
                    yield return new(DifferenceKind.Hop, $"hop {link.Hop.Number}", twin?.ToString(), link.ToString());
                }
            }

            foreach (var link in gone)
            {
                yield return new(DifferenceKind.Hop, $"hop {link.Hop.Number}", link.ToString());
            }
        }
    }

    private static string Lines(List<Link> chain) => string.Join('\n', chain.Select(link => $"{link.Hop.Status} {link.Place}"));

    /// <summary>
    /// Token exchanges, tunnels and resends depend on what was cached or still open, so they say nothing of the server.
    /// </summary>
    private static List<Link> Chain(SendResult result)
    {
        var hops = result.Transfer.Hops;
        var start = UrlParser.TryParse(result.First.Url);
        return
        [
            .. hops.Where((hop, index) => index == hops.Count - 1
                    || (index >= result.TokenHops && hop.Kind != HopKind.Tunnel && hops[index + 1].Cause != HopCause.Resend))
                .Select(hop => new Link(hop, Printable.Of($"{hop.Method} {Place(UrlParser.TryParse(hop.Url), start)}"))),
        ];
    }

    /// <summary>
    /// Relative to the request's own URL, which holds captured ids and the environment's host. Queries hold nonces.
    /// </summary>
    private static string Place(Url? url, Url? start) =>
        url is null || start is null ? ""
        : !url.HasSameOrigin(start) ? $"{url.Scheme}://{url.Authority}{url.Path}"
        : url.Path == start.Path ? "" : url.Path;

    private sealed record Link(Hop Hop, string Place)
    {
        public override string ToString() => $"{Hop.Method} {(Hop.Status == 0 ? "failed" : Hop.Status)} {Hop.Url}";
    }
}
