using Workbench.App.Tui.Viewer.Documents;

namespace Workbench.App.Tui.Viewer;

/// <summary>
/// Which blocks of a document are folded, and so which line follows which. "Fold all" is a rule and not a list, so it costs
/// the same for any size of body.
/// </summary>
internal sealed class Folds(Document document)
{
    private readonly HashSet<long> _exceptions = [];
    private readonly Dictionary<long, long> _ends = [];
    private bool _all;

    public bool Any => _all || _exceptions.Count > 0;

    public bool IsFolded(long line) =>
        Any && document[line].Shape is { Opens: true } shape && (_all && shape.Depth > 0) != _exceptions.Contains(line);

    /// <summary>The line that closes a block, or null while it has not arrived.</summary>
    public long? EndOf(long opener)
    {
        if (!_ends.TryGetValue(opener, out var end))
        {
            if (document.FindDepth(document[opener].Shape.Depth, opener, forward: true) is not { } found)
            {
                return null;
            }

            _ends[opener] = end = found;
        }

        return end;
    }

    public long? After(long line) => (IsFolded(line) ? EndOf(line) : line) + 1 is { } next && next < document.Count ? next : null;

    public long? Before(long line) => line switch
    {
        0 => null,
        _ when Any && document[line - 1].Shape.Closes && Parent(line - 1) is { } opener && IsFolded(opener) => opener,
        _ => line - 1,
    };

    /// <summary>The line itself, or the folded line that stands for it.</summary>
    public long Shown(long line) => Any ? Parents(line).Where(IsFolded).DefaultIfEmpty(line).Last() : line;

    /// <summary>Folds or unfolds the block that a line opens or lies in, and returns the line that opens it.</summary>
    public long Toggle(long line)
    {
        if ((document[line].Shape.Opens ? line : Parent(line)) is not { } opener)
        {
            return line;
        }

        if (!_exceptions.Add(opener))
        {
            _exceptions.Remove(opener);
        }

        return opener;
    }

    /// <summary>Folds everything inside the outermost block, or unfolds everything.</summary>
    public void ToggleAll()
    {
        _all = !Any;
        _exceptions.Clear();
    }

    /// <summary>Unfolds the blocks that hide a line, and returns them.</summary>
    public List<long> Reveal(long line)
    {
        List<long> hiding = Any ? [.. Parents(line).Where(IsFolded)] : [];
        hiding.ForEach(opener => Toggle(opener));
        return hiding;
    }

    public void Fold(IEnumerable<long> openers)
    {
        foreach (var opener in openers.Where(opener => !IsFolded(opener)))
        {
            Toggle(opener);
        }
    }

    private long? Parent(long line)
    {
        var shape = document[line].Shape;
        var depth = shape.Closes ? shape.Depth : shape.Depth - 1;
        return document.FindDepth(depth, line, forward: false) is { } opener && document[opener].Shape.Opens ? opener : null;
    }

    private IEnumerable<long> Parents(long line)
    {
        while (Parent(line) is { } opener)
        {
            yield return line = opener;
        }
    }
}
