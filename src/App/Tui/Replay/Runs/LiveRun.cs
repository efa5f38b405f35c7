using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>
/// A replay as the screen knows it: going on now, or read back from history. Disposing it stops it and frees the bodies.
/// </summary>
internal sealed class LiveRun : IDisposable
{
    /// <summary>
    /// Once a run holds this many bytes of responses, it keeps only the start of each further one. History has more.
    /// </summary>
    private const long MemoryBudget = 32 << 20;
    private const int ExcerptSize = 4 << 10;

    private readonly CancellationTokenSource _cancel = new();
    private Task _running = Task.CompletedTask;
    private RunRecorder? _recorder;
    private long _held;

    private LiveRun(RunSummary summary, IReadOnlyList<RunRow> rows) => (Summary, Rows) = (summary, rows);

    /// <summary>Raised on any thread.</summary>
    public event Action? Changed;

    /// <summary>The counts so far. Its id is 0 until history has the run.</summary>
    public RunSummary Summary { get; private set; }

    public IReadOnlyList<RunRow> Rows { get; }
    public bool IsRunning { get; private set; }

    /// <summary>The request that started last.</summary>
    public int Current { get; private set; }

    /// <summary>Why the store has not kept the run or its cookies.</summary>
    public string? Problem { get; private set; }

    public static LiveRun Stored(RunSummary summary, Run run) =>
        new(summary, [.. run.Results.Select(RunRow.Of), .. run.Skipped.Select(path => new RunRow(path, ""))]);

    public static LiveRun Planned(Entry entry, IReadOnlyList<PlannedRequest> plan) => new(
        new(0, entry.Path) { ItemId = entry.Id },
        [.. plan.Select(planned => new RunRow(planned.Path, planned.Saved.Request.Label()))]);

    /// <param name="jarId">The environment whose cookies the requests use and add to.</param>
    public Task RunAsync(Sender sender, IReadOnlyList<PlannedRequest> plan, Store store, long? jarId)
    {
        IsRunning = true;
        Summary = Summary with { Environment = sender.Environment?.Name, StartedAt = sender.Time.GetUtcNow() };
        _recorder = store.History.IsOn ? store.History.Begin(Summary.Title, Summary.ItemId, Summary.Environment) : null;
        return _running = Task.Run(async () =>
        {
            IReadOnlyList<Cookie> before = [];
            Keep(() => before = store.Environments.LoadJar(jarId));
            var jar = new CookieJar(before);
            var runner = new Runner(sender)
            {
                Starting = index => Start(index, plan[index], sender) with { Cookies = jar },
                Finished = Finish,
            };
            var run = await runner.RunAsync(Summary.Title, plan, _cancel.Token);
            Summary = Summary with { Duration = run.Duration, Skipped = run.Skipped.Count };
            Keep(() => Summary = _recorder?.Finish(run) ?? Summary);
            Keep(() => store.Environments.UpdateJar(jarId, before, jar.Snapshot()));
            IsRunning = false;
        });
    }

    public void Cancel() => _cancel.Cancel();

    public void MarkBaseline(bool isBaseline) => Summary = Summary with { IsBaseline = isBaseline };

    public void Dispose()
    {
        Cancel();
        _ = _running.ContinueWith(_ => Rows.ToList().ForEach(row => row.Dispose()), TaskScheduler.Default);
    }

    /// <summary>Nobody types into a replay, so a conversation goes as it does under <c>workbench run</c>.</summary>
    private TransferOptions Start(int index, PlannedRequest planned, Sender sender)
    {
        var transfer = Rows[index].Start(planned, [.. Expansion.AllSecrets(sender.ScopeFor(planned.Folders))]);
        transfer.Token.Register(Cancel);
        Current = index;
        Changed?.Invoke();
        return transfer.Options with { Messages = null };
    }

    private SendResult Finish(int index, SendResult result)
    {
        Keep(() => _recorder?.Add(index, result));
        Summary = result.Passed ? Summary with { Passed = Summary.Passed + 1 } : Summary with { Failed = Summary.Failed + 1 };
        var kept = _held < MemoryBudget ? result : Redaction.Of(result, ExcerptSize);
        if (kept == result)
        {
            // A body and its wire bytes each spill to a file past a megabyte.
            _held += result.Transfer.Hops.Sum(hop => 2 * Math.Min(hop.BytesSent + hop.BytesReceived, 1 << 20));
        }
        else
        {
            result.Dispose();
        }

        Rows[index].Finish(kept);
        Changed?.Invoke();
        return kept;
    }

    /// <summary>A full disk costs the run its place in history, and nothing else.</summary>
    private void Keep(Action useStore)
    {
        try
        {
            useStore();
        }
        catch (StoreException error)
        {
            (_recorder, Problem) = (null, error.Message);
        }
    }
}
