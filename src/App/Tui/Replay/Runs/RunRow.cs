using Workbench.App.Tui.Timeline;
using Workbench.Engine.Replay;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>One request of a run: waiting, under way or done. The runner's thread writes and the screen's reads.</summary>
internal sealed class RunRow(string path, string method) : IDisposable
{
    private LiveTransfer? _transfer;

    public string Path => path;
    public string Method => method;
    public SendResult? Result { get; private set; }
    public bool IsWaiting => _transfer is null && Result is null;

    /// <summary>Null until the request starts. For a row from history it is made when it is first looked at.</summary>
    public LiveTransfer? Transfer => _transfer ??= Result is { } result ? Ended(new(result.Saved.Request), result) : null;

    public static RunRow Of(SendResult result) => new(result.Path, result.Label) { Result = result };

    public LiveTransfer Start(PlannedRequest planned, IReadOnlyCollection<string> secrets) =>
        _transfer = new(planned.Saved.Request) { SecretValues = secrets };

    public void Finish(SendResult result)
    {
        Ended(_transfer!, result);
        Result = result;
    }

    public void Dispose()
    {
        _transfer?.Dispose();
        Result?.Dispose();
    }

    private static LiveTransfer Ended(LiveTransfer transfer, SendResult result)
    {
        (transfer.SecretValues, transfer.Checks) = ([.. result.SecretValues], Sending.CheckLines(result));
        transfer.Finish(result.Transfer, result.First.Request);
        return transfer;
    }
}
