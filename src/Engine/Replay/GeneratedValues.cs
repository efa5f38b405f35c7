using System.Globalization;
using System.Security.Cryptography;

namespace Workbench.Engine.Replay;

/// <summary>Variables that have a new value at each use. The names that Postman and .http files use work too.</summary>
internal static class GeneratedValues
{
    public static IReadOnlyList<string> Names { get; } =
        ["$uuid", "$timestamp", "$timestampMs", "$isoTimestamp", "$date", "$httpDate", "$randomInt", "$randomHex"];

    public static string? Make(string name, TimeProvider time) => name switch
    {
        "$uuid" or "$guid" or "$randomUUID" or "$random.uuid" => Guid.NewGuid().ToString(),
        "$timestamp" => Text(time.GetUtcNow().ToUnixTimeSeconds()),
        "$timestampMs" => Text(time.GetUtcNow().ToUnixTimeMilliseconds()),
        "$isoTimestamp" or "$datetime" => Text(time.GetUtcNow(), "yyyy-MM-dd'T'HH:mm:ss.fff'Z'"),
        "$date" => Text(time.GetUtcNow(), "yyyy-MM-dd"),
        "$httpDate" => Text(time.GetUtcNow(), "r"),
        "$randomInt" => Text(Random.Shared.Next(1001)),
        "$randomHex" => RandomNumberGenerator.GetHexString(32, lowercase: true),
        _ => null,
    };

    private static string Text(IFormattable value, string? format = null) => value.ToString(format, CultureInfo.InvariantCulture);
}
