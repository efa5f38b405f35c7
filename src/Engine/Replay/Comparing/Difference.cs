namespace Workbench.Engine.Replay.Comparing;

/// <summary>One thing that differs between two results. Its texts came from servers, and are not yet safe to print.</summary>
/// <param name="Where">A header's name, a JSONPath, <c>hop 2</c> or <c>line 7</c>.</param>
/// <param name="Before">Null when it was added, as <paramref name="After"/> is when it has gone.</param>
internal sealed record Difference(DifferenceKind Kind, string Where, string? Before = null, string? After = null)
{
    private const int ShownLength = 100;

    /// <summary>Times are reported but never fail a run: a check on the duration does that.</summary>
    public bool IsDrift => Kind is not (DifferenceKind.Timing or DifferenceKind.Note);

    public override string ToString()
    {
        var place = Kind switch
        {
            DifferenceKind.Header => $"header {Where}",
            DifferenceKind.Body => $"body {Where}",
            _ => Where,
        };
        var shared = Before.AsSpan().CommonPrefixLength(After);
        return (Before, After) switch
        {
            (null, null) => place,
            (null, _) => $"{place} added: {Excerpt(After, 0)}",
            (_, null) => $"{place} gone: {Excerpt(Before, 0)}",
            _ => $"{place}: {Excerpt(Before, shared)} -> {Excerpt(After, shared)}",
        };
    }

    /// <summary>Of a long text, the part around the place where it starts to differ.</summary>
    private static string Excerpt(string text, int differsAt)
    {
        var start = text.Length <= ShownLength ? 0 : Math.Max(0, differsAt - ShownLength / 4);
        var end = Math.Min(text.Length, start + ShownLength);
        return $"{(start > 0 ? "..." : "")}{text[start..end]}{(end < text.Length ? "..." : "")}";
    }
}

internal enum DifferenceKind
{
    /// <summary>The whole request is in one run only.</summary>
    Request,
    Status,
    Hop,
    Header,
    Body,
    Timing,

    /// <summary>A limit of the comparison itself.</summary>
    Note,
}
