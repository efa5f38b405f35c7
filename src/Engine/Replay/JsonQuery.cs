using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Path;

namespace Workbench.Engine.Replay;

/// <summary>JSONPath (RFC 9535) over a body. Numbers keep the digits that they were sent with.</summary>
internal static class JsonQuery
{
    private const int MaxDepth = 256;

    /// <summary>Each match as compact JSON. The leading <c>$.</c> of the path may be left out.</summary>
    /// <exception cref="FormatException">The path or the body is not valid; the message says which.</exception>
    public static IReadOnlyList<string> Select(ReadOnlySpan<byte> json, string path) =>
        [.. Evaluate(Parse(json), path).Select(ToJson)];

    /// <exception cref="FormatException">The body is not JSON.</exception>
    public static JsonNode? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            var bytes = json.StartsWith(Encoding.UTF8.Preamble) ? json[3..] : json;
            return Build(JsonElement.Parse(bytes, new JsonDocumentOptions { MaxDepth = MaxDepth }));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("the body is not JSON", error);
        }
    }

    /// <exception cref="FormatException">The path is not valid.</exception>
    public static IReadOnlyList<JsonNode?> Evaluate(JsonNode? root, string path) =>
        [.. Match(root, path).Select(match => match.Value)];

    /// <exception cref="FormatException">The path is not valid.</exception>
    public static IReadOnlyList<Node> Match(JsonNode? root, string path)
    {
        var query = ParsePath(path);
        try
        {
            return [.. query.Evaluate(root).Matches];
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            throw new FormatException($"{path} cannot be applied to this body: {error.Message}", error);
        }
    }

    /// <exception cref="FormatException">The path is not valid.</exception>
    public static JsonPath ParsePath(string path)
    {
        var rooted = path.Trim() switch
        {
            ['$', ..] whole => whole,
            ['.' or '[', ..] rest => "$" + rest,
            var rest => "$." + rest,
        };
        return JsonPath.TryParse(rooted, out var query)
            ? query
            : throw new FormatException($"{path} is not a JSONPath such as $.items[0].id");
    }

    /// <summary>A string without its quotes, and anything else as compact JSON.</summary>
    public static string ToText(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : ToJson(node);

    public static string ToJson(JsonNode? node)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            if (node is null)
            {
                return "null";
            }

            node.WriteTo(writer);
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>The path of an object's member, in the dotted form where that is valid.</summary>
    public static string Member(string parent, string name) =>
        name is [var first, ..] && !char.IsAsciiDigit(first)
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            ? $"{parent}.{name}"
            : $"{parent}[{ToJson(name)}]";

    /// <summary>
    /// JsonNode.Parse throws, and only on first use, when a key repeats. Here the last one counts, as in JavaScript.
    /// </summary>
    private static JsonNode? Build(JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                var members = new JsonObject();
                foreach (var member in element.EnumerateObject())
                {
                    members[member.Name] = Build(member.Value);
                }

                return members;
            case JsonValueKind.Array:
                return new JsonArray([.. element.EnumerateArray().Select(Build)]);
            case JsonValueKind.String:
                return element.GetString();
            default:
                return JsonValue.Create(element);
        }
    }
}
