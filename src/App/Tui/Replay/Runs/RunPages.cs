using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>
/// Opens history and runs. The last run outlives its page, so a replay goes on while the user does something else.
/// </summary>
internal sealed class RunPages(Shell shell)
{
    private HistoryPage? _history;

    public RunPage? LastRun { get; private set; }
    public RunsPage? Shown => shell.Page as RunsPage;

    public void ShowHistory()
    {
        shell.ShowPage(_history ??= new(shell, Open));
        _history.Reload();
    }

    public void ShowLastRun()
    {
        shell.ShowPage(LastRun!);
        LastRun!.ShowSelected();
    }

    /// <summary>A single send comes back as a request with its hops, and a replay as its list of results.</summary>
    public void Open(RunSummary summary) => Open(summary, resend: false);

    public void Again(RunSummary summary)
    {
        if (Shown is HistoryPage && summary is { IsSingle: true, Skipped: 0 })
        {
            Open(summary, resend: true);
        }
        else if (shell.Library.Outline.Find(summary.ItemId ?? 0) is { } entry)
        {
            Replay(entry);
        }
        else
        {
            shell.Notify($"{summary.Title} is no longer saved. Its requests can still be opened one by one.", Role.Warning);
        }
    }

    public void Replay(Entry entry)
    {
        var environment = shell.Environments.For(entry.Collection.Id);
        shell.Queue.Run(() => shell.Store.Collections.Plan(entry.Id), plan =>
        {
            if (plan.Count == 0)
            {
                shell.Notify($"{entry.Path} has no requests to replay.");
                return;
            }

            if (shell.Drafts.Aside.Append(shell.Draft).Any(draft => draft.IsDirty && plan.Any(planned => planned.Id == draft.Id)))
            {
                shell.Notify("A replay sends what is saved, without your unsaved changes.");
            }

            var run = LiveRun.Planned(entry, plan);
            var running = run.RunAsync(shell.Environments.SenderFor(environment), plan, shell.Store, environment?.Id);
            var page = Show(new(shell, run));
            _ = running.ContinueWith(task => shell.Post(() => Finish(page, task)), TaskScheduler.Default);
        });
    }

    /// <summary>
    /// Opens the request behind a result: the saved one if it is still the same, and otherwise a copy of what was sent.
    /// </summary>
    public void OpenRequest(SendResult result, Action<SavedRequest> then) => shell.Queue.Run(
        () => shell.Store.Reopen(result) is var planned && planned.Id is { } id
            ? (Planned: planned, IsCurrent: shell.Store.Collections.Load(id).Item == planned.Saved)
            : (Planned: planned, IsCurrent: false),
        found =>
        {
            var (saved, id) = (found.Planned.Saved, found.Planned.Id);
            if (found.IsCurrent && !shell.Drafts.HasChanges(id!.Value))
            {
                shell.Drafts.Open(id.Value, Opened);
                return;
            }

            shell.Drafts.Show(new(saved) { Folders = found.Planned.Folders });
            Opened();

            void Opened()
            {
                shell.Commands.Run("focus.request");
                if (Redaction.IsIncomplete(saved.Request))
                {
                    shell.Warn("History keeps no secrets. Type the masked ones in again before you send.");
                }

                then(saved);
            }
        });

    private void Open(RunSummary summary, bool resend) => shell.Queue.Run(() => shell.Store.History.Load(summary.Id), run =>
    {
        if (run is not { Results: [var result], Skipped: [] })
        {
            Show(new(shell, LiveRun.Stored(summary, run)) { Back = Shown is HistoryPage ? ShowHistory : null });
            return;
        }

        OpenRequest(result, saved =>
        {
            shell.ShowTransfer(RunRow.Of(result).Transfer);
            if (resend && !Redaction.IsIncomplete(saved.Request))
            {
                shell.Send();
            }
        });
    });

    private RunPage Show(RunPage page)
    {
        LastRun?.Dispose();
        LastRun = page;
        ShowLastRun();
        return page;
    }

    private void Finish(RunPage page, Task running)
    {
        running.GetAwaiter().GetResult();
        page.OnFinished();
        shell.Library.ReloadHistory();
        var (run, store) = (page.Run!, shell.Store);
        if (page == LastRun && shell.Page != page)
        {
            shell.Notify($"Replayed {run.Title}: {RunText.Counts(run)}.", run.Failed == 0 ? Role.Success : Role.Error);
        }

        shell.Queue.Later(
            () => run.Id != 0 && store.History.Baseline(run.Title, run.ItemId, run.Environment) is { } baseline
                ? new RunPair(baseline, run).Compare(store, [])
                : null,
            comparison => page.Verdict = comparison is null ? null
                : ($"{Glyphs.Current.Pin} {ComparisonDialog.Verdict(comparison)}",
                    comparison.HasDrift ? Role.Warning : Role.Success));
    }
}
