using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Storage.Formats;

namespace Workbench.App.Cli.Running;

/// <summary>
/// A redacted run in a file, for pipelines that have no store and for runs of a file. It is a JSON array of a heading and then
/// the results, so that it can be read one result at a time.
/// </summary>
internal static class BaselineFile
{
    private const string Format = "workbench-baseline";
    private const int Version = 1;

    public static void Write(Stream output, Run run, int bodyLimit) => JsonText.Write(output, json =>
    {
        json.WriteStartArray();
        JsonText.Object(("format", Format), ("version", Version), ("name", run.Title)).WriteTo(json);
        foreach (var (index, result) in run.Results.Index())
        {
            var recorded = run.WithBodies(result, whole => RecordedSend.Of(index, whole with { ItemId = null }, bodyLimit));
            JsonSerializer.Serialize(json, recorded, RunJson.Default.RecordedSend);
        }

        json.WriteEndArray();
    });

    /// <exception cref="InvalidDataException">It is not a baseline that this release can read.</exception>
    public static Run Read(string path)
    {
        using var file = File.OpenRead(path);
        var (shelf, results) = (new BodyShelf(), new List<SendResult>());
        string? title = null;
        try
        {
            var parts = JsonSerializer.DeserializeAsyncEnumerable(file, RunJson.Default.JsonElement);
            foreach (var part in parts.ToBlockingEnumerable())
            {
                if (title is null)
                {
                    title = TitleIn(part, path);
                }
                else
                {
                    results.Add((part.Deserialize(RunJson.Default.RecordedSend) ?? throw new JsonException()).Restore(shelf));
                }
            }

            return new(title ?? throw new JsonException()) { Results = [.. results], Shelf = shelf };
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException($"{path} is not a baseline. Write one with --pin --baseline FILE.", error);
        }
    }

    private static string TitleIn(JsonElement heading, string path) =>
        heading.GetProperty("format").GetString() != Format ? throw new JsonException()
        : heading.GetProperty("version").GetInt32() <= Version ? heading.GetProperty("name").GetString() ?? ""
        : throw new InvalidDataException(
            $"{path} was written by a newer release of Workbench. Upgrade, or write it again with --pin.");
}
