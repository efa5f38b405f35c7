using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>Finds where a chain goes round in circles, so that the timeline can show the first lap and sum up the rest.</summary>
internal static class Repeats
{
    private const int ShortestFolded = 3;

    /// <summary>
    /// The hops in order: each alone, but for runs of hops that only repeat earlier ones. The last is always alone.
    /// </summary>
    public static List<Hop[]> Group(IReadOnlyList<Hop> hops)
    {
        var groups = new List<Hop[]>();
        var seen = new HashSet<(string, string, int)>();
        var run = new List<Hop>();
        foreach (var hop in hops)
        {
            if (hop.Cause == HopCause.Retry)
            {
                seen.Clear();
            }

            if (!seen.Add((hop.Method, hop.Url, hop.Status)) && hop != hops[^1] && hop.Kind != HopKind.Step)
            {
                run.Add(hop);
                continue;
            }

            groups.AddRange(run.Count >= ShortestFolded ? [[.. run]] : run.Chunk(1));
            groups.Add([hop]);
            run.Clear();
        }

        return groups;
    }
}
