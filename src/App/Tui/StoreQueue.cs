using System.Runtime.ExceptionServices;
using Workbench.App.Tui.Themes;
using Workbench.Storage.Database;

namespace Workbench.App.Tui;

/// <summary>
/// Runs the screen's work on the store, in order and off the screen's thread, because another process may hold the lock. A
/// failure of the store becomes a notice.
/// </summary>
internal sealed class StoreQueue(Shell shell)
{
    // Waiting this long keeps keys that were typed ahead in order with the result, and is too short to feel like a freeze.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);

    private static readonly Notice Waiting = new("Waiting for the store...", Role.Muted);

    private readonly Queue<(Task Work, Action Finish)> _pending = [];
    private Task _last = Task.CompletedTask;

    /// <summary>Whether any work, or what follows it on the screen's thread, is still to be done.</summary>
    public bool IsBusy => _pending.Count > 0;

    /// <summary>For what the user asked for. <paramref name="done"/> usually runs before this returns.</summary>
    public void Run<T>(Func<T> work, Action<T> done, Action<StoreException>? failed = null)
    {
        Later(work, done, failed);
        if (Task.WaitAny([_last], Patience) < 0)
        {
            shell.Notice = Waiting;
        }

        FinishInOrder();
    }

    /// <summary>For a change whose only result is a notice.</summary>
    public void Run(Action change, string outcome, Action? then = null) => Run(
        () =>
        {
            change();
            return outcome;
        },
        message =>
        {
            then?.Invoke();
            shell.Notify(message, Role.Success);
        });

    /// <summary>For what nobody is waiting for. Like the rest, it is called on the screen's thread.</summary>
    public void Later<T>(Func<T> work, Action<T> done, Action<StoreException>? failed = null)
    {
        var task = _last.ContinueWith(_ => work(), TaskScheduler.Default);
        _last = task;
        _pending.Enqueue((task, () => Finish(task, done, failed)));
        task.ContinueWith(_ => shell.Post(FinishInOrder), TaskScheduler.Default);
    }

    public void Later(Action work) => Later(
        () =>
        {
            work();
            return true;
        },
        _ => { });

    /// <summary>Waits for the work so far. The store's own wait for its lock is bounded, so this ends.</summary>
    public void Drain() => Task.WaitAny(_last);

    /// <summary>An old reading of the store must never be taken in after a newer one.</summary>
    private void FinishInOrder()
    {
        while (_pending.TryPeek(out var next) && next.Work.IsCompleted)
        {
            shell.Guard(_pending.Dequeue().Finish);
        }
    }

    private void Finish<T>(Task<T> task, Action<T> done, Action<StoreException>? failed)
    {
        shell.Notice = shell.Notice == Waiting && !IsBusy ? null : shell.Notice;
        switch (task.Exception?.InnerException)
        {
            case null:
                done(task.Result);
                break;
            case StoreException failure when failed is not null:
                failed(failure);
                break;
            case StoreException failure:
                shell.Notify(failure.Message, Role.Error);
                break;
            case var fault:
                ExceptionDispatchInfo.Throw(fault);
                break;
        }

        foreach (var notice in shell.Store.TakeNotices())
        {
            shell.Warn(notice);
        }
    }
}
