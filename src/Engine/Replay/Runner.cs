using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>Replays requests in order. Its callbacks come from any thread, but one at a time.</summary>
internal sealed class Runner(Sender sender)
{
    private readonly Lock _lock = new();

    /// <summary>
    /// How many requests may be under way at once. One that captures always runs alone, so what follows can use it.
    /// </summary>
    public int Parallel { get; init; } = 1;

    /// <summary>Start nothing more after a request fails.</summary>
    public bool FailFast { get; init; }

    /// <summary>Called with a request's index as it starts. Returns its options, which can hold a live observer.</summary>
    public Func<int, TransferOptions?>? Starting { get; init; }

    /// <summary>Called with a request's index and result. Returns what the run keeps of it, if anything.</summary>
    public Func<int, SendResult, SendResult?>? Finished { get; init; }

    /// <param name="title">The path of what is replayed.</param>
    public async Task<Run> RunAsync(string title, IReadOnlyList<PlannedRequest> plan, CancellationToken token = default)
    {
        var (startedAt, started) = (sender.Time.GetUtcNow(), sender.Time.GetTimestamp());
        var results = new SendResult?[plan.Count];
        var running = new List<Task<bool>>();
        var (failed, index) = (false, 0);
        for (; index < plan.Count; index++)
        {
            var alone = plan[index].Saved.Captures.Any(capture => !capture.Disabled);
            await WaitUntilAtMostAsync(alone ? 0 : Parallel - 1);
            if (token.IsCancellationRequested || (failed && FailFast))
            {
                break;
            }

            running.Add(SendAsync(index, plan[index], results, token));
            await WaitUntilAtMostAsync(alone ? 0 : Parallel);
        }

        await WaitUntilAtMostAsync(0);
        return new(title)
        {
            Environment = sender.Environment?.Name,
            StartedAt = startedAt,
            Duration = sender.Time.GetElapsedTime(started),
            Results = [.. results.OfType<SendResult>()],
            Skipped = [.. plan.Skip(index).Select(planned => planned.Path)],
        };

        async Task WaitUntilAtMostAsync(int count)
        {
            while (running.Count > count || running.Exists(task => task.IsCompleted))
            {
                var done = await Task.WhenAny(running);
                running.Remove(done);
                failed |= !await done;
            }
        }
    }

    private async Task<bool> SendAsync(int index, PlannedRequest planned, SendResult?[] results, CancellationToken token)
    {
        TransferOptions? options;
        lock (_lock)
        {
            options = Starting?.Invoke(index);
        }

        var result = await sender.SendAsync(planned, options, token);
        lock (_lock)
        {
            results[index] = Finished is null ? result : Finished(index, result);
        }

        return result.Passed;
    }
}
