using System.Text.Json.Serialization;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>The JSON form of a hop, without its captured bytes, as history keeps it.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters =
    [
        typeof(ValueListConverter<string>), typeof(ValueListConverter<Field>), typeof(ValueListConverter<Header>),
        typeof(ValueListConverter<FormPart>), typeof(ValueListConverter<DataPiece>), typeof(ValueListConverter<CommandOption>),
        typeof(ValueListConverter<HopChange>), typeof(ValueListConverter<HopNote>), typeof(ValueListConverter<CookieEvent>),
        typeof(ValueListConverter<DialogueLine>), typeof(ValueListConverter<ResponseHead>),
        typeof(ValueListConverter<CertificateInfo>),
    ])]
[JsonSerializable(typeof(Hop))]
[JsonSerializable(typeof(Hop[]))]
[JsonSerializable(typeof(TransferError))]
internal sealed partial class HopJson : JsonSerializerContext;
