using System.Text.Json;
using Workbench.Storage.Formats;

namespace Workbench.App.Cli;

/// <summary>
/// The JSON that commands print: one object, whose <c>version</c> changes only when a member goes or changes meaning.
/// </summary>
internal static class JsonOutput
{
    public const int Version = 1;

    public static void Print(Action<Utf8JsonWriter> writeMembers)
    {
        using var output = Console.OpenStandardOutput();
        Write(output, writeMembers);
    }

    public static void Write(Stream output, Action<Utf8JsonWriter> writeMembers) => JsonText.Write(output, json =>
    {
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        writeMembers(json);
        json.WriteEndObject();
    });

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    public static void WriteMilliseconds(this Utf8JsonWriter json, string name, TimeSpan time) =>
        json.WriteNumber(name, Math.Round(time.TotalMilliseconds, 3));
}
