using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Sidebar;

/// <summary>Puts the draft in the store. Whenever that would overwrite something, the user decides.</summary>
internal sealed class Saving(Shell shell, SidebarPane sidebar)
{
    public void Register() => shell.Commands.Add(
        new("request.save", "Save", Save) { Keys = ["Ctrl+S"] },
        new("request.save-as", "Save as a new request", () => AskForName(shell.Draft))
        {
            Available = () => !shell.Draft.IsFolder,
        },
        new("request.revert", "Discard the unsaved changes", Revert) { Available = () => shell.Draft.IsDirty });

    private static string PathOf(IEnumerable<string> names) => string.Join('/', names.Select(name => name.Replace("/", @"\/")));

    private void Save()
    {
        if (shell.Draft.Id is { } id)
        {
            SaveOver(shell.Draft, id, shell.Draft.Revision);
        }
        else
        {
            AskForName(shell.Draft);
        }
    }

    private void Revert()
    {
        shell.Draft.Change(shell.Draft.Original);
        shell.Library.Reload();
        shell.Notify($"The changes are gone. {shell.Commands.KeyOf("edit.undo")} brings them back.");
    }

    private void AskForName(Draft draft)
    {
        var folders = shell.Library.Outline.Entries.Where(entry => entry.IsFolder)
            .Select(entry => PathOf(entry.Ancestors.Append(entry).Select(folder => folder.Name)) + "/").ToList();
        var home = draft.Folders.Count > 0
            ? PathOf(draft.Folders.Select(folder => folder.Name))
            : CollectionStore.DefaultCollection;
        shell.Dialogs.Open(new PromptDialog("Save request", typed => SaveAt(draft, typed.Trim(), home))
        {
            Message = $"Type Collection/Name. A name alone goes in {home}.",
            Field = new TextField { Complete = before => Completions.Of(before, 0, folders) },
        });
    }

    private void SaveAt(Draft draft, string typed, string home)
    {
        if (typed == "" || (typed.EndsWith('/') && !typed.EndsWith(@"\/", StringComparison.Ordinal)))
        {
            throw new FormatException("A name is needed, such as Billing/List invoices.");
        }

        var path = typed.Replace(@"\/", "").Contains('/') ? typed : $"{home}/{typed}";
        var plain = path.Replace(@"\/", "/");
        if (shell.Library.Outline.Resolve(plain).FirstOrDefault(entry => !entry.IsFolder && entry.Path == plain) is { } taken)
        {
            shell.Dialogs.Confirm(
                "That name is taken",
                $"There is already a request at {taken.Path}.",
                new Answer("Keep both", () => Add(draft, path)),
                new Answer("Replace", () => SaveOver(draft, taken.Id, null)));
        }
        else
        {
            Add(draft, path);
        }
    }

    private void Add(Draft draft, string path)
    {
        var item = draft.Item;
        shell.Library.Change(store => store.AddAt(path, item), stored => Saved(draft, stored));
    }

    private void SaveOver(Draft draft, long id, long? revision)
    {
        var item = draft.Item;
        shell.Library.Change(store => store.Save(id, item, revision), stored => Saved(draft, stored), failure =>
        {
            var path = PathOf(draft.Path);
            switch (failure.Fault)
            {
                case StoreFault.Conflict:
                    shell.Dialogs.Confirm(
                        "Changed elsewhere",
                        failure.Message,
                        new Answer("Keep both", () => Add(draft, path + " copy")),
                        new Answer("Overwrite", () => SaveOver(draft, id, null)),
                        new Answer("Take theirs", Revert));
                    break;
                case StoreFault.NotFound:
                    shell.Dialogs.Confirm(
                        "No longer saved", $"{path} has been deleted.", new Answer("Save it again", () => Add(draft, path)));
                    break;
                default:
                    shell.Notify($"Not saved: {failure.Message}", Role.Error);
                    break;
            }
        });
    }

    private void Saved(Draft draft, StoredItem stored)
    {
        draft.Attach(stored.Id, stored.Revision, stored.Item);
        shell.Queue.Run(() => shell.Store.Collections.FoldersAround(stored.Id), folders => draft.Folders = folders);
        sidebar.Reveal(stored.Id);
        shell.Notify($"Saved {stored.Entry.Path}.", Role.Success);
    }
}
