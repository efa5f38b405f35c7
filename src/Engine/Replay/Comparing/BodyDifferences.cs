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
            var kept = Math.Min(
                before?.IsTruncated == true ? left.Length : int.MaxValue,
                after?.IsTruncated == true ? right.Length : int.MaxValue);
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
            return JsonDifferences.Between(left, right, rules);
        }
        catch (FormatException)
        {
            var place = $"from byte {before.AsSpan().CommonPrefixLength(after)}";
            return IsText(before) && IsText(after)
                ? Lines(RawText.Decode(before), RawText.Decode(after))
                : [new(DifferenceKind.Body, place, Units.Size(before.Length), Units.Size(after.Length))];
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
}
