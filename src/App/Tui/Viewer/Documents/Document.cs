namespace Workbench.App.Tui.Viewer.Documents;

/// <summary>
/// Numbered lines for the viewer. Only <see cref="Find"/> and <see cref="ReadAll"/> may run off the screen's thread.
/// </summary>
internal abstract class Document : IDisposable
{
    public const StringComparison SearchComparison = StringComparison.OrdinalIgnoreCase;

    /// <summary>The lines known so far.</summary>
    public abstract long Count { get; }

    /// <summary>Whether more lines are being worked out in the background.</summary>
    public virtual bool IsBusy => false;

    public virtual bool CanFold => false;

    /// <summary>Why it ends before its source does.</summary>
    public virtual string? Problem => null;

    /// <summary>Empty beyond the end.</summary>
    public abstract StyledLine this[long line] { get; }

    /// <summary>Takes in whatever has arrived since the last call.</summary>
    public virtual void Refresh()
    {
    }

    /// <summary>The nearest line with the text, starting at <paramref name="from"/> itself, or null.</summary>
    public virtual long? Find(string text, long from, bool forward, CancellationToken token)
    {
        for (var line = from; line >= 0 && line < Count && !token.IsCancellationRequested; line += forward ? 1 : -1)
        {
            if (this[line].Text.Contains(text, SearchComparison))
            {
                return line;
            }
        }

        return null;
    }

    /// <summary>The nearest line after or before <paramref name="from"/> that is nested no deeper than given, or null.</summary>
    public virtual long? FindDepth(int depth, long from, bool forward) => null;

    /// <summary>The whole text, a line at a time.</summary>
    public virtual IEnumerable<StyledLine> ReadAll()
    {
        for (long line = 0; line < Count; line++)
        {
            yield return this[line];
        }
    }

    public virtual void Dispose()
    {
    }
}

/// <summary>Lines that are few enough to hold.</summary>
internal sealed class ListDocument(IEnumerable<StyledLine> lines) : Document
{
    private readonly List<StyledLine> _lines = [.. lines];

    public override long Count => _lines.Count;

    public override StyledLine this[long line] => line < Count ? _lines[(int)line] : StyledLine.Empty;
}
