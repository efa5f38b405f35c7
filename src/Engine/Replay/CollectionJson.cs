using System.Text.Json.Serialization;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>The JSON form of collections and their parts, which the store and the export format share.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    AllowOutOfOrderMetadataProperties = true,
    MaxDepth = 2 * MaxNesting + 32,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters =
    [
        typeof(ValueListConverter<string>), typeof(ValueListConverter<Field>), typeof(ValueListConverter<Header>),
        typeof(ValueListConverter<FormPart>), typeof(ValueListConverter<DataPiece>), typeof(ValueListConverter<CommandOption>),
        typeof(ValueListConverter<Item>), typeof(ValueListConverter<Variable>), typeof(ValueListConverter<VariableSet>),
        typeof(ValueListConverter<Check>), typeof(ValueListConverter<Capture>),
    ])]
[JsonSerializable(typeof(Collection))]
[JsonSerializable(typeof(Cookie[]))]
internal sealed partial class CollectionJson : JsonSerializerContext
{
    /// <summary>How deep folders may nest. Each takes two levels of JSON.</summary>
    public const int MaxNesting = 256;
}
