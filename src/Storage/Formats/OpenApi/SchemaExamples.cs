using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.OpenApi;

/// <summary>
/// Finds or makes up a value that fits a schema. Schemas refer to each other in circles and fan out without end, so a schema
/// is not entered inside itself, and one example, like all of them together, has a limit to its size.
/// </summary>
internal sealed class SchemaExamples(ImportSource source, int fileLength)
{
    private const int MaxDepth = 16;
    private const int MaxValues = 1000;
    private const string FileContent = "(file)";

    private readonly HashSet<IOpenApiSchema> _open = new(ReferenceEqualityComparer.Instance);
    private long _budget = (100L * fileLength) + (16 << 20);
    private int _values;

    /// <summary>Whether a made-up value stands for the content of a file.</summary>
    public static bool IsFile(JsonNode? example) => example is JsonValue && example.ToString() == FileContent;

    /// <summary>An example that the description itself gives.</summary>
    public JsonNode? Given(JsonNode? example, IDictionary<string, IOpenApiExample>? examples, IOpenApiSchema? schema)
    {
        var named = examples?.Values.Select(other => other?.Value ?? other?.DataValue).FirstOrDefault(value => value is not null);
#pragma warning disable CS0618 // Deprecated by OpenAPI 3.1, but it is what most descriptions use.
        var given = example ?? named ?? schema?.Example ?? schema?.Examples?.FirstOrDefault() ?? schema?.Default
            ?? schema?.Const ?? schema?.Enum?.FirstOrDefault();
#pragma warning restore CS0618
        if (given is null || given.IsJsonNullSentinel())
        {
            return null;
        }

        Spend(given.ToJsonString().Length);
        return WithNulls(given);
    }

    public JsonNode? For(IOpenApiSchema? schema)
    {
        _values = 0;
        var example = Make(schema);
        if (_values > MaxValues)
        {
            source.Notice($"Its example body was cut off after {MaxValues} values.");
        }

        return example;
    }

    /// <summary>A copy in which null is null again, where the library has put a marker for it.</summary>
    private static JsonNode? WithNulls(JsonNode? node) => node switch
    {
        JsonObject members => new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, WithNulls(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(WithNulls)]),
        _ => node is null || node.IsJsonNullSentinel() ? null : node.DeepClone(),
    };

    private JsonNode? Make(IOpenApiSchema? schema)
    {
        var target = (schema as OpenApiSchemaReference)?.RecursiveTarget ?? schema;
        if (target is null || ++_values > MaxValues || _open.Count >= MaxDepth || !_open.Add(target))
        {
            return null;
        }

        Spend(16);
        var example = Given(null, null, schema) ?? Compose(target);
        _open.Remove(target);
        return example;
    }

    private JsonNode? Compose(IOpenApiSchema schema)
    {
        var chosen = (schema.OneOf ?? schema.AnyOf ?? []).Where(choice => choice?.Type != JsonSchemaType.Null).Take(1);
        var parts = (schema.AllOf ?? []).Concat(chosen).Select(Make).OfType<JsonNode>().ToList();
        if (parts.Find(part => part is not JsonObject) is { } single)
        {
            return single;
        }

        if (parts.Count == 0 && schema.Properties is not { Count: > 0 })
        {
            return Simple(schema);
        }

        var members = new JsonObject();
        foreach (var (name, value) in parts.SelectMany(part => part.AsObject()))
        {
            members[name] = value?.DeepClone();
        }

        foreach (var (name, property) in (schema.Properties?.AsEnumerable() ?? []).TakeWhile(_ => _values <= MaxValues))
        {
            if (property?.ReadOnly == false && Make(property) is { } value)
            {
                Spend(name.Length);
                members[name] = value;
            }
        }

        return members;
    }

    private JsonNode? Simple(IOpenApiSchema schema) => (schema.Type & ~JsonSchemaType.Null) switch
    {
        _ when schema.Format == "binary" => FileContent,
        _ when schema.Items is not null => Make(schema.Items) is { } item ? new JsonArray(item) : [],
        JsonSchemaType.Array => new JsonArray(),
        JsonSchemaType.Boolean => false,
        JsonSchemaType.Integer or JsonSchemaType.Number => long.TryParse(schema.Minimum, out var least) ? least : 0,
        null or JsonSchemaType.Object => schema.AllOf?.Count > 0 ? null : new JsonObject(),
        _ => schema.Format switch
        {
            "date" => "2000-01-01",
            "date-time" => "2000-01-01T00:00:00Z",
            "email" => "user@example.com",
            "uri" or "url" => "https://example.com/",
            "uuid" => Guid.Empty.ToString(),
            _ => "string",
        },
    };

    private void Spend(int size)
    {
        if ((_budget -= size) < 0)
        {
            throw source.Error(
                "the example bodies would be over a hundred times the size of the file. Import part of it at a time.");
        }
    }
}
