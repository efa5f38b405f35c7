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
        "$randomBoolean" => Pick("true", "false"),
        "$randomFirstName" => FirstName(),
        "$randomLastName" => LastName(),
        "$randomFullName" => $"{FirstName()} {LastName()}",
        "$randomUserName" => UserName(),
        "$randomEmail" or "$randomExampleEmail" or "$random.email" => $"{UserName()}@example.com",
        _ => RangeOf(name) is var (least, most) ? Text(Random.Shared.NextInt64(least, most + 1L)) : null,
    };

    /// <summary>The bounds in a name such as <c>$randomInt.1.6</c>.</summary>
    public static (int Least, int Most)? RangeOf(string name) =>
        name.Split('.') is ["$randomInt", var first, var last]
        && int.TryParse(first, out var least) && int.TryParse(last, out var most) && least <= most
            ? (least, most)
            : null;

    private static string FirstName() => Pick("Ada", "Ben", "Chen", "Dara", "Emil", "Farah", "Gus", "Hana");

    private static string LastName() => Pick("Adams", "Berg", "Costa", "Diaz", "Endo", "Fox", "Gupta", "Hall");

    private static string UserName() => FirstName().ToLowerInvariant() + Text(Random.Shared.Next(10_000_000, 100_000_000));

    private static string Pick(params string[] choices) => choices[Random.Shared.Next(choices.Length)];

    private static string Text(IFormattable value, string? format = null) => value.ToString(format, CultureInfo.InvariantCulture);
}
