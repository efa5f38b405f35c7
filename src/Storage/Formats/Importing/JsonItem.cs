using System.Globalization;
using System.Text.Json;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// A place in another tool's JSON. Real files leave members out and bend their types, so whatever is not there reads as
/// nothing, and numbers and truth values read as text.
/// </summary>
internal readonly struct JsonItem(JsonElement element)
{
    public JsonElement Element => element;
    public bool Exists => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);
    public bool IsObject => element.ValueKind == JsonValueKind.Object;
    public bool IsArray => element.ValueKind == JsonValueKind.Array;

    /// <summary>Null for an object or array too.</summary>
    public string? Text => element.ValueKind switch
    {
        JsonValueKind.String => element.GetString(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => element.GetRawText(),
        _ => null,
    };

    /// <summary>Null when empty or blank.</summary>
    public string? Words => Text is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;

    /// <summary>The text, or the JSON of an object or array; empty for nothing.</summary>
    public string Value => Text ?? (Exists ? element.GetRawText() : "");

    public bool IsTrue => Text == "true";
    public bool IsFalse => Text == "false";
    public double? Number => double.TryParse(Text, CultureInfo.InvariantCulture, out var number) ? number : null;

    public IEnumerable<JsonItem> Items => IsArray ? element.EnumerateArray().Select(item => new JsonItem(item)) : [];

    public IEnumerable<(string Name, JsonItem Value)> Members =>
        IsObject ? element.EnumerateObject().Select(member => (member.Name, new JsonItem(member.Value))) : [];

    public JsonItem this[string name] => IsObject && element.TryGetProperty(name, out var member) ? new(member) : default;

    public JsonItem Or(JsonItem other) => Exists ? this : other;
}
