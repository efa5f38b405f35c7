using System.Globalization;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay;

namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// Stands in for <c>{{references}}</c> while arguments pass through curl's own syntax, which would read the braces as a glob
/// and could not tell them from braces that are meant to be sent. A placeholder ends in a character that must be
/// percent-encoded, so a text that holds one is never taken for an already encoded form.
/// </summary>
internal sealed partial class Placeholders
{
    private readonly string _prefix = $"wb{Random.Shared.NextInt64():x16}";
    private readonly List<string> _names = [];
    private readonly Dictionary<string, string> _byName = [];

    public string For(string name)
    {
        if (!_byName.TryGetValue(name, out var placeholder))
        {
            _byName[name] = placeholder = $"{_prefix}{_names.Count}\uFDD0";
            _names.Add(name);
        }

        return placeholder;
    }

    public bool AreIn(string text) => text.Contains(_prefix, StringComparison.Ordinal);

    /// <summary>The text in pieces, each either plain text or the name of a reference.</summary>
    public IEnumerable<(string Text, bool IsReference)> Split(string text)
    {
        var at = 0;
        foreach (var match in Pattern().Matches(text).Where(match => match.Value.StartsWith(_prefix, StringComparison.Ordinal)))
        {
            yield return (text[at..match.Index], false);
            yield return (_names[int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)], true);
            at = match.Index + match.Length;
        }

        yield return (text[at..], false);
    }

    public string Replace(string text, Func<string, string> replace) =>
        AreIn(text) ? string.Concat(Split(text).Select(piece => piece.IsReference ? replace(piece.Text) : piece.Text)) : text;

    /// <summary>The template in which the placeholders, and nothing else, are references.</summary>
    public string ToTemplate(string text) => Replace(Template.Escape(text), name => "{{" + name + "}}");

    [GeneratedRegex(@"wb[0-9a-f]{16}([0-9]{1,9})(?:\uFDD0|%EF%B7%90)")]
    private static partial Regex Pattern();
}
