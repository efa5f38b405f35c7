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

    /// <summary>The path parameters that have an example.</summary>
    public IEnumerable<Variable> Variables => _variables.Values;

    public Request Read(string method, string server, string path, List<IOpenApiParameter> parameters, OpenApiOperation operation)
    {
        var url = ForeignTemplate.Convert(path, Parameter(), match => ForeignTemplate.VariableName(match.Groups[1].Value));
        var draft = new RequestDraft(source) { Method = method, Url = server + url };
        parameters.ForEach(parameter => ReadParameter(draft, parameter));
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

    private void ReadParameter(RequestDraft draft, IOpenApiParameter parameter)
    {
        var (name, variable) = (Template.Escape(parameter.Name!), ForeignTemplate.VariableName(parameter.Name!));
        var given = examples.Given(parameter.Example, parameter.Examples, parameter.Schema);
        List<string> values = given is JsonArray items ? [.. items.Select(TextOf)] : given is null ? [] : [TextOf(given)];
        values = values.Count > 0 ? values : [parameter.Required ? ForeignTemplate.Reference(variable) : ""];
        switch (parameter.In)
        {
            case ParameterLocation.Path when given is not null:
                _variables.TryAdd(variable, new(variable, string.Join(',', values.Select(UrlText.Encode))));
                break;
            case ParameterLocation.Query:
                var encoded = values.Select(UrlText.Encode);
                draft.Query.AddRange((parameter.Explode ? encoded : [string.Join(',', encoded)])
                    .Select(value => new Field(UrlText.Encode(name), value, !parameter.Required)));
                break;
            case ParameterLocation.Header:
                draft.AddHeader(name, string.Join(',', values), !parameter.Required);
                break;
            case ParameterLocation.Cookie:
                draft.AddHeader("Cookie", $"{name}={string.Join(',', values)}", !parameter.Required);
                break;
        }
    }

    private void ReadBody(RequestDraft draft, string contentType, IOpenApiMediaType content)
    {
        var type = MediaType.Of(contentType);
        var example = examples.Given(content.Example, content.Examples, schema: null) ?? examples.For(content.Schema);
        var members = example as JsonObject ?? [];
        var anyType = example is JsonValue ? "application/octet-stream" : MediaType.Json;
        draft.BodyType = type.Contains('*') ? anyType : Template.Escape(contentType);
        if (type == MediaType.Form)
        {
            var fields = members.Select(member => new Field(Template.Escape(member.Key), TextOf(member.Value)));
            draft.Body = new() { Kind = BodyKind.Form, Fields = [.. fields] };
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
