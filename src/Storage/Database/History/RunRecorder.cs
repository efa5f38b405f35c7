using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database.History;

/// <summary>
/// Writes a run to history as its results arrive. They are gathered into batches, so a run of small responses costs one write
/// and a run of large ones little memory.
/// </summary>
internal sealed class RunRecorder(RecordFile file, Settings settings, string title, long? itemId, string? environment)
{
    private const int BatchSize = 2 << 20;
    private const int LongestLine = 2000;

    private readonly List<long> _batches = [];
    private readonly List<string> _lines = [];
    private readonly List<byte[]> _pending = [];
    private RunSummary _summary = new(0, title) { ItemId = itemId, Environment = environment };
    private long _pendingSize;

    /// <summary>Takes a redacted copy, so the result stays the caller's.</summary>
    /// <param name="index">The request's place in the run. Results may arrive in any order.</param>
    public void Add(int index, SendResult result)
    {
        var kept = result.IsRedacted ? result : Redaction.Of(result, settings.HistoryBodyBytes);
        var recorded = RecordedSend.Of(index, kept, settings.HistoryBodyBytes);
        _pending.Add(JsonSerializer.SerializeToUtf8Bytes(recorded, RunJson.Default.RecordedSend));
        _pendingSize += _pending[^1].Length;
        Count(kept);
        if (!result.IsRedacted)
        {
            kept.Dispose();
        }

        if (_pendingSize >= BatchSize)
        {
            Flush([]);
        }
    }

    /// <summary>Writes the rest. The run's own results are not looked at.</summary>
    public RunSummary Finish(Run run)
    {
        _summary = _summary with { StartedAt = run.StartedAt, Duration = run.Duration, Skipped = run.Skipped.Count };
        Flush(run.Skipped);
        return _summary;
    }

    private void Count(SendResult result)
    {
        var transfer = result.Transfer;
        if (_lines.Count == 0)
        {
            _summary = _summary with
            {
                StartedAt = transfer.StartedAt,
                Method = result.Label,
                Url = Cut(result.First.Url),
                Status = transfer.Status,
                Error = transfer.Error?.Message,
            };
        }

        _summary = result.Passed
            ? _summary with { Passed = _summary.Passed + 1 }
            : _summary with { Failed = _summary.Failed + 1 };
        var hops = transfer.Hops.Select(hop => $"{hop.Method} {hop.Status} {hop.Url}").Distinct();
        string?[] words = [result.Path, environment, result.Passed ? "passed" : "failed", .. result.Failures(), .. hops];
        _lines.Add(Cut(string.Join(' ', words)));
    }

    /// <summary>The pending results as one JSON array.</summary>
    private byte[] TakePending()
    {
        var batch = new byte[_pendingSize + Math.Max(_pending.Count, 1) + 1];
        var at = 0;
        foreach (var json in _pending)
        {
            batch[at] = (byte)',';
            json.CopyTo(batch, at + 1);
            at += json.Length + 1;
        }

        (batch[0], batch[^1]) = ((byte)'[', (byte)']');
        _pending.Clear();
        _pendingSize = 0;
        return batch;
    }

    private static string Cut(string text) => text[..Math.Min(text.Length, LongestLine)];

    /// <summary>
    /// The run is listed from its first batch on, so one that is killed leaves nothing that cannot be dropped later.
    /// </summary>
    private void Flush(ValueList<string> skipped)
    {
        var batch = TakePending();
        (_summary, var key) = file.Write(records =>
        {
            var key = Stamp.After(records.LastKey(RunRecords.Batches));
            var summary = _summary.Id == 0 ? _summary with { Id = RunRecords.NewId(records) } : _summary;
            records.Add(RunRecords.Batches, [(key, batch)]);
            RunRecords.Write(records, summary, new([.. _batches, key], [.. _lines], [.. skipped]), settings.HistoryRuns);
            return (summary, key);
        });
        _batches.Add(key);
    }
}
