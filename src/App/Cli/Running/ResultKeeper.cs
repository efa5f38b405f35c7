using System.Collections.Concurrent;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Cli.Running;

/// <summary>
/// Redacts, records and prints results on a thread of its own, since that takes as long as sending a small request does. Bodies
/// are let go, or shelved if a report needs them, so memory does not grow with the size of the responses.
/// </summary>
internal sealed class ResultKeeper : IDisposable
{
    /// <summary>Sends wait when more than this many bytes of bodies do.</summary>
    private const long MostWaitingBytes = 4 << 20;

    private readonly BlockingCollection<(int Index, SendResult Result)> _waiting = [];
    private readonly SortedDictionary<int, (SendResult Shown, SendResult Redacted)> _kept = [];
    private readonly SemaphoreSlim _progress = new(0, int.MaxValue);
    private readonly ManualResetEvent _finishing = new(false);
    private readonly BodyShelf _shelf = new();
    private readonly RunArguments _arguments;
    private readonly TextReport _text;
    private readonly int _bodyLimit;
    private readonly Task _worker;
    private RunRecorder? _recorder;
    private long _waitingBytes;

    public ResultKeeper(RunArguments arguments, TextReport text, RunRecorder? recorder, int bodyLimit)
    {
        (_arguments, _text, _recorder, _bodyLimit) = (arguments, text, recorder, bodyLimit);
        _worker = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Takes over a result, so that the runner keeps nothing of it.</summary>
    public SendResult? Add(int index, SendResult result)
    {
        Interlocked.Add(ref _waitingBytes, SizeOf(result));
        _waiting.Add((index, result));
        while (Interlocked.Read(ref _waitingBytes) > MostWaitingBytes && !_worker.IsCompleted)
        {
            _progress.Wait(millisecondsTimeout: 100);
        }

        return null;
    }

    /// <summary>The run as the reports get it, the run without its secrets, and its entry in history if it has one.</summary>
    public (Run Shown, Run Redacted, RunSummary? Recorded) Finish(Run run)
    {
        _waiting.CompleteAdding();
        _finishing.Set();
        _worker.GetAwaiter().GetResult();
        RunSummary? recorded = null;
        Record(recorder => recorded = recorder.Finish(run));
        return (
            run with { Results = [.. _kept.Values.Select(kept => kept.Shown)], Shelf = _shelf },
            run with { Results = [.. _kept.Values.Select(kept => kept.Redacted)], Shelf = _shelf },
            recorded);
    }

    public void Dispose()
    {
        _waiting.CompleteAdding();
        Task.WaitAny(_worker);
        _shelf.Dispose();
        _finishing.Dispose();
        _waiting.Dispose();
        _progress.Dispose();
    }

    private static long SizeOf(SendResult result) =>
        result.Transfer.Hops.Sum(hop => hop.BytesSent + (hop.Capture?.Body.Length ?? 0));

    private void Work()
    {
        foreach (var (index, result) in _waiting.GetConsumingEnumerable())
        {
            var size = SizeOf(result);
            Keep(index, result);
            Interlocked.Add(ref _waitingBytes, -size);
            _progress.Release();
            if (_waiting.Count == 0)
            {
                // Being woken for each of many quick results would cost more than keeping them does.
                _text.Flush();
                _finishing.WaitOne(millisecondsTimeout: 1);
            }
        }
    }

    private void Keep(int index, SendResult result)
    {
        var redacted = Redaction.Of(result, _bodyLimit);
        Record(recorder => recorder.Add(index, redacted));
        var shown = _arguments.WithSecrets ? result : redacted;
        _kept[index] = (shown, redacted);
        _text.Write(shown);
        LetGo(result, shelve: _arguments is { WithSecrets: true, HarFile: not null });
        LetGo(redacted, shelve: _arguments is not { Compare: false, HarFile: null, BaselineFile: null });
    }

    private void LetGo(SendResult result, bool shelve) => (shelve ? _shelf.Put(result) : result).Dispose();

    /// <summary>A store that cannot be written costs the history, but not the run or its verdict.</summary>
    private void Record(Action<RunRecorder> write)
    {
        try
        {
            if (_recorder is not null)
            {
                write(_recorder);
            }
        }
        catch (StoreException error)
        {
            _recorder = null;
            Complaint.Write($"this run is not recorded: {error.Message}");
        }
    }
}
