using System.Text.Json;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Commands;

/// <summary>keymap.json: an object from command ids to a key or a list of keys.</summary>
internal static class Keymap
{
    public const string FileName = "keymap.json";

    /// <summary>Puts the file in force if there is one. A key that it gives to one command is taken from any other.</summary>
    /// <exception cref="InvalidDataException">The file has a mistake, which the message names. Nothing was changed.</exception>
    public static void Load(string path, CommandRegistry commands)
    {
        if (!File.Exists(path))
        {
            return;
        }

        try
        {
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            commands.Keymap = WithLosers(Read(JsonElement.Parse(TextFile.Read(path), options), commands), commands);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path}:{error.LineNumber + 1}: this is not valid JSON.");
        }
        catch (Exception error)
            when (error is FormatException or IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            throw new InvalidDataException($"{path}: {error.Message}");
        }
    }

    private static Dictionary<string, IReadOnlyList<string>> Read(JsonElement root, CommandRegistry commands)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            throw new FormatException("it should hold one object, such as { \"request.send\": [\"Ctrl+R\", \"F5\"] }.");
        }

        var map = new Dictionary<string, IReadOnlyList<string>>();
        foreach (var member in root.EnumerateObject())
        {
            if (!commands.Contains(member.Name))
            {
                var offer = Cli.Complaint.DidYouMean(member.Name, commands.All.Select(command => command.Id));
                throw new FormatException($"there is no command \"{member.Name}\".{offer}");
            }

            List<JsonElement> keys = member.Value.ValueKind == JsonValueKind.Array
                ? [.. member.Value.EnumerateArray()]
                : [member.Value];
            map[member.Name] = [.. keys.Select(key => NameOf(key, commands[member.Name]))];
        }

        var clash = map.SelectMany(entry => entry.Value.Distinct().Select(key => (Key: key, Command: commands[entry.Key])))
            .GroupBy(use => (use.Key, use.Command.Context))
            .FirstOrDefault(uses => uses.Count() > 1 && uses.Any(use => !use.Command.Keys.Contains(use.Key)));
        return clash is null
            ? map
            : throw new FormatException(
                $"{clash.Key.Key} is given to both {string.Join(" and ", clash.Select(use => use.Command.Id))}.");
    }

    private static string NameOf(JsonElement value, Command command)
    {
        var key = (value.ValueKind == JsonValueKind.String ? KeyNames.Parse(value.GetString()!) : null)
            ?? throw new FormatException(
                $"{command.Id}: {value.GetRawText()} is not a key. Keys look like \"Ctrl+R\", \"F5\" or \"x\".");
        return key.Typed is not null && command.Context is TextBox.TextContext or RowEditor.RowsContext
            ? throw new FormatException($"{command.Id}: {value.GetRawText()} could no longer be typed. Add Ctrl or Alt to it.")
            : key.Name;
    }

    private static Dictionary<string, IReadOnlyList<string>> WithLosers(
        Dictionary<string, IReadOnlyList<string>> map, CommandRegistry commands)
    {
        var taken = map
            .SelectMany(entry => entry.Value.Except(commands[entry.Key].Keys).Select(key => (key, commands[entry.Key].Context)))
            .ToHashSet();
        foreach (var command in commands.All)
        {
            map.TryAdd(command.Id, [.. command.Keys.Where(key => !taken.Contains((key, command.Context)))]);
        }

        return map;
    }
}
