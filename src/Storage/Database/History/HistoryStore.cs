using System.Collections.Concurrent;
using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database.History;

/// <summary>Past runs and single sends, redacted, and the baselines among them.</summary>
internal sealed class HistoryStore(RecordFile file, Func<Settings> settings)
{
    /// <summary>
    /// What this process sent, as it was written, so that it can be sent again although history lacks its secrets.
    /// </summary>
    private readonly ConcurrentDictionary<(DateTimeOffset, string), SavedRequest> _originals = [];

    public bool IsOn => settings().HistoryRuns > 0;

    /// <summary>Records a single send. Null when history is off.</summary>
    public RunSummary? Add(SendResult result, string? environment) => Add(Run.Of(result, environment));

    /// <summary>Records a finished run, which stays the caller's. Null when history is off.</summary>
    public RunSummary? Add(Run run)
    {
        if (!IsOn)
        {
            return null;
        }

        var recorder = Begin(run.Title, run.ItemId, run.Environment);
        foreach (var (index, result) in run.Results.Index())
        {
            recorder.Add(index, result);
            if (!result.IsRedacted)
            {
                _originals[Identity(result)] = result.Saved;
            }
        }

        return recorder.Finish(run);
    }

    /// <summary>Records a run while it goes, even when history is off.</summary>
    public RunRecorder Begin(string title, long? itemId, string? environment) =>
        new(file, settings(), title, itemId, environment);

    /// <summary>Newest first.</summary>
    /// <param name="search">Words that one request must all have in its path, method, URLs, statuses or failures.</param>
    public IReadOnlyList<RunSummary> List(int limit = int.MaxValue, string? search = null) => file.Read(records =>
    {
        var words = search?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        var ids = RunRecords.Ids(records).Reverse();
        if (words.Length > 0)
        {
            ids = ids.Chunk(100).SelectMany(chunk => records.Find(RunRecords.Contents, chunk)
                .Where(found => RunRecords.ReadContents(found.Value).Lines.Any(HasAll))
                .Select(found => found.Key).OrderDescending());
        }

        return RunRecords.ReadSummaries(records, [.. ids.Take(limit)]);

        bool HasAll(string line) => words.All(word => line.Contains(word, StringComparison.OrdinalIgnoreCase));
    }, () => []);

    /// <summary>The run with its hops and bodies. The caller disposes it.</summary>
    /// <param name="shelf">Takes the bodies, which are otherwise all in memory. It goes with the run.</param>
    public Run Load(long id, BodyShelf? shelf = null) => file.Read(records =>
    {
        var summary = RunRecords.ReadSummaries(records, [id]).FirstOrDefault() ?? throw Gone(id);
        var contents = RunRecords.ReadContents(records.Find(RunRecords.Contents, id) ?? throw Gone(id));
        var results = contents.Batches.Select(key => records.Find(RunRecords.Batches, key) ?? throw Gone(id))
            .SelectMany(batch => JsonSerializer.Deserialize(batch, RunJson.Default.RecordedSendArray)!)
            .Select(recorded => (recorded.Index, Result: recorded.Restore(shelf)));
        return new Run(summary.Title)
        {
            ItemId = summary.ItemId,
            Environment = summary.Environment,
            StartedAt = summary.StartedAt,
            Duration = summary.Duration,
            Results = [.. results.OrderBy(found => found.Index).Select(found => found.Result)],
            Skipped = [.. contents.Skipped],
            Shelf = shelf,
        };
    }, () => throw Gone(id));

    /// <summary>The request behind a result, if this process sent it.</summary>
    public SavedRequest? OriginalOf(SendResult result) => _originals.GetValueOrDefault(Identity(result));

    /// <summary>Makes a run the baseline of what it replayed in its environment, in place of any other.</summary>
    public void Pin(long id) => file.Write(records =>
    {
        var run = RunRecords.ReadSummaries(records, [id]).FirstOrDefault() ?? throw Gone(id);
        var others = RunRecords.ReadSummaries(records, RunRecords.Pinned(records))
            .Where(other => !IsOf(other, run.Title, run.ItemId) || other.Environment != run.Environment);
        RunRecords.SetPinned(records, others.Select(other => other.Id).Append(id));
    });

    public void Unpin(long id) => file.Write(records => RunRecords.SetPinned(records, RunRecords.Pinned(records).Except([id])));

    /// <summary>The baseline for that environment, or failing that the one pinned last for any other.</summary>
    public RunSummary? Baseline(string title, long? itemId, string? environment) => file.Read(
        records => RunRecords.ReadSummaries(records, RunRecords.Pinned(records)).Where(run => IsOf(run, title, itemId))
            .OrderBy(run => run.Environment == environment).LastOrDefault(),
        () => null);

    public void Delete(long id) => file.Write(records => RunRecords.Delete(records, [id]));

    /// <summary>Removes every run but the baselines.</summary>
    public void Clear() =>
        file.Write(records => RunRecords.Delete(records, [.. RunRecords.Ids(records).Except(RunRecords.Pinned(records))]));

    /// <summary>The id survives a rename, and the title survives deleting and importing again.</summary>
    private static bool IsOf(RunSummary run, string title, long? itemId) =>
        (itemId is not null && run.ItemId == itemId) || run.Title == title;

    private static (DateTimeOffset, string) Identity(SendResult result) => (result.Transfer.StartedAt, result.Path);

    private static StoreException Gone(long id) =>
        new(StoreFault.NotFound, $"Run {id} is not in the history, or is there no longer.");
}
