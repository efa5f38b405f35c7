using System.Text;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>
/// One option in a config file. <paramref name="HasExcess"/>: more words follow an unquoted value, and are lost.
/// </summary>
internal readonly record struct ConfigLine(int Number, string Option, string? Value, bool HasExcess);

/// <summary>The format of -K files and .curlrc, and where the latter is found.</summary>
internal static class ConfigSyntax
{
    private const string Blanks = " \t\r\v\f";

    public static IEnumerable<ConfigLine> Read(string text)
    {
        var number = 0;
        foreach (var line in text.Split('\n'))
        {
            if (ReadLine(line.AsSpan().TrimStart(Blanks), ++number) is { } entry)
            {
                yield return entry;
            }
        }
    }

    /// <summary>The first of curl's places for a default config file that holds one.</summary>
    public static string? FindDefault(Func<string, string?> getVariable)
    {
        var (own, xdg) = (getVariable("CURL_HOME"), getVariable("XDG_CONFIG_HOME"));
        var home = getVariable("HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var fallback = string.IsNullOrEmpty(xdg) ? ".config/curlrc" : null;
        ReadOnlySpan<(string? Folder, string? Name)> places =
            [(own, ".curlrc"), (xdg, ".curlrc"), (xdg, "curlrc"), (home, ".curlrc"), (own, fallback), (home, fallback)];
        foreach (var (folder, name) in places)
        {
            if (!string.IsNullOrEmpty(folder) && name is not null && File.Exists($"{folder}/{name}"))
            {
                return $"{folder}/{name}";
            }
        }

        return null;
    }

    private static ConfigLine? ReadLine(ReadOnlySpan<char> line, int number)
    {
        if (line is [] or ['#' or '/' or '*' or '\0', ..])
        {
            return null;
        }

        var separators = line[0] == '-' ? Blanks : Blanks + "=:";
        var option = Word(line, separators);
        var rest = line[option.Length..].TrimStart(separators);
        if (rest is ['"', .. var quoted])
        {
            return new(number, option.ToString(), Unquote(quoted), HasExcess: false);
        }

        var value = Word(rest, Blanks);
        var excess = rest[value.Length..].TrimStart(Blanks);
        return new(number, option.ToString(), value.IsEmpty ? null : value.ToString(), excess is [not '#', ..]);
    }

    private static ReadOnlySpan<char> Word(ReadOnlySpan<char> text, string ends) =>
        text.IndexOfAny(ends) is >= 0 and var end ? text[..end] : text;

    private static string Unquote(ReadOnlySpan<char> text)
    {
        var value = new StringBuilder(text.Length);
        for (var at = 0; at < text.Length && text[at] != '"'; at++)
        {
            value.Append(text[at..] is ['\\', _, ..]
                ? text[++at] switch { 't' => '\t', 'n' => '\n', 'r' => '\r', 'v' => '\v', var other => other }
                : text[at]);
        }

        return value.ToString();
    }
}
