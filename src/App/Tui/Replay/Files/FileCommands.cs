using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Replay.Runs;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Storage.Database;
using Workbench.Storage.Formats;
using Workbench.Storage.Formats.Har;

namespace Workbench.App.Tui.Replay.Files;

/// <summary>Import and export on the screen. The work is done in the store's queue, so a large file does not freeze it.</summary>
internal sealed class FileCommands(Shell shell, RunPages runs)
{
    private const string Importable = "Postman, Insomnia, OpenAPI, HAR, .http, curl commands or config, or Workbench's own JSON";

    public IEnumerable<Command> All() =>
    [
        new("collection.import", "Import a file", () => AskForImport("")),
        new("collection.import-text", "Import pasted text", () => shell.Dialogs.Open(new PasteDialog(Importable, ImportText))),
        new("collection.export", "Export the collection", () => AskForExport(shell.Library.Target!.Collection))
        {
            Available = () => shell.Library.Target is not null,
        },
        new("item.export", "Export this request or folder", () => AskForExport(shell.Library.Target!))
        {
            Available = () => shell.Library.Target is { IsCollection: false },
        },
        new("run.export", "Export the run as HAR", AskForHar)
        {
            Keys = ["e"],
            Context = RunsPage.RunsContext,
            Brief = "HAR",
            Available = () => runs.Shown?.Run is { Id: not 0 },
        },
    ];

    private void AskForImport(string typed, string? problem = null) => shell.Dialogs.Open(new PromptDialog("Import", ImportFile)
    {
        Message = problem ?? $"{Importable}. Nothing is sent. File:",
        Field = PathField.Create(shell, typed),
    });

    private void ImportFile(string typed)
    {
        var path = PathField.Resolve(shell, typed);
        Import(() => Importer.Read(path), problem => AskForImport(typed, $"Nothing was imported. {problem}"));
    }

    private void ImportText(string text) =>
        Import(
            () => Importer.Read(RawText.Encode(text), "Pasted"), problem => shell.Dialogs.Show("Nothing was imported", problem));

    private void Import(Func<ImportResult> read, Action<string> refused) => shell.Library.Change<Action>(
        _ =>
        {
            try
            {
                var result = read();
                var entry = result.SaveTo(shell.Store, null);
                return () =>
                {
                    shell.Library.SelectedId = entry?.Id ?? shell.Library.SelectedId;
                    shell.Focus(null);
                    shell.Commands.Run("sidebar.toggle");
                    Report("Imported", result.Summary(entry), result.Notices);
                };
            }
            catch (ImportException failure)
            {
                return () => refused(failure.Message);
            }
        },
        report => report());

    private void AskForExport(Entry entry)
    {
        var environment = shell.Environments.For(entry.Collection.Id)?.Set;
        shell.Dialogs.Open(new ExportDialog(shell, entry.Path, format => FileName(entry.Name, format), Accept));

        void Accept(ExportFormat format, bool withSecrets, string file) => Export(
            entry.Path, file, () => Exporter.Write(ExportSelection.Load(shell.Store, [entry]), format, withSecrets, environment));
    }

    private void AskForHar()
    {
        var summary = runs.Shown!.Run!;
        var title = summary.Title == "" ? "request" : summary.Title.Split('/')[^1];
        var name = Path.ChangeExtension(FileName(title, ExportFormat.Http), "har");
        shell.Dialogs.Open(new PromptDialog("Export the run as HAR", file => Export("the run", file, () =>
        {
            using var run = shell.Store.History.Load(summary.Id);
            return new(HarWriter.Write(run, withSecrets: false), []);
        }))
        {
            Message = "Every hop is an entry, with its secrets masked. File, or nothing for the clipboard:",
            Field = PathField.Create(shell, name),
        });
    }

    private static string FileName(string name, ExportFormat format) => Exporter.FileName(new(new Folder(name)), format);

    private void Export(string what, string typedFile, Func<ExportResult> make)
    {
        if (string.IsNullOrWhiteSpace(typedFile))
        {
            shell.Queue.Run(make, result => Copy(what, result));
            return;
        }

        PathField.Write(shell, typedFile, path => shell.Queue.Run<Action>(
            () =>
            {
                try
                {
                    var result = make();
                    Exporter.Save(path, result.Text);
                    return () => Report("Exported", $"Exported {what} to {path}.", result.Notices);
                }
                catch (IOException failure)
                {
                    return () => shell.Notify(failure.Message, Role.Error);
                }
            },
            report => report()));
    }

    private void Copy(string what, ExportResult result)
    {
        if (result.Text.Length > ITerminal.MostCopied)
        {
            shell.Notify($"{Units.Size(result.Text.Length)} is too much for the clipboard. Export it to a file.", Role.Warning);
            return;
        }

        shell.Terminal.Copy(result.Text);
        Report("Exported", $"Copied {what} to the clipboard.", result.Notices);
    }

    /// <summary>What was left out gets a dialog, because a notice would be gone with the next key.</summary>
    private void Report(string title, string outcome, IReadOnlyList<string> notices)
    {
        if (notices.Count == 0)
        {
            shell.Notify(outcome, Role.Success);
            return;
        }

        shell.Dialogs.Open(new TextDialog(
            title, [new(outcome, Role.Success), new(""), .. notices.Select(notice => new Paragraph(notice, Term: "!"))]));
    }
}
