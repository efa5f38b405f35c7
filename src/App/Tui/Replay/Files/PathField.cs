using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Replay.Files;

/// <summary>
/// A file name as people type one: completed from its folder, with <c>~</c>, or in the quotes that a dropped file brings.
/// </summary>
internal static class PathField
{
    private const int MostEntries = 2000;

    public static TextField Create(Shell shell, string text = "") =>
        new() { Text = text, Complete = before => Complete(shell, before) };

    /// <exception cref="FormatException">It is not a file name.</exception>
    public static string Resolve(Shell shell, string typed)
    {
        var path = typed.Trim() is ['\'' or '"', .. var inner, '\'' or '"'] ? inner : typed.Trim();
        if (path == "" || path.Contains('\0'))
        {
            throw new FormatException("Type the name of a file.");
        }

        var home = shell.Terminal.GetVariable("HOME");
        return Path.GetFullPath(path is ['~', '/', .. var rest] && home is not null ? Path.Join(home, rest) : path);
    }

    /// <exception cref="FormatException">The file cannot be read; the message says why.</exception>
    public static T Read<T>(Shell shell, string typed, Func<string, T> read)
    {
        var path = Resolve(shell, typed);
        try
        {
            return read(path);
        }
        catch (Exception error) when (error is InvalidDataException || LocalFile.IsFault(error))
        {
            throw new FormatException(
                error is InvalidDataException ? error.Message : $"Cannot read {path}: {LocalFile.Describe(error, path)}.");
        }
    }

    /// <summary>Passes on the full path of a file to write, after asking if that would replace one.</summary>
    /// <exception cref="FormatException">No file can have that name.</exception>
    public static void Write(Shell shell, string typed, Action<string> write)
    {
        var path = Resolve(shell, typed);
        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw new FormatException(
                Directory.Exists(path)
                    ? $"{path} is a folder. Add a file name."
                    : $"There is no folder {Path.GetDirectoryName(path)}.");
        }

        if (File.Exists(path))
        {
            shell.Dialogs.Confirm("Replace the file?", $"{path} exists.", new Answer("Replace", () => write(path)));
        }
        else
        {
            write(path);
        }
    }

    private static Completions? Complete(Shell shell, string before)
    {
        var start = before.LastIndexOf('/') + 1;
        try
        {
            var entries = new DirectoryInfo(Resolve(shell, before[..start] + ".")).EnumerateFileSystemInfos().Take(MostEntries);
            var names = entries.Select(entry => entry is DirectoryInfo ? entry.Name + "/" : entry.Name);
            return Completions.Of(before, start, names.Order(StringComparer.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException)
        {
            return null;
        }
    }
}
