using System.Text.Json;
using Workbench.Engine.Text;

namespace Workbench.Storage.Database;

/// <summary>settings.json, which people edit and the program only reads.</summary>
/// <param name="HistoryRuns">How many runs history keeps besides the baselines. 0 turns history off.</param>
/// <param name="HistoryBodyBytes">How much of each body it keeps.</param>
internal sealed record Settings(int HistoryRuns = 1000, int HistoryBodyBytes = 1 << 20)
{
    public const string FileName = "settings.json";

    private const int LargestBody = 64 << 20;

    /// <summary>A mistake is reported, and the default stands in for it.</summary>
    public static Settings Read(WorkbenchHome home, Action<string> notify)
    {
        var (path, settings) = (Path.Combine(home.Config, FileName), new Settings());
        if (!File.Exists(path))
        {
            return settings;
        }

        try
        {
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            foreach (var member in JsonElement.Parse(TextFile.Read(path), options).EnumerateObject())
            {
                settings = member.Name switch
                {
                    "historyRuns" => settings with { HistoryRuns = Count(member, int.MaxValue) ?? settings.HistoryRuns },
                    "historyBodyBytes" =>
                        settings with { HistoryBodyBytes = Count(member, LargestBody) ?? settings.HistoryBodyBytes },
                    _ => Unknown(member.Name),
                };
            }
        }
        catch (JsonException error)
        {
            notify($"{path}:{error.LineNumber + 1}: this is not valid JSON, so the default settings apply.");
        }
        catch (InvalidOperationException)
        {
            notify($"{path} should hold one object, such as {{ \"historyRuns\": 200 }}, so the default settings apply.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            notify($"{path} cannot be read, so the default settings apply: {error.Message}");
        }

        return settings;

        int? Count(JsonProperty member, int most)
        {
            var value = member.Value;
            if (value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out var count) && count >= 0 && count <= most)
            {
                return count;
            }

            notify($"{path}: {member.Name} should be a whole number from 0 to {most}, so its default applies.");
            return null;
        }

        Settings Unknown(string name)
        {
            notify($"{path}: there is no setting \"{name}\". The settings are historyRuns and historyBodyBytes.");
            return settings;
        }
    }
}
