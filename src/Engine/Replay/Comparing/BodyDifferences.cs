using System.Text.Json.Nodes;
using System.Text.Unicode;
using DiffPlex;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Comparing;

/// <summary>Compares two bodies: JSON by value, other text by line, and the rest by byte.</summary>
internal static class BodyDifferences
{
    private const int MostListed = 50;

    /// <summary>Lining up lines takes time in proportion to the square of how many differ.</summary>
    private const int MostLinesAligned = 2000;

    public static IEnumerable<Difference> Between(CapturedBytes? before, CapturedBytes? after, IgnoreRules rules)
    {
        var (left, right) = (before?.ToArray(ResponseValues.BodyLimit) ?? [], after?.ToArray(ResponseValues.BodyLimit) ?? []);
        var notes = new List<Difference>();
        if (before?.IsTruncated == true || after?.IsTruncated == true)
        {
            var kept = Math.Min(before?.IsTruncated == true ? left.Length : int.MaxValue, after?.IsTruncated == true ? right.Length : int.MaxValue);
            (left, right) = (left[..Math.Min(kept, left.Length)], right[..Math.Min(kept, right.Length)]);
            notes.Add(new(DifferenceKind.Note, $"only the first {Units.Size(kept)} of the body were compared"));
        }

        var found = left.AsSpan().SequenceEqual(right) ? [] : Compare(left, right, rules).Take(MostListed + 1).ToList();
        if (found.Count > MostListed)
        {
            found[^1] = new(DifferenceKind.Note, "the body has more differences");
        }

        return found.Concat(notes);
    }

    private static IEnumerable<Difference> Compare(byte[] before, byte[] after, IgnoreRules rules)
    {
        try
        {
            var (left, right) = (JsonQuery.Parse(before), JsonQuery.Parse(after));
            return new JsonWalk(rules, [.. rules.PointersIn(left), .. rules.PointersIn(right)]).Compare(left, right, "$", "");
        }
        catch (FormatException)
        {
            return IsText(before) && IsText(after)
                ? Lines(RawText.Decode(before), RawText.Decode(after))
                : [new(DifferenceKind.Body, $"from byte {before.AsSpan().CommonPrefixLength(after)}", Units.Size(before.Length), Units.Size(after.Length))];
        }
    }

    private static bool IsText(byte[] bytes) => Utf8.IsValid(bytes) || !bytes.Contains((byte)0);

    private static IEnumerable<Difference> Lines(string before, string after)
    {
        var (left, right) = (before.Split('\n'), after.Split('\n'));
        var same = left.AsSpan().CommonPrefixLength(right);
        var diff = Differ.Instance.CreateCustomDiffs(Window(left), Window(right), false, text => text.Split('\n'));
        var listed = false;
        foreach (var block in diff.DiffBlocks)
        {
            for (var at = 0; at < Math.Max(block.DeleteCountA, block.InsertCountB); at++)
            {
                var (old, now) = (at < block.DeleteCountA, at < block.InsertCountB);
                listed = true;
                yield return new(
                    DifferenceKind.Body,
                    $"line {same + at + 1 + (now ? block.InsertStartB : block.DeleteStartA)}",
                    old ? diff.PiecesOld[block.DeleteStartA + at] : null,
                    now ? diff.PiecesNew[block.InsertStartB + at] : null);
            }
        }

        if (!listed)
        {
            yield return new(DifferenceKind.Body, "differs in its last line break");
        }

        string Window(string[] lines) => string.Join('\n', lines.Skip(same).Take(MostLinesAligned));
    }

    private sealed class JsonWalk(IgnoreRules rules, HashSet<string> ignored)
    {
        public IEnumerable<Difference> Compare(JsonNode? before, JsonNode? after, string path, string pointer) => (before, after) switch
        {
            _ when ignored.Contains(pointer) => [],
            (JsonObject left, JsonObject right) => left.Concat(right).Select(member => member.Key).Distinct().Where(key => !rules.Key(key))
                .SelectMany(key => Pair(
                    (left.ContainsKey(key), left[key]), (right.ContainsKey(key), right[key]),
                    JsonQuery.Member(path, key), $"{pointer}/{key.Replace("~", "~0").Replace("/", "~1")}")),
            (JsonArray left, JsonArray right) => Elements(left, right, path, pointer),
            _ => JsonNode.DeepEquals(before, after) ? [] : [new(DifferenceKind.Body, path, JsonQuery.ToJson(before), JsonQuery.ToJson(after))],
        };

        /// <summary>The equal ends are set apart first, so that one inserted element is one difference.</summary>
        private IEnumerable<Difference> Elements(JsonArray left, JsonArray right, string path, string pointer)
        {
            var (leftEnd, rightEnd) = (left.Count, right.Count);
            while (leftEnd != rightEnd && Math.Min(leftEnd, rightEnd) > 0
                && !Compare(left[leftEnd - 1], right[rightEnd - 1], path, $"{pointer}/{rightEnd - 1}").Any())
            {
                (leftEnd, rightEnd) = (leftEnd - 1, rightEnd - 1);
            }

            return Enumerable.Range(0, Math.Max(leftEnd, rightEnd)).SelectMany(at => Pair(
                at < leftEnd ? (true, left[at]) : default, at < rightEnd ? (true, right[at]) : default, $"{path}[{at}]", $"{pointer}/{at}"));
        }

        private IEnumerable<Difference> Pair((bool Exists, JsonNode? Node) left, (bool Exists, JsonNode? Node) right, string path, string pointer) =>
            (left.Exists && right.Exists) || ignored.Contains(pointer)
                ? Compare(left.Node, right.Node, path, pointer)
                : [new(DifferenceKind.Body, path, left.Exists ? JsonQuery.ToJson(left.Node) : null, right.Exists ? JsonQuery.ToJson(right.Node) : null)];
    }
}
