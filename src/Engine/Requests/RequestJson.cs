using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Workbench.Engine.Requests;

/// <summary>The JSON form of a request, which the store and the export format embed.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters =
    [
        typeof(ValueListConverter<string>), typeof(ValueListConverter<Field>), typeof(ValueListConverter<Header>),
        typeof(ValueListConverter<FormPart>), typeof(ValueListConverter<DataPiece>), typeof(ValueListConverter<CommandOption>),
    ])]
[JsonSerializable(typeof(Request))]
internal sealed partial class RequestJson : JsonSerializerContext
{
    /// <summary>
    /// Rewrites every text of a request. Going through JSON means that no setting can be forgotten. The function gets the
    /// text's path without list indexes, such as <c>headers.value</c>, and the text; enum names may pass through it too.
    /// </summary>
    public static Request MapText(Request request, Func<string, string, string> map) =>
        HasOnlyCommonTexts(request)
            ? MapCommonTexts(request, map)
            : Map(JsonSerializer.SerializeToNode(request, Default.Request), "", map).Deserialize(Default.Request)!;

    /// <summary>Whether a path of <see cref="MapText"/> holds an enum's name, not text that a person wrote.</summary>
    public static bool IsEnum(string path) => path[(path.LastIndexOf('.') + 1)..]
        is "kind" or "source" or "schemes" or "netrc" or "grant" or "ipVersion"
            or "minVersion" or "maxVersion" or "version" or "fail" or "startTls";

    /// <summary>
    /// JSON costs more than sending a small request does, so the texts that most requests stop at go without it.
    /// </summary>
    private static bool HasOnlyCommonTexts(Request request) => request == new Request
    {
        Url = request.Url,
        Method = request.Method,
        Headers = request.Headers,
        Body = new() { Kind = request.Body.Kind, Text = request.Body.Text },
        Auth = new()
        {
            Enabled = request.Auth.Enabled,
            Schemes = request.Auth.Schemes,
            User = request.Auth.User,
            Password = request.Auth.Password,
            Token = request.Auth.Token,
        },
        Redirects = request.Redirects with { Protocols = null },
        Retry = request.Retry,
        Limits = request.Limits with { Protocols = null },
    };

    private static Request MapCommonTexts(Request request, Func<string, string, string> map)
    {
        string? Text(string path, string? text) => text is null ? null : map(path, text);
        return request with
        {
            Url = map("url", request.Url),
            Method = Text("method", request.Method),
            Headers =
            [
                .. request.Headers.Select(header => new Header(
                    map("headers.name", header.Name), Text("headers.value", header.Value),
                    header.Disabled, Text("headers.gap", header.Gap))),
            ],
            Body = request.Body with { Text = Text("body.text", request.Body.Text) },
            Auth = request.Auth with
            {
                User = Text("auth.user", request.Auth.User),
                Password = Text("auth.password", request.Auth.Password),
                Token = Text("auth.token", request.Auth.Token),
            },
        };
    }

    private static JsonNode? Map(JsonNode? node, string path, Func<string, string, string> map) => node switch
    {
        JsonObject members => new JsonObject(members.Select(member =>
            KeyValuePair.Create(member.Key, Map(member.Value, path == "" ? member.Key : $"{path}.{member.Key}", map)))),
        JsonArray items => new JsonArray([.. items.Select(item => Map(item, path, map))]),
        JsonValue value when value.GetValueKind() == JsonValueKind.String => map(path, value.GetValue<string>()),
        _ => node?.DeepClone(),
    };
}
