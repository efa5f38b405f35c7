using System.Text;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Storage.Formats.Importing;

/// <summary>Rewrites another tool's <c>{{references}}</c> as ours, whose names are stricter.</summary>
internal static partial class ForeignTemplate
{
    /// <param name="rename">Given what stands between the braces, returns our name for it, or null to keep it as text.</param>
    public static string Convert(string text, Func<string, string?> rename) =>
        Convert(text, Braces(), match => rename(match.Groups[1].Value.Trim()));

    /// <param name="pattern">Finds the other tool's references.</param>
    public static string Convert(string text, Regex pattern, Func<Match, string?> rename)
    {
        if (!text.Contains('{'))
        {
            return text;
        }

        var (template, at) = (new StringBuilder(), 0);
        foreach (var match in pattern.Matches(text).AsEnumerable())
        {
            if (rename(match) is { } name)
            {
                template.Append(Template.Escape(text[at..match.Index])).Append(Reference(name));
                at = match.Index + match.Length;
            }
        }

        return template.Append(Template.Escape(text[at..])).ToString();
    }

    public static string Reference(string name) => "{{" + name + "}}";

    /// <summary>
    /// Our name for a reference to a variable or a generated value; null when it is neither, such as nested JSON.
    /// </summary>
    public static string? Rename(string name, ImportSource source)
    {
        if (name.StartsWith('$'))
        {
            return GeneratedValues.Make(name, TimeProvider.System) is null ? Unsupported(Reference(name), source) : name;
        }

        return NameLike().IsMatch(name) ? VariableName(name) : null;
    }

    /// <summary>Names a variable to stand for what we cannot work out. It is not set, so it stops the send until it is.</summary>
    public static string Unsupported(string written, ImportSource source)
    {
        var name = VariableName(FirstWord().Match(written).Value);
        source.Notice($"{Excerpt.Of(written)} has no equivalent. It became {Reference(name)}; give that variable a value.");
        return name;
    }

    public static string VariableName(string name) => NotInName().Replace(name.Trim(), "_") is [_, ..] valid ? valid : "_";

    public static Variable Variable(string name, string value, bool secret = false, bool disabled = false) =>
        new(VariableName(name), value, secret || Secrets.IsSecretName(name), disabled);

    [GeneratedRegex(@"\{\{([^{}\n]{1,300})\}\}")]
    private static partial Regex Braces();

    [GeneratedRegex(@"^[\w.\-][\w.\-:/@ \[\]()]*\z")]
    private static partial Regex NameLike();

    [GeneratedRegex(@"\w[\w.]*")]
    private static partial Regex FirstWord();

    [GeneratedRegex(@"^\W|[^\w.\-]")]
    private static partial Regex NotInName();
}
