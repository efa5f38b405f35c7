using Workbench.App.Tui.Themes;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Composer;

/// <summary>Hands a text to $VISUAL or $EDITOR, in a folder that only the user can read.</summary>
internal static class ExternalEditor
{
    /// <summary>Returns the edited text, or null with a notice if the editor failed.</summary>
    public static string? Edit(Shell shell, string text, string extension)
    {
        var editor = ((string[])["VISUAL", "EDITOR"]).Select(shell.Terminal.GetVariable)
            .FirstOrDefault(value => !string.IsNullOrWhiteSpace(value)) ?? "vi";
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("workbench-");
            var path = Path.Combine(folder.FullName, "text" + extension);
            File.WriteAllBytes(path, RawText.Encode(text));
            if (shell.Terminal.RunExternal(editor, path) is not 0 and var code)
            {
                var cause = code == 127
                    ? "was not found. Set EDITOR to your editor"
                    : $"ended with code {code}, so nothing was changed";
                shell.Notify($"{editor} {cause}.", Role.Error);
                return null;
            }

            // Editors end the last line. That would add a byte to the body.
            var edited = RawText.Decode(File.ReadAllBytes(path));
            return edited.EndsWith('\n') && !text.EndsWith('\n') ? edited[..^1] : edited;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            shell.Notify($"The text could not be passed to {editor}: {error.Message}", Role.Error);
            return null;
        }
        finally
        {
            if (Directory.Exists(folder?.FullName))
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
