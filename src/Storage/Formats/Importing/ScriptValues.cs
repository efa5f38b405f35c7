using System.Text.RegularExpressions;
using Workbench.Engine.Replay;

namespace Workbench.Storage.Formats.Importing;

/// <summary>Tells which part of the response a JavaScript expression reads, where its spelling alone says so.</summary>
internal sealed partial class ScriptValues
{
    /// <summary>A name, and then members, indexes and calls with one plain argument.</summary>
    public const string Expression =
        @"(?>[A-Za-z_]\w*(?:\.[A-Za-z_]\w*|\[(?:[0-9]+|" + Text + @")\]|\((?:\w*|" + Text + @")\))*)";

    public const string Literal = @"(?:-?[0-9]+(?:\.[0-9]+)?|true|false|null|" + Text + ")";

    private const string Text = @"""[^""\\\n]*""|'[^'\\\n]*'";

    /// <summary>The script's own variables. One that is given different values stands for nothing.</summary>
    private readonly Dictionary<string, Source?> _names = [];

    public ScriptValues(string code)
    {
        foreach (var match in Assignment().Matches(code).AsEnumerable())
        {
            var source = SourceOf(match.Groups["value"].Value);
            foreach (var name in match.Groups["name"].Captures.Select(capture => capture.Value))
            {
                var value = match.Groups["members"].Success ? Inside(source, "." + name) : source;
                _names[name] = _names.GetValueOrDefault(name, value) == value ? value : null;
            }
        }
    }

    public static string ValueOf(string literal) => literal is ['"' or '\'', .. var text, _] ? text : literal;

    /// <summary>Null for anything that would have to be run.</summary>
    public Source? SourceOf(string expression)
    {
        if (Response().Match(expression) is not { Success: true } match)
        {
            var name = expression.Split('.', '[')[0];
            return Inside(_names.GetValueOrDefault(name), expression[name.Length..]);
        }

        Source source = match.Groups["header"].Success ? new(Subject.Header, ValueOf(match.Groups["header"].Value))
            : match.Groups["json"].Success ? new(Subject.JsonPath, "$")
            : match.Groups["status"].Success ? new(Subject.Status)
            : match.Groups["time"].Success ? new(Subject.Duration)
            : new(Subject.Body);
        return Inside(source, expression[match.Length..]);
    }

    private static Source? Inside(Source? source, string path) =>
        path == "" ? source
        : source?.Subject == Subject.JsonPath && !Computed().IsMatch(path) ? source with { Argument = source.Argument + path }
        : null;

    [GeneratedRegex(
        @"(?<![.\w])(?:(?<name>\w+)|(?<members>\{)\s*(?>(?<name>\w+)\s*,?\s*){1,20}\})\s*=(?![=>])\s*"
        + "(?:(?<value>" + Expression + @") *(?=;|\}|\r?$))?",
        RegexOptions.Multiline)]
    private static partial Regex Assignment();

    [GeneratedRegex(
        @"^(?:(?<json>\w+\.response\.json\(\)|JSON\.parse\(responseBody\)|response\.body\b)"
        + @"|(?<status>\w+\.response\.code|responseCode\.code|response\.status)\b"
        + @"|(?<time>(?:\w+\.response\.)?responseTime)\b|\w+\.response\.text\(\)|responseBody\b"
        + @"|(?:(?:\w+\.)?response\.headers\.(?:get|valueOf)|postman\.getResponseHeader)\((?<header>" + Text + @")\))")]
    private static partial Regex Response();

    [GeneratedRegex(@"\(|\.length$")]
    private static partial Regex Computed();

    /// <summary>What a check or capture reads.</summary>
    internal sealed record Source(Subject Subject, string? Argument = null);
}
