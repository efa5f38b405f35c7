using System.Text.Json;
using System.Text.Json.Serialization;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>The JSON form of results, which history and baseline files share.</summary>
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
        typeof(ValueListConverter<DialogueLine>), typeof(ValueListConverter<ResponseHead>), typeof(ValueListConverter<Check>),
        typeof(ValueListConverter<CertificateInfo>), typeof(ValueListConverter<Capture>), typeof(ValueListConverter<CheckResult>),
        typeof(ValueListConverter<CaptureResult>), typeof(ValueListConverter<RecordedBodies>),
    ])]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(RecordedSend))]
[JsonSerializable(typeof(RecordedSend[]))]
internal sealed partial class RunJson : JsonSerializerContext;
