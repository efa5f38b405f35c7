using System.Text.Json.Nodes;

namespace Workbench.Engine.Replay.Comparing;

/// <summary>Compares two JSON documents by value: spacing, the order of keys and the spelling of numbers do not count.</summary>
/// <param name="ignored">JSON Pointers to the places that are left out.</param>
internal sealed class JsonDifferences(IgnoreRules rules, HashSet<string> ignored)
{
    public static IEnumerable<Difference> Between(JsonNode? before, JsonNode? after, IgnoreRules rules) =>
        new JsonDifferences(rules, [.. rules.PointersIn(before), .. rules.PointersIn(after)])
            .Compare(new(before), new(after), new("$", ""));

    private IEnumerable<Difference> Compare(Value? before, Value? after, Place place) => (before?.Node, after?.Node) switch
    {
        _ when ignored.Contains(place.Pointer) => [],
        (JsonObject left, JsonObject right) => Members(left, right, place),
        (JsonArray left, JsonArray right) => Elements(left, right, place),
        var (left, right) when before is not null && after is not null && JsonNode.DeepEquals(left, right) => [],
        _ => [new(DifferenceKind.Body, place.Path, before?.ToString(), after?.ToString())],
    };

    private IEnumerable<Difference> Members(JsonObject left, JsonObject right, Place place)
    {
        return left.Concat(right).Select(member => member.Key).Distinct().Where(key => !rules.Key(key))
            .SelectMany(key => Compare(In(left, key), In(right, key), place.Member(key)));

        static Value? In(JsonObject members, string key) => members.TryGetPropertyValue(key, out var node) ? new(node) : null;
    }

    /// <summary>The equal ends are set apart first, so that one inserted element is one difference.</summary>
    private IEnumerable<Difference> Elements(JsonArray left, JsonArray right, Place place)
    {
        var (leftEnd, rightEnd) = (left.Count, right.Count);
        while (leftEnd != rightEnd && Math.Min(leftEnd, rightEnd) > 0
            && !Compare(new(left[leftEnd - 1]), new(right[rightEnd - 1]), place.Element(rightEnd - 1)).Any())
        {
            (leftEnd, rightEnd) = (leftEnd - 1, rightEnd - 1);
        }

        return Enumerable.Range(0, Math.Max(leftEnd, rightEnd)).SelectMany(at =>
            Compare(at < leftEnd ? new(left[at]) : null, at < rightEnd ? new(right[at]) : null, place.Element(at)));
    }

    /// <summary>Tells a JSON null, which is a null node, from a value that is not there.</summary>
    private sealed record Value(JsonNode? Node)
    {
        public override string ToString() => JsonQuery.ToJson(Node);
    }

    private sealed record Place(string Path, string Pointer)
    {
        public Place Member(string key) =>
            new(JsonQuery.Member(Path, key), $"{Pointer}/{key.Replace("~", "~0").Replace("/", "~1")}");

        public Place Element(int index) => new($"{Path}[{index}]", $"{Pointer}/{index}");
    }
}
