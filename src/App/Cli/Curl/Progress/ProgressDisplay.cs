using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.App.Cli.Curl.Progress;

/// <summary>
/// Shows how the transfers of a command are getting on. A thread of its own redraws it, so that the clock runs on while a
/// server stalls, and a fast transfer spends nothing on it. All drawing happens under one lock.
/// </summary>
internal abstract class ProgressDisplay(Descriptor target, TimeSpan period) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly List<TransferProgress> _live = [];
    private Thread? _clock;
    private volatile bool _isClosed;

    protected Descriptor Target { get; } = target;
    protected IReadOnlyList<TransferProgress> Live => _live;

    /// <summary>Null when the options turn it off.</summary>
    public static ProgressDisplay? For(ValueList<CommandOption> options, CurlConsole console) =>
        options.Has("silent") || options.Has("no-progress-meter") ? null
        : options.Has("parallel") ? new ParallelMeter(console.Error)
        : options.Has("progress-bar") ? new ProgressBar(console.Error)
        : new ProgressMeter(console.Error);

    public TransferProgress Begin(long? resumedAt)
    {
        using var turn = _lock.EnterScope();
        _live.Add(new(this, Math.Max(resumedAt ?? 0, 0)));
        if (_clock is null)
        {
            (_clock = new(Tick) { IsBackground = true }).UnsafeStart();
        }

        return _live[^1];
    }

    public void Show(TransferProgress transfer, ProgressMoment moment)
    {
        using var turn = _lock.EnterScope();
        if (moment == ProgressMoment.End)
        {
            _live.Remove(transfer);
        }

        Draw(transfer, moment);
    }

    public void Dispose()
    {
        using var turn = _lock.EnterScope();
        _isClosed = true;
        Close();
    }

    protected abstract void Draw(TransferProgress transfer, ProgressMoment moment);

    protected virtual void Close()
    {
    }

    private void Tick()
    {
        for (Thread.Sleep(period); !_isClosed; Thread.Sleep(period))
        {
            using var turn = _lock.EnterScope();
            if (!_isClosed && _live.Find(transfer => transfer.IsShown) is { } transfer)
            {
                Draw(transfer, ProgressMoment.Update);
            }
        }
    }
}

internal enum ProgressMoment
{
    /// <summary>An attempt has got as far as the network.</summary>
    Start,

    Update,

    /// <summary>A response is over, and a redirect, an auth leg or a retry follows.</summary>
    Break,

    End,
}
