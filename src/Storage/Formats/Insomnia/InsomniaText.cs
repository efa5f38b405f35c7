using System.Buffers.Text;
using System.Text;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Insomnia;

/// <summary>Rewrites Insomnia's <c>{{ _.variables }}</c> and <c>{% tags %}</c> as our references.</summary>
/// <param name="names">The name of each resource, by its id.</param>
internal sealed partial class InsomniaText(ImportSource source, ILookup<string, string> names)
{
    public ResponseLinks Links { get; } = new(source);

    public string Read(JsonItem item) => ForeignTemplate.Convert(item.Value, Reference(), match =>
        match.Groups["tag"].Success ? Tag(match) ?? ForeignTemplate.Unsupported(match.Value, source) : Variable(match));

    private string? Variable(Match match)
    {
        var name = Subscript().Replace(match.Groups["variable"].Value.Trim(), ".$1");
        var isOurs = name.StartsWith("_.", StringComparison.Ordinal);
        return ForeignTemplate.Rename(isOurs ? name[2..] : name, source)
            ?? (isOurs ? ForeignTemplate.Unsupported(match.Value, source) : null);
    }

    private string? Tag(Match match)
    {
        string[] arguments =
            [.. Argument().Matches(match.Groups["arguments"].Value).Select(argument => Decode(argument.Value[1..^1]))];
        return (match.Groups["tag"].Value, arguments) switch
        {
            ("uuid", _) => "$uuid",
            ("timestamp", _) or ("now", ["millis" or "ms", ..]) => "$timestampMs",
            ("now", ["unix" or "seconds" or "s", ..]) => "$timestamp",
            ("now", [] or ["iso-8601", ..]) => "$isoTimestamp",
            ("response", ["body", var id, ['$', ..] path, ..]) => Link(id, Subject.JsonPath, path),
            ("response", ["header", var id, var header, ..]) => Link(id, Subject.Header, header),
            ("response", ["raw", var id, ..]) => Link(id, Subject.Body, null),
            ("response", ["url", var id, ..]) => Link(id, Subject.FinalUrl, null),
            _ => null,
        };
    }

    private string? Link(string id, Subject subject, string? argument) =>
        names[id].FirstOrDefault() is { } name ? Links.Link(id, name, subject, argument) : null;

    private static string Decode(string argument) => argument.Split("::") is ["b64", var encoded, _] && Base64.IsValid(encoded)
        ? Encoding.UTF8.GetString(Convert.FromBase64String(encoded))
        : argument;

    [GeneratedRegex(@"\{\{(?<variable>[^{}\n]{1,300})\}\}|\{% *(?<tag>\w{1,50})(?<arguments>[^\n]{0,2000}?)%\}")]
    private static partial Regex Reference();

    [GeneratedRegex(@"\[['""]([^'""]*)['""]\]")]
    private static partial Regex Subscript();

    [GeneratedRegex(@"'[^']*'|""[^""]*""")]
    private static partial Regex Argument();
}
