using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Replay.Files;
using Workbench.App.Tui.Terminal;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer;

/// <summary>Gets what is on show out of the screen: to the clipboard, a file or the pager.</summary>
internal sealed class Handover(Shell shell)
{
    /// <summary>Less than this is written at once, so that keys typed ahead reach the pager.</summary>
    private const int ImmediateLines = 20_000;

    private const int NoSuchProgram = 127;

    public void Copy(Document document, string what)
    {
        if (DocumentText.Of(document, ITerminal.MostCopied) is { } text)
        {
            shell.Copy(text, what);
        }
        else
        {
            shell.Notify($"Too much for the clipboard. Press {shell.Commands.KeyOf("viewer.save")} to save it.", Role.Warning);
        }
    }

    public void Save(CapturedBytes body, string suggestedName, bool isComplete)
    {
        var field = PathField.Create(shell, suggestedName);
        field.Buffer.SelectAll();
        shell.Dialogs.Open(new PromptDialog("Save the body", typed => PathField.Write(shell, typed, path => Write(body, path)))
        {
            Field = field,
            Message = $"{Units.Size(body.Length)}, byte for byte{(isComplete ? "" : ", of a body that is not complete")}. File:",
        });
    }

    public void Page(Document document)
    {
        if (document.Count <= ImmediateLines && !document.IsBusy)
        {
            PreparePager(document)();
            return;
        }

        shell.Notify("Writing it out for the pager…");
        Task.Run(() => shell.Post(PreparePager(document)));
    }

    private void Write(CapturedBytes body, string path)
    {
        var length = body.Length;
        shell.Notify($"Saving {path}…");
        Task.Run(() =>
        {
            Notice outcome;
            try
            {
                using var file = File.Create(path);
                body.CopyTo(file);
                file.Flush();
                outcome = body.Length >= length
                    ? new($"Saved {Units.Size(body.Length)} to {path}.", Role.Success)
                    : new($"{path} is incomplete: the response was closed while it was being saved.", Role.Error);
            }
            catch (Exception error) when (LocalFile.IsFault(error))
            {
                outcome = new($"Could not save {path}: {LocalFile.Describe(error, path)}.", Role.Error);
            }

            shell.Post(() => shell.Notice = outcome);
        });
    }

    /// <summary>Writes a private file and returns the step that shows it. A pager may pass escapes on, so it gets none.</summary>
    private Action PreparePager(Document document)
    {
        string? path = null;
        try
        {
            path = Path.GetTempFileName();
            using var file = new StreamWriter(path);
            foreach (var piece in DocumentText.Pieces(document))
            {
                file.Write(piece == "\n" ? piece : string.Join('\t', piece.Split('\t').Select(ForPager)));
            }

            file.Write('\n');
            return () => RunPager(path);
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            if (path is not null)
            {
                File.Delete(path);
            }

            return () => shell.Notify($"Could not write a file for the pager: {error.Message}", Role.Error);
        }
    }

    /// <summary>In an ASCII locale, less takes a file with any other character for a binary one.</summary>
    private static string ForPager(string text) =>
        Glyphs.Current == Glyphs.Ascii ? string.Concat(Printable.Of(text).Select(AsciiFallback.For)) : Printable.Of(text);

    private void RunPager(string path)
    {
        var pager = shell.Terminal.GetVariable("PAGER") is { Length: > 0 } chosen ? chosen : "less";
        try
        {
            shell.Notice = shell.Terminal.RunExternal(pager, path) == NoSuchProgram
                ? new($"There is no program \"{pager}\". Set PAGER to one that there is.", Role.Error)
                : null;
        }
        finally
        {
            File.Delete(path);
        }
    }
}
