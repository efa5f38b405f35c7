using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.HttpFiles;

/// <summary>The variables that a .http file defines, and the rewriting of its references as ours.</summary>
internal sealed partial class HttpFileVariables(ImportSource source)
{
    private readonly Dictionary<string, Variable> _current = [];

    public List<Variable> Defined { get; } = [];
    public ResponseLinks Links { get; } = new(source);

    /// <summary>How VS Code spells one of our references; null when it cannot.</summary>
    public static string? NameFor(string reference) => reference switch
    {
        "$uuid" or "$guid" or "$randomUUID" or "$random.uuid" => "$guid",
        "$isoTimestamp" or "$datetime" => "$datetime iso8601",
        "$httpDate" => "$datetime rfc1123",
        "$randomInt" => "$randomInt 0 1000",
        _ when GeneratedValues.RangeOf(reference) is var (least, most) => $"$randomInt {least} {most + 1L}",
        "$timestamp" => reference,
        ['$', ..] => null,
        _ when reference.StartsWith(Scope.ProcessPrefix, StringComparison.Ordinal) =>
            $"$processEnv {reference[Scope.ProcessPrefix.Length..]}",
        _ => reference,
    };

    /// <summary>
    /// A collection has one value for a name, so a second value gets a name of its own for the requests below it.
    /// </summary>
    public void Define(string name, string value)
    {
        var variable = ForeignTemplate.Variable(name, Read(value));
        var earlier = _current.GetValueOrDefault(variable.Name);
        if (earlier?.Value == variable.Value)
        {
            return;
        }

        Defined.Add(earlier is null ? variable : variable with { Name = $"{variable.Name}-{Defined.Count + 1}" });
        _current[variable.Name] = Defined[^1];
        if (earlier is not null)
        {
            source.Notice($"@{name} gets another value here, which is named {ForeignTemplate.Reference(Defined[^1].Name)}.");
        }
    }

    public string Read(string text) => ForeignTemplate.Convert(text, Rename);

    private string? Rename(string reference)
    {
        if (ResponsePart().Match(reference) is { Success: true } link)
        {
            var (request, part) = (link.Groups["request"].Value, link.Groups["part"].Value);
            return (link.Groups["from"].Value, part) switch
            {
                ("response.headers", _) => Links.Link(request, request, Subject.Header, part),
                ("response.body", "*") => Links.Link(request, request, Subject.Body, null),
                ("response.body", [not '/', ..]) =>
                    Links.Link(request, request, Subject.JsonPath, part[0] == '$' ? part : "$." + part),
                _ => ForeignTemplate.Unsupported(ForeignTemplate.Reference(reference), source),
            };
        }

        var name = reference.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["$processEnv" or "$dotenv", [not '%', ..] variable] => Scope.ProcessPrefix + ForeignTemplate.VariableName(variable),
            [['$', 'e', 'n', 'v', '.', _, ..] variable] => ForeignTemplate.VariableName(variable[1..]),
            ["$datetime", "iso8601"] => "$isoTimestamp",
            ["$datetime", "rfc1123"] => "$httpDate",
            ["$randomInt", "0", "1000"] => "$randomInt",
            ["$randomInt", var least, var above] when int.TryParse(above, out var end) && uint.TryParse(least, out var start) =>
                ForeignTemplate.Rename($"$randomInt.{start}.{end - 1}", source),
            [['%', .. var plain]] => Encoded(plain),
            _ => ForeignTemplate.Rename(reference, source),
        };
        return name is null ? null : _current.GetValueOrDefault(name)?.Name ?? name;
    }

    /// <summary>VS Code percent-encodes the value of <c>{{%name}}</c>, which can be done now if the value is plain.</summary>
    private string? Encoded(string name)
    {
        if (_current.GetValueOrDefault(name) is not { } variable || Template.References(variable.Value).Any())
        {
            source.Notice($"The value of {ForeignTemplate.Reference(name)} is not percent-encoded when it is sent.");
            return ForeignTemplate.Rename(name, source);
        }

        var encoded = variable with { Name = $"encoded-{variable.Name}", Value = UrlText.Encode(variable.Value) };
        if (_current.TryAdd(encoded.Name, encoded))
        {
            Defined.Add(encoded);
        }

        return encoded.Name;
    }

    [GeneratedRegex(@"^(?<request>[\w-]+)\.(?<from>(?:response|request)\.(?:body|headers))\.(?<part>.+)")]
    private static partial Regex ResponsePart();
}
