using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Comparing;

/// <summary>What changed from one run to another, request by request.</summary>
/// <param name="Requests">Those of the later run in its order, and then those that only the earlier one had.</param>
internal sealed record RunComparison(ValueList<RequestComparison> Requests)
{
    /// <summary>A time counts as changed when it doubles or halves, and by more than noise on a network would.</summary>
    private static readonly TimeSpan NoticeableTime = TimeSpan.FromMilliseconds(100);

    public bool HasDrift => Requests.Any(request => request.HasDrift);

    /// <summary>Both runs should be redacted, as those from history are, or neither.</summary>
    /// <param name="ignored">Rules for <see cref="IgnoreRules"/>, besides those saved with the requests.</param>
    /// <exception cref="FormatException">One of those is not valid.</exception>
    public static RunComparison Of(Run before, Run after, IEnumerable<string>? ignored = null)
    {
        string[] rules = [.. ignored ?? []];
        IgnoreRules.Validate(rules);
        var earlier = new Counterparts(before, after);
        List<RequestComparison> requests = [.. after.Results.Select(result => Compare(earlier.Take(result), result))];
        requests.AddRange(earlier.Left().Select(gone =>
            new RequestComparison(gone.Path, gone, null, [new(DifferenceKind.Request, "request", gone.First.Method)])));
        return new([.. requests]);

        RequestComparison Compare(SendResult? old, SendResult now) => new(now.Path, old, now, old is null
            ? [new(DifferenceKind.Request, "request", After: now.First.Method)]
            : before.WithBodies(old, left => after.WithBodies(now, right => Between(left, right, rules))));
    }

    private static ValueList<Difference> Between(SendResult before, SendResult after, string[] ignored)
    {
        var rules = new IgnoreRules(ignored.Concat(after.Ignored));
        var (left, right) = (before.Transfer, after.Transfer);
        var differences = new List<Difference>();
        if (left.Status != right.Status || left.Error?.Code != right.Error?.Code)
        {
            differences.Add(new(DifferenceKind.Status, "status", Outcome(left), Outcome(right)));
        }

        differences.AddRange(rules.Hops ? [] : HopDifferences.Between(before, after));
        if (left.Last.Response is { } oldHead && right.Last.Response is { } newHead)
        {
            differences.AddRange(Headers(oldHead.Headers, newHead.Headers, rules));
            differences.AddRange(
                rules.Body ? [] : BodyDifferences.Between(left.Last.Capture?.Body, right.Last.Capture?.Body, rules));
        }

        if ((right.Duration - left.Duration).Duration() > NoticeableTime && right.Duration / left.Duration is > 2 or < 0.5)
        {
            differences.Add(new(DifferenceKind.Timing, "time", Units.Time(left.Duration), Units.Time(right.Duration)));
        }

        return [.. differences];
    }

    private static string Outcome(TransferResult transfer) => transfer.Error?.Message ?? $"{transfer.Status}";

    private static IEnumerable<Difference> Headers(ValueList<Field> before, ValueList<Field> after, IgnoreRules rules)
    {
        var (left, right) = (ByName(before), ByName(after));
        return before.Concat(after).Select(header => header.Name).Distinct(StringComparer.OrdinalIgnoreCase)
            .Where(name => !rules.Header(name))
            .Select(name => new Difference(DifferenceKind.Header, name, Joined(left[name]), Joined(right[name])))
            .Where(difference => difference.Before != difference.After);

        // A cookie's value and expiry are new in every response. Which cookies are set is what lasts.
        static ILookup<string, string> ByName(ValueList<Field> headers) => headers.ToLookup(
            header => header.Name,
            header => header.Is("Set-Cookie") ? header.Value.Split('=')[0] : header.Value,
            StringComparer.OrdinalIgnoreCase);

        static string? Joined(IEnumerable<string> values) =>
            values.Any() ? string.Join(", ", values.Order(StringComparer.Ordinal)) : null;
    }

    /// <summary>Pairs results by the store's id, which survives a rename, and otherwise by path and then order.</summary>
    private sealed class Counterparts
    {
        private readonly Run _before;
        private readonly Run _after;
        private readonly Dictionary<long, SendResult> _byId = [];
        private readonly Dictionary<string, Queue<SendResult>> _byPath = [];
        private readonly HashSet<SendResult> _taken = new(ReferenceEqualityComparer.Instance);

        public Counterparts(Run before, Run after)
        {
            (_before, _after) = (before, after);
            var laterIds = after.Results.Select(result => result.ItemId).ToHashSet();
            foreach (var result in before.Results)
            {
                if (result.ItemId is not { } id || !laterIds.Contains(id) || !_byId.TryAdd(id, result))
                {
                    _byPath.TryAdd(Relative(before, result.Path), []);
                    _byPath[Relative(before, result.Path)].Enqueue(result);
                }
            }
        }

        public SendResult? Take(SendResult later)
        {
            var samePath = _byPath.GetValueOrDefault(Relative(_after, later.Path));
            if (_byId.Remove(later.ItemId ?? 0, out var found) || samePath?.TryDequeue(out found) == true)
            {
                _taken.Add(found!);
            }

            return found;
        }

        /// <summary>A request that the later run skipped has not gone.</summary>
        public IEnumerable<SendResult> Left()
        {
            var skipped = _after.Skipped.Select(path => Relative(_after, path)).ToHashSet();
            return _before.Results.Where(result => !_taken.Contains(result) && !skipped.Contains(Relative(_before, result.Path)));
        }

        private static string Relative(Run run, string path) =>
            path.StartsWith(run.Title, StringComparison.Ordinal) ? path[run.Title.Length..] : path;
    }
}

/// <param name="Before">Null for a request that is new, as <paramref name="After"/> is for one that has gone.</param>
internal sealed record RequestComparison(string Path, SendResult? Before, SendResult? After, ValueList<Difference> Differences)
{
    public bool HasDrift => Differences.Any(difference => difference.IsDrift);
}
