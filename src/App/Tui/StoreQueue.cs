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

    private readonly Lock _gate = new();
    private Task _last = Task.CompletedTask;
    private int _unfinished;

    /// <summary>Whether any work, or what follows it on the screen's thread, is still to be done.</summary>
    public bool IsBusy => Volatile.Read(ref _unfinished) > 0;

    /// <summary>For what the user asked for. <paramref name="done"/> usually runs before this returns.</summary>
    public void Run<T>(Func<T> work, Action<T> done, Action<StoreException>? failed = null)
    {
        var task = Enqueue(work);
        if (Task.WaitAny([task], Patience) == 0)
        {
            Finish(task, done, failed);
        }
        else
        {
            shell.Notice = Waiting;
            FinishLater(task, done, failed);
        }
    }

    /// <summary>For what nobody is waiting for.</summary>
    public void Later<T>(Func<T> work, Action<T> done, Action<StoreException>? failed = null) => FinishLater(Enqueue(work), done, failed);

    public void Later(Action work) => Later(
        () =>
        {
            work();
            return true;
        },
        _ => { });

    /// <summary>Waits for the work so far. The store's own wait for its lock is bounded, so this ends.</summary>
    public void Drain() => Task.WaitAny(_last);

    private Task<T> Enqueue<T>(Func<T> work)
    {
        lock (_gate)
        {
            Interlocked.Increment(ref _unfinished);
            var task = _last.ContinueWith(_ => work(), TaskScheduler.Default);
            _last = task;
            return task;
        }
    }

    private void FinishLater<T>(Task<T> task, Action<T> done, Action<StoreException>? failed) =>
        task.ContinueWith(_ => shell.Post(() => Finish(task, done, failed)), TaskScheduler.Default);

    private void Finish<T>(Task<T> task, Action<T> done, Action<StoreException>? failed)
    {
        Interlocked.Decrement(ref _unfinished);
        shell.Notice = shell.Notice == Waiting ? null : shell.Notice;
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
