using System.Text.Json;
using Workbench.Engine.Replay;

namespace Workbench.App.Cli.Running;

/// <summary>A redacted run in a file, for pipelines that have no store and for runs of a file.</summary>
internal static class BaselineFile
{
    private const string Kind = "workbench-baseline";

    public static void Write(Stream output, Run run, int bodyLimit) => JsonOutput.Write(output, json =>
    {
        json.WriteString("kind", Kind);
        json.WriteString("name", run.Title);
        json.WriteStartArray("results");
        foreach (var (index, result) in run.Results.Index())
        {
            JsonSerializer.Serialize(
                json, RecordedSend.Of(index, result with { ItemId = null }, bodyLimit), RunJson.Default.RecordedSend);
        }

        json.WriteEndArray();
    });

    /// <exception cref="InvalidDataException">It is not a baseline that this release can read.</exception>
    public static Run Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var document = JsonDocument.Parse(file);
            var root = document.RootElement;
            if (root.GetProperty("kind").GetString() == Kind && root.GetProperty("version").GetInt32() > JsonOutput.Version)
            {
                throw new InvalidDataException(
                    $"{path} was written by a newer release of Workbench. Upgrade, or write it again with --pin.");
            }

            var results = root.GetProperty("results").EnumerateArray()
                .Select(result => (result.Deserialize(RunJson.Default.RecordedSend) ?? throw new JsonException()).Restore());
            return new(root.GetProperty("name").GetString() ?? "") { Results = [.. results] };
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException($"{path} is not a baseline. Write one with --pin --baseline FILE.", error);
        }
    }
}
