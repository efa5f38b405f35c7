using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>One replay of a request, folder or collection. A single send is a run of one.</summary>
/// <param name="Title">The path of what was replayed.</param>
internal sealed record Run(string Title) : IDisposable
{
    /// <summary>The store's name for what was replayed.</summary>
    public long? ItemId { get; init; }

    public string? Environment { get; init; }
    public DateTimeOffset StartedAt { get; init; }
    public TimeSpan Duration { get; init; }

    /// <summary>In the collection's order.</summary>
    public ValueList<SendResult> Results { get; init; }

    /// <summary>The paths of requests that were left out after a failure or a cancellation.</summary>
    public ValueList<string> Skipped { get; init; }

    /// <summary>Where the bodies are, when the results do not hold them. Read them through <see cref="WithBodies"/>.</summary>
    public BodyShelf? Shelf { get; init; }

    public int Failed => Results.Count(result => !result.Passed);
    public bool Passed => Failed == 0 && Skipped.Count == 0;

    public static Run Of(SendResult result, string? environment) => new(result.Path)
    {
        ItemId = result.ItemId,
        Environment = environment,
        StartedAt = result.Transfer.StartedAt,
        Duration = result.Transfer.Duration,
        Results = [result],
    };

    /// <summary>Lends one of the results with its bodies, for as long as the call lasts.</summary>
    public T WithBodies<T>(SendResult result, Func<SendResult, T> use)
    {
        using var fetched = Shelf?.Fetch(result);
        return use(fetched ?? result);
    }

    public void Dispose()
    {
        Shelf?.Dispose();
        foreach (var result in Results)
        {
            result.Dispose();
        }
    }
}
