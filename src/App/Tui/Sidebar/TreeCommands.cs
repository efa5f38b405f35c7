using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Composer;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Sidebar;

/// <summary>The commands that arrange the collections. From the palette they act on the open request.</summary>
internal sealed class TreeCommands(Shell shell, SidebarPane sidebar, RequestPane request)
{
    // Each entry undoes one deletion.
    private readonly Stack<Action> _undo = [];

    private Library Library => shell.Library;
    private Entry? Target => shell.FocusedPane == sidebar ? Library.Selected : Library.Opened;
    private Entry? TargetFolder => Target is { IsFolder: false } ? Target.Parent : Target;
    private Draft? TargetDraft => shell.FocusedPane == sidebar ? sidebar.SelectedDraft : null;

    public void Register() => shell.Commands.Add(
        Here("tree.filter", "Filter the collections", sidebar.StartFilter, "/") with { Brief = "Filter" },
        OnItem("tree.rename", "Rename the request or folder", Rename, "r") with { Brief = "Rename" },
        Here("tree.delete", "Delete the request or folder", Delete, "d", "Delete") with
        {
            Brief = "Delete",
            Available = () => Target is not null || TargetDraft is not null,
        },
        Here("tree.undo", "Undo the deletion", () => _undo.Pop()(), "u") with
        {
            Brief = "Undo",
            Available = () => _undo.Count > 0,
        },
        OnItem("tree.defaults", "Edit the folder's defaults and variables", _ => EditFolder(), "e") with { Brief = "Defaults" },
        OnItem("tree.move", "Move to another folder", Move, "m") with { Brief = "Move" },
        OnItem("tree.duplicate", "Duplicate the request or folder", Duplicate, "c") with { Brief = "Copy" },
        OnItem("tree.up", "Move up in its folder", entry => Reorder(entry, -1), "K", "Alt+Up"),
        OnItem("tree.down", "Move down in its folder", entry => Reorder(entry, 1), "J", "Alt+Down"),
        OnItem("tree.request", "New request in this folder", _ => NewRequest(), "n"),
        OnItem("tree.folder", "New folder", _ => NewFolder(TargetFolder), "f"),
        Here("tree.collection", "New collection", () => NewFolder(null), "N"),
        Here("tree.reload", "Reload the collections", () => Library.Reload(), "R"));

    private static Command Here(string id, string title, Action run, params string[] keys) =>
        new(id, title, run) { Keys = keys, Context = SidebarPane.SidebarContext };

    private static string Named(string name) =>
        string.IsNullOrWhiteSpace(name) ? throw new FormatException("A name is needed.") : name.Trim();

    private Command OnItem(string id, string title, Action<Entry> run, params string[] keys) =>
        Here(id, title, () => run(Target!), keys) with { Available = () => Target is not null };

    private void Reveal(Entry entry) => sidebar.Reveal(entry.Id);

    private void Duplicate(Entry entry) => Library.Change(store => store.Duplicate(entry.Id), Reveal);

    private void Rename(Entry entry) => shell.Dialogs.Prompt($"Rename {entry.Path}", null, typed =>
    {
        var name = Named(typed);
        Library.Change(store => store.Rename(entry.Id, name), Reveal);
    }, entry.Name);

    private void NewFolder(Entry? parent)
    {
        shell.Dialogs.Prompt(parent is null ? "New collection" : $"New folder in {parent.Path}", null, typed =>
        {
            var folder = new Folder(Named(typed));
            Library.Change(store => store.Add(parent?.Id, folder).Entry, Reveal);
        });
    }

    private void NewRequest()
    {
        var (id, store) = (TargetFolder!.Id, shell.Store.Collections);
        shell.Queue.Run(() => store.FoldersAround(id).Add((Folder)store.Load(id).Item), folders =>
        {
            shell.Drafts.Show(new Draft(Draft.Blank) { Folders = folders });
            request.GoToAddress();
        });
    }

    private void EditFolder() => shell.Drafts.Open(TargetFolder!.Id, () => request.GoTo("Variables"));

    private void Move(Entry entry)
    {
        var inside = entry.Subtree().ToHashSet();
        var places = Library.Outline.Entries
            .Where(folder => folder.IsFolder && folder != entry.Parent && !inside.Contains(folder))
            .Select(folder => new Pick(folder.Path, () => MoveTo(folder.Id))).ToList();
        if (entry is { IsFolder: true, IsCollection: false })
        {
            places.Add(new("The top, as a collection of its own", () => MoveTo(null)));
        }

        if (places.Count == 0)
        {
            shell.Notify($"There is no other folder. In the sidebar, {shell.Commands.KeyOf("tree.folder")} makes one.");
            return;
        }

        shell.Dialogs.Pick($"Move {entry.Name} to", places);

        void MoveTo(long? parent) => Library.Change(store => store.Move(entry.Id, parent), Reveal);
    }

    private void Reorder(Entry entry, int step)
    {
        var index = Math.Max(0, Library.Outline.IndexOf(entry) + step);
        Library.Change(store => store.Move(entry.Id, entry.Parent?.Id, index), Reveal);
    }

    /// <summary>Undo lasts only as long as the screen, so a folder with requests in it is asked about first.</summary>
    private void Delete()
    {
        if (TargetDraft is { } draft)
        {
            var edited = draft.Item;
            draft.Change(draft.Original);
            Deleted("the unsaved request", () =>
            {
                draft.Change(edited);
                shell.Drafts.SetAside(draft);
            });
        }
        else if (Target!.Subtree().Count(inner => !inner.IsFolder) is > 0 and var count && Target is { IsFolder: true } folder)
        {
            var question = $"Delete {folder.Path} with its {Engine.Text.Units.Count(count, "request")}?";
            shell.Dialogs.Confirm("Delete", question, new Answer("Delete", () => Delete(folder)));
        }
        else
        {
            Delete(Target);
        }
    }

    private void Delete(Entry entry) => Library.Change(store => store.Delete(entry.Id), deletion =>
    {
        if (shell.Draft is { Id: not null, IsDirty: false } && Library.Opened is null)
        {
            shell.Drafts.Show(new Draft(Draft.Blank));
        }

        Deleted(deletion.Path, () => Library.Change(store => store.Undo(deletion), Reveal));
    });

    private void Deleted(string what, Action undo)
    {
        _undo.Push(undo);
        var how = shell.FocusedPane == sidebar ? shell.Commands.KeyOf("tree.undo") : "\"Undo the deletion\" in the palette";
        shell.Notify($"Deleted {what}. To bring it back: {how}.", Role.Success);
    }
}
