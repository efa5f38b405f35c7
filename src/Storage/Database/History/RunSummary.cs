using System.Text.Json.Serialization;

namespace Workbench.Storage.Database.History;

/// <summary>A run as a list shows it. Nothing in it is secret.</summary>
/// <param name="Title">The path of what was replayed; empty for a draft with no name.</param>
internal sealed record RunSummary(long Id, string Title)
{
    public long? ItemId { get; init; }
    public string? Environment { get; init; }
    public DateTimeOffset StartedAt { get; init; }
    public TimeSpan Duration { get; init; }
    public int Passed { get; init; }
    public int Failed { get; init; }
    public int Skipped { get; init; }

    /// <summary>This, the URL, the status and the error are those of the first request.</summary>
    public string? Method { get; init; }

    public string? Url { get; init; }
    public int Status { get; init; }
    public string? Error { get; init; }

    /// <summary>A baseline is never dropped to make room.</summary>
    public bool IsBaseline { get; init; }

    [JsonIgnore]
    public bool IsSingle => Passed + Failed + Skipped == 1;
}

/// <summary>What is read of a run only to search or open it.</summary>
/// <param name="Batches">The keys of the records that hold its results.</param>
/// <param name="Lines">For each request: its path, method, URLs, statuses and failures.</param>
internal sealed record RunContents(long[] Batches, string[] Lines, string[] Skipped);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunSummary))]
[JsonSerializable(typeof(RunContents))]
internal sealed partial class HistoryJson : JsonSerializerContext;
