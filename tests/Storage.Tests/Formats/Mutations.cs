using CsCheck;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

/// <summary>Damages files in the ways that get past a first syntax check.</summary>
internal static class Mutations
{
    private static readonly string[] Pieces =
    [
        "null", "[]", "{}", "1e999", "-1", "\"\"", "true", "\n", "{{", "}}", "$", "\\", "'", "\"", "#", ":", "<", "@", "%", "^",
        " ", @"\u0000", "😀",
    ];

    public static string Of(string text, PCG random)
    {
        for (var edits = 1 + random.Next(3); edits > 0 && text != ""; edits--)
        {
            var at = (int)random.Next((uint)text.Length);
            var piece = Pieces[random.Next((uint)Pieces.Length)];
            text = random.Next(4) switch
            {
                0 => text.Remove(at, Math.Min(text.Length - at, 1 + (int)random.Next(12))),
                1 => text.Insert(at, piece),
                2 => text.Insert((int)random.Next((uint)text.Length), text.Substring(at, Math.Min(text.Length - at, 30))),
                _ => ReplaceValue(text, at, piece),
            };
        }

        return text;
    }

    /// <summary>Imports the text and exports it in every format. False when it was refused; any other failure throws.</summary>
    public static bool Exercise(string text)
    {
        try
        {
            var collection = Imports.Read(text).Collection;
            foreach (var format in Enum.GetValues<ExportFormat>())
            {
                Exporter.Write(collection, format, withSecrets: false);
            }

            return true;
        }
        catch (ImportException)
        {
            return false;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"This input was neither imported nor refused:\n{text}", error);
        }
    }

    /// <summary>Gives the next quoted value another type.</summary>
    private static string ReplaceValue(string text, int from, string value) =>
        text.IndexOf(": \"", from, StringComparison.Ordinal) is >= 0 and var start
            && text.IndexOf('"', start + 3) is >= 0 and var end
            ? $"{text[..start]}: {value}{text[(end + 1)..]}"
            : text;
}
