using System.Text;
using System.Text.RegularExpressions;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>Reads .env files. Values are plain text: nothing in them is expanded or run.</summary>
internal static partial class DotEnv
{
    /// <exception cref="InvalidDataException">Names the file, the line and the cause, but never a value.</exception>
    public static ValueList<Variable> Read(string path)
    {
        try
        {
            return Parse(TextFile.Read(path), path);
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw new InvalidDataException($"cannot read {path}: {LocalFile.Describe(error, path)}.", error);
        }
    }

    public static ValueList<Variable> Parse(string text, string fileName)
    {
        var variables = new List<Variable>();
        var lines = text.Split('\n');
        for (var at = 0; at < lines.Length; at++)
        {
            if (lines[at].Trim() is "" or ['#', ..])
            {
                continue;
            }

            var place = $"{fileName}:{at + 1}";
            if (Assignment().Match(lines[at]) is not { Success: true } assignment)
            {
                throw new InvalidDataException($"{place}: a line should be NAME=VALUE, or a comment that starts with #.");
            }

            var rest = lines[at][assignment.Length..];
            var value = rest.TrimStart() is ['"' or '\'', ..] quoted
                ? Unquote(quoted, lines, ref at, place)
                : (Comment().Match(rest) is { Success: true } comment ? rest[..comment.Index] : rest).Trim();
            variables.Add(new(assignment.Groups[1].Value, value));
        }

        return [.. variables];
    }

    /// <summary>A quoted value may run over several lines. Only double quotes know escapes.</summary>
    private static string Unquote(string first, string[] lines, ref int at, string place)
    {
        var value = new StringBuilder();
        for (var line = first[1..]; ; line = lines[at])
        {
            for (var column = 0; column < line.Length; column++)
            {
                if (line[column] == first[0])
                {
                    return line[(column + 1)..].TrimStart() is "" or ['#', ..]
                        ? value.ToString()
                        : throw new InvalidDataException($"{place}: there is text after the closing quote.");
                }

                var escaped = first[0] == '"' && line[column] == '\\' && column + 1 < line.Length
                    ? Unescape(line[column + 1])
                    : null;
                value.Append(escaped ?? line[column]);
                column += escaped is null ? 0 : 1;
            }

            if (++at == lines.Length)
            {
                throw new InvalidDataException($"{place}: the quote is never closed.");
            }

            value.Append('\n');
        }
    }

    private static char? Unescape(char letter) => letter switch
    {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '"' or '\\' or '$' => letter,
        _ => null,
    };

    [GeneratedRegex(@"^\s*(?:export\s+)?(\w[\w.\-]*)\s*=")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\s#")]
    private static partial Regex Comment();
}
