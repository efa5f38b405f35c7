using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Exporting;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.OpenApi;

/// <summary>Makes the request for an operation. Optional parameters are there, but switched off.</summary>
internal sealed partial class OpenApiRequests(ImportSource source, SchemaExamples examples)
{
    private readonly OrderedDictionary<string, Variable> _variables = [];
    private readonly Dictionary<(string Name, string Value), string> _byExample = [];

    /// <summary>The path parameters that have an example.</summary>
    public IEnumerable<Variable> Variables => _variables.Values;

    public Request Read(string method, string server, string path, List<IOpenApiParameter> parameters, OpenApiOperation operation)
    {
        var url = ForeignTemplate.Convert(path, Parameter(), match => PathVariable(match.Groups[1].Value, parameters));
        var draft = new RequestDraft(source) { Method = method, Url = server + url };
        parameters.Where(parameter => parameter.In != ParameterLocation.Path).ToList()
            .ForEach(parameter => ReadParameter(draft, parameter));

        var answers = (operation.Responses ?? []).Where(response => response.Key.StartsWith('2'))
            .SelectMany(response => response.Value?.Content?.Keys ?? []);
        if (draft.Find("Accept") is null && answers.OrderBy(type => !MediaType.IsJson(type)).FirstOrDefault() is { } accepted)
        {
            draft.AddHeader("Accept", Template.Escape(accepted));
        }

        if (operation.RequestBody?.Content?.OrderBy(content => Rank(content.Key)).FirstOrDefault() is { Key: not null } body)
        {
            ReadBody(draft, body.Key, body.Value ?? new OpenApiMediaType());
        }

        return draft.Build(new() { Url = "", Redirects = new() { Follow = true } });
    }

    private static int Rank(string type) =>
        MediaType.IsJson(type) ? 0 : MediaType.Of(type) is MediaType.Form or MediaType.Multipart ? 1 : 2;

    /// <summary>Operations share a variable, unless they give different examples under one name such as <c>id</c>.</summary>
    private string PathVariable(string name, List<IOpenApiParameter> parameters)
    {
        var plain = ForeignTemplate.VariableName(name);
        if (parameters.Find(parameter => parameter.In == ParameterLocation.Path && parameter.Name == name) is not { } found
            || ExampleOf(found) is not { } example)
        {
            return plain;
        }

        var value = string.Join(',', ValuesOf(example).Select(UrlText.Encode));
        if (!_byExample.TryGetValue((plain, value), out var variable))
        {
            _byExample[(plain, value)] = variable = _variables.ContainsKey(plain) ? $"{plain}-{_variables.Count + 1}" : plain;
            _variables[variable] = new(variable, value);
        }

        return variable;
    }

    private JsonNode? ExampleOf(IOpenApiParameter parameter) =>
        examples.Given(parameter.Example, parameter.Examples, parameter.Schema);

    private void ReadParameter(RequestDraft draft, IOpenApiParameter parameter)
    {
        var (name, given, isOff) = (Template.Escape(parameter.Name!), ExampleOf(parameter), !parameter.Required);
        var values = ValuesOf(given) is [_, ..] some
            ? some
            : [isOff ? "" : ForeignTemplate.Reference(ForeignTemplate.VariableName(parameter.Name!))];
        switch (parameter.In)
        {
            case ParameterLocation.Query when given is JsonObject members
                && (parameter.Explode || parameter.Style == ParameterStyle.DeepObject):
                draft.Query.AddRange(Fields(members).Select(field => new Field(
                    UrlText.Encode(parameter.Style == ParameterStyle.DeepObject ? $"{name}[{field.Name}]" : field.Name),
                    UrlText.Encode(field.Value),
                    isOff)));
                break;
            case ParameterLocation.Query:
                var encoded = values.Select(UrlText.Encode);
                draft.Query.AddRange((parameter.Explode ? encoded : [string.Join(Delimiter(parameter.Style), encoded)])
                    .Select(value => new Field(UrlText.Encode(name), value, isOff)));
                break;
            case ParameterLocation.Header:
                draft.AddHeader(name, string.Join(',', values), isOff);
                break;
            case ParameterLocation.Cookie:
                draft.AddHeader("Cookie", $"{name}={string.Join(',', values)}", isOff);
                break;
        }
    }

    private static string Delimiter(ParameterStyle? style) =>
        style switch { ParameterStyle.PipeDelimited => "%7C", ParameterStyle.SpaceDelimited => "%20", _ => "," };

    private static List<string> ValuesOf(JsonNode? example) =>
        example is JsonArray items ? [.. items.Select(TextOf)] : example is null ? [] : [TextOf(example)];

    /// <summary>A list is one field for each of its values.</summary>
    private static IEnumerable<Field> Fields(JsonObject members) => members.SelectMany(
        member => ValuesOf(member.Value).DefaultIfEmpty("").Select(value => new Field(Template.Escape(member.Key), value)));

    private void ReadBody(RequestDraft draft, string contentType, IOpenApiMediaType content)
    {
        var type = MediaType.Of(contentType);
        var example = examples.Given(content.Example, content.Examples, schema: null) ?? examples.For(content.Schema);
        var members = example as JsonObject ?? [];
        var anyType = example is JsonValue ? "application/octet-stream" : MediaType.Json;
        draft.BodyType = type.Contains('*') ? anyType : Template.Escape(contentType);
        if (type == MediaType.Form)
        {
            draft.Body = new() { Kind = BodyKind.Form, Fields = [.. Fields(members)] };
        }
        else if (type == MediaType.Multipart)
        {
            var parts = members.Select(member => Part(member.Key, member.Value));
            draft.Body = new() { Kind = BodyKind.Multipart, Parts = [.. parts] };
        }
        else if (MediaType.IsJson(draft.BodyType))
        {
            var json = JsonText.Of(example ?? new JsonObject()).TrimEnd();
            draft.Body = new() { Kind = BodyKind.Text, Text = Template.Escape(json) };
        }
        else if (example is JsonValue && !SchemaExamples.IsFile(example))
        {
            draft.Body = new() { Kind = BodyKind.Text, Text = TextOf(example) };
        }
        else
        {
            source.Notice($"There is no example of its {type} body, so it sends the file that {{{{file}}}} names.");
            draft.Body = new() { Kind = BodyKind.File, Path = "{{file}}" };
        }
    }

    private static FormPart Part(string name, JsonNode? example) =>
        SchemaExamples.IsFile(example is JsonArray and [var first] ? first : example)
            ? new(Template.Escape(name), ForeignTemplate.Reference(ForeignTemplate.VariableName(name)), PartSource.File)
            : new(Template.Escape(name), TextOf(example)) { ContentType = example is JsonObject ? MediaType.Json : null };

    private static string TextOf(JsonNode? node) =>
        Template.Escape(node is JsonValue ? node.ToString() : node?.ToJsonString() ?? "");

    /// <summary>A <c>{name}</c> in a path or a server's URL.</summary>
    [GeneratedRegex(@"\{([^{}]+)\}")]
    public static partial Regex Parameter();
}
