using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>Two runs from history, to be compared under the ignore rules that are saved now.</summary>
internal sealed record RunPair(RunSummary Before, RunSummary After)
{
    /// <summary>A baseline is what the other is measured against. Otherwise the older run is.</summary>
    public static RunPair Of(RunSummary one, RunSummary other) =>
        (one.IsBaseline == other.IsBaseline ? one.StartedAt <= other.StartedAt : one.IsBaseline)
            ? new(one, other)
            : new(other, one);

    /// <param name="extraRules">More to ignore, for runs of something that is not saved.</param>
    public RunComparison Compare(Store store, IEnumerable<string> extraRules)
    {
        using var before = store.History.Load(Before.Id);
        using var after = store.History.Load(After.Id);
        var saved = SavedItem(store) is { } id ? store.Collections.Plan(id).ToDictionary(planned => planned.Id ?? 0) : [];
        return RunComparison.Of(before, after with { Results = [.. after.Results.Select(WithRulesOfToday)] }, extraRules);

        SendResult WithRulesOfToday(SendResult result) => saved.TryGetValue(result.ItemId ?? 0, out var planned)
            ? result with { Ignored = [.. planned.Folders.SelectMany(folder => folder.Ignored), .. planned.Saved.Ignored] }
            : result;
    }

    /// <summary>What was replayed, if the store still has it.</summary>
    public long? SavedItem(Store store) => After.ItemId is { } id ? store.Collections.Outline().Find(id)?.Id : null;
}
