using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>The commands for replaying, history, baselines and comparison.</summary>
internal sealed class RunCommands(Shell shell, RunPages pages)
{
    private HistoryStore History => shell.Store.History;
    private RunSummary? Selected => pages.Shown?.Run;
    private RunPage? ShownRun => pages.Shown as RunPage;
    private ComparisonDialog? Comparison => shell.Dialogs.Top as ComparisonDialog;

    public IEnumerable<Command> All() =>
    [
        new("replay.run", "Replay this request, folder or collection", () => Replay(whole: false)) { Keys = ["F7"] },
        new("replay.collection", "Replay the whole collection", () => Replay(whole: true)) { Keys = ["F8"] },
        new("replay.selected", "Replay the selected item", () => Replay(whole: false))
        {
            Keys = ["p"],
            Context = Sidebar.SidebarPane.SidebarContext,
            Brief = "Replay",
            Available = () => shell.Library.Selected is not null,
        },
        new("replay.show", "Show the last replay", pages.ShowLastRun) { Available = () => pages.LastRun is not null },
        new("history.open", "Search the history", pages.ShowHistory) { Keys = ["F9", "Alt+G"] },
        new("history.clear", "Clear the history", ConfirmClear),
        OnPage("run.again", "Send or replay it again", "r", "Again", () => pages.Again(Selected!), () => Selected is not null),
        OnPage("run.compare", "Compare with another run", "c", "Compare", PickOther, IsKept),
        OnPage("run.pin", "Pin the run as the baseline, or unpin it", "p", "Pin", FlipPin, IsKept),
        OnPage("run.failure", "Go to the next failure", "n", "Next failure",
            () => ShownRun!.SelectNextFailure(), () => ShownRun?.HasFailures == true),
        OnPage("run.request", "Open the result's request", "o", "Open",
            OpenRequest, () => ShownRun?.Selected?.Result is not null),
        OnPage("run.delete", "Delete the run from history", "d", "Delete",
            ConfirmDelete, () => pages.Shown is HistoryPage && IsKept()),
        new("compare.ignore", "Ignore this field from now on", () => Comparison!.IgnoreSelected())
        {
            Keys = ["i"],
            Context = ComparisonDialog.ComparisonContext,
            Brief = "Ignore",
            Available = () => Comparison?.SelectedRule is not null,
        },
        new("compare.rules", "Edit what the comparison ignores", () => Comparison!.EditRules())
        {
            Keys = ["e"],
            Context = ComparisonDialog.ComparisonContext,
            Brief = "Edit ignored",
            Available = () => Comparison is not null,
        },
    ];

    private static Command OnPage(string id, string title, string key, string brief, Action run, Func<bool> available) =>
        new(id, title, run) { Keys = [key], Context = RunsPage.RunsContext, Brief = brief, Available = available };

    private bool IsKept() => Selected is { Id: not 0 };

    private void Replay(bool whole)
    {
        if (shell.Library.Target is { } entry)
        {
            pages.Replay(whole ? entry.Collection : entry);
        }
        else
        {
            shell.Notify($"There is nothing to replay yet. {shell.Commands.KeyOf("request.save")} saves the request.");
        }
    }

    private void OpenRequest()
    {
        var row = ShownRun!.Selected!;
        pages.OpenRequest(row.Result!, _ => shell.ShowTransfer(row.Transfer, owned: false));
    }

    private void FlipPin()
    {
        var run = Selected!;
        Change(
            () => (run.IsBaseline ? History.Unpin : (Action<long>)History.Pin)(run.Id),
            run.IsBaseline
                ? "It is no longer the baseline."
                : $"Pinned as the baseline of {RunText.Name(run)}. Later replays are compared with it.");
    }

    private void ConfirmDelete()
    {
        var run = Selected!;
        shell.Dialogs.Confirm(
            "Delete the run?",
            RunText.Join(RunText.When(run), RunText.Name(run), run.IsBaseline ? "a baseline" : null),
            new Answer("Delete", () => Change(() => History.Delete(run.Id), "Deleted the run.")));
    }

    private void ConfirmClear() => shell.Dialogs.Confirm(
        "Clear the history?", "Every run goes, except the baselines.",
        new Answer("Delete all", () => Change(History.Clear, "Cleared the history.")));

    private void Change(Action change, string outcome) => shell.Queue.Run(change, outcome, then: () =>
    {
        pages.Shown?.Reload();
        shell.Library.ReloadHistory();
    });

    /// <summary>Runs of the same thing come first, and its baseline before them.</summary>
    private void PickOther()
    {
        var run = Selected!;
        bool IsSame(RunSummary other) =>
            (run.ItemId is not null && other.ItemId == run.ItemId) || RunText.Name(other) == RunText.Name(run);
        shell.Queue.Run(() => History.List(), runs =>
        {
            var others = runs.Where(other => other.Id != run.Id).OrderBy(other => (!IsSame(other), !other.IsBaseline)).ToList();
            if (others.Count == 0)
            {
                shell.Notify($"There is no other run yet. {shell.Commands.KeyOf("run.again")} makes one.");
                return;
            }

            shell.Dialogs.Pick("Compare with", others.Select(other => new Pick(
                $"{RunText.When(other)} {RunText.Name(other)}",
                () => Compare(RunPair.Of(run, other)),
                RunText.Join(
                    other.IsBaseline ? $"{Glyphs.Current.Pin} baseline" : null, other.Environment, RunText.Outcome(other)))));
        });
    }

    private void Compare(RunPair runs) =>
        shell.Queue.Run(
            () => runs.Compare(shell.Store, []),
            comparison => shell.Dialogs.Open(new ComparisonDialog(shell, runs, comparison)));
}
