using System.Text;
using System.Text.RegularExpressions;

namespace Workbench.Engine.Replay;

/// <summary>Text with <c>{{name}}</c> references. <c>{{!</c> stands for a literal <c>{{</c>.</summary>
internal static partial class Template
{
    /// <summary>A template that expands to exactly this text.</summary>
    public static string Escape(string text) => Token().Replace(text, token => "{{!" + token.Value[2..]);

    /// <summary>Replaces each reference once. A value is never expanded in its turn.</summary>
    public static string Expand(string template, Func<string, string> valueOf) =>
        Token().Replace(template, token => token.Groups[1].Success ? valueOf(token.Groups[1].Value) : "{{");

    public static IEnumerable<(string Name, Range Place)> References(string template) =>
        Token().Matches(template).Where(token => token.Groups[1].Success)
            .Select(token => (token.Groups[1].Value, token.Index..(token.Index + token.Length)));

    /// <summary>Changes the text between the references, and leaves those as they are.</summary>
    public static string MapLiterals(string template, Func<string, string> change)
    {
        if (!template.Contains("{{", StringComparison.Ordinal))
        {
            return change(template);
        }

        var (text, at) = (new StringBuilder(), 0);
        foreach (var (_, place) in References(template))
        {
            text.Append(change(template[at..place.Start])).Append(template[place]);
            at = place.End.Value;
        }

        return text.Append(change(template[at..])).ToString();
    }

    [GeneratedRegex(@"\{\{(?:!| *(\$?[\w][\w.\-]*) *\}\})")]
    private static partial Regex Token();
}
