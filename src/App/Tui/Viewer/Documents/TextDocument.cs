using System.Text;
using Workbench.App.Tui.Viewer.Formats;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer.Documents;

/// <summary>
/// A body of any size in some format. The start is laid out at once and the rest is indexed in the background; lines are
/// built again from the bytes when they come into view, so memory does not grow with the body.
/// </summary>
internal sealed class TextDocument : Document
{
    private const int ForegroundBytes = 128 * 1024;
    private const int BackgroundBytes = 2 * 1024 * 1024;
    private const int BlocksKept = 12;

    private readonly Utf8Source _source;
    private readonly LineIndex _index;
    private readonly Action _grew;
    private readonly List<(Block Block, StyledLine[] Lines)> _recent = [];
    private volatile bool _indexing;
    private volatile bool _disposed;

    /// <param name="grew">Called from the background when there are more lines.</param>
    public TextDocument(CapturedBytes body, Encoding encoding, LineFormat format, Action grew)
    {
        _source = new(body, encoding);
        (_index, _grew, CanFold) = (new(_source, format), grew, format is JsonFormat);
        Refresh();
    }

    public override long Count => _index.LineCount;
    public override bool IsBusy => _indexing;
    public override bool CanFold { get; }
    public override string? Problem => _source.Problem;

    public override StyledLine this[long line]
    {
        get
        {
            var block = _index[_index.BlockOf(line)];
            return LinesOf(block).ElementAtOrDefault((int)Math.Min(line - block.FirstLine, int.MaxValue)) ?? StyledLine.Empty;
        }
    }

    public override void Refresh()
    {
        if (_indexing || _source.Backlog <= 0)
        {
            return;
        }

        _index.Extend(ForegroundBytes);
        if (_source.Backlog > 0)
        {
            _indexing = true;
            Task.Run(IndexTheRest);
        }
    }

    public override long? Find(string text, long from, bool forward, CancellationToken token)
    {
        for (var at = _index.BlockOf(from); at >= 0 && WaitForBlock(at, token); at += forward ? 1 : -1)
        {
            if (FindIn(_index[at], text, from, forward) is { } line)
            {
                return line;
            }
        }

        return null;
    }

    public override long? FindDepth(int depth, long from, bool forward)
    {
        var step = forward ? 1 : -1;
        for (var at = _index.BlockOf(from); at >= 0 && at < _index.BlockCount; at += step)
        {
            var block = _index[at];
            var lines = block.LeastDepth <= depth ? LinesOf(block) : [];
            var first = forward ? Math.Max(0, from + 1 - block.FirstLine) : Math.Min(lines.Length, from - block.FirstLine) - 1;
            for (var line = first; line >= 0 && line < lines.Length; line += step)
            {
                if (lines[line].Shape is { Continues: false } shape && shape.Depth <= depth)
                {
                    return block.FirstLine + line;
                }
            }
        }

        return null;
    }

    public override IEnumerable<StyledLine> ReadAll()
    {
        for (var at = 0; WaitForBlock(at, default); at++)
        {
            foreach (var line in Build(_index[at]))
            {
                yield return line;
            }
        }
    }

    public override void Dispose()
    {
        _disposed = true;
        _source.Dispose();
        base.Dispose();
    }

    private void IndexTheRest()
    {
        try
        {
            while (!_disposed && _source.Backlog > 0)
            {
                _index.Extend(BackgroundBytes);
                _grew();
            }
        }
        finally
        {
            _indexing = false;
            _grew();
        }
    }

    /// <summary>A reader that catches up with the index waits for it, or it would miss the rest of the body.</summary>
    private bool WaitForBlock(int block, CancellationToken token)
    {
        while (_indexing && block >= _index.BlockCount - 1 && !token.IsCancellationRequested)
        {
            Thread.Sleep(5);
        }

        return block < _index.BlockCount && !_disposed && !token.IsCancellationRequested;
    }

    /// <summary>Reads one line past the block, since a match may run on into the next piece of a long line.</summary>
    private long? FindIn(Block block, string text, long from, bool forward)
    {
        long? found = null;
        Span<char> seam = new char[2 * text.Length];
        var carried = 0;
        using var reader = _index.Read(block);
        for (var line = block.FirstLine; line <= block.FirstLine + block.Lines && reader.Next(); line++)
        {
            var content = reader.Line.Text;
            if (reader.Line.Shape.Continues && carried > 0)
            {
                var start = content[reader.Line.Indentation..];
                start = start[..Math.Min(start.Length, text.Length - 1)];
                start.CopyTo(seam[carried..]);
                Consider(seam[..(carried + start.Length)], line - 1);
            }

            if (line < block.FirstLine + block.Lines)
            {
                Consider(content, line);
            }

            carried = Math.Min(content.Length, text.Length - 1);
            content[^carried..].CopyTo(seam);
        }

        return found;

        void Consider(ReadOnlySpan<char> content, long line)
        {
            if ((forward ? line >= from && found is null : line <= from) && content.Contains(text, SearchComparison))
            {
                found = line;
            }
        }
    }

    private StyledLine[] LinesOf(Block block)
    {
        var known = _recent.FindIndex(each => each.Block == block);
        var entry = known >= 0 ? _recent[known] : (block, Build(block));
        if (known >= 0 || _recent.Count == BlocksKept)
        {
            _recent.RemoveAt(known >= 0 ? known : BlocksKept - 1);
        }

        _recent.Insert(0, entry);
        return entry.Item2;
    }

    private StyledLine[] Build(Block block)
    {
        var lines = new StyledLine[block.Lines];
        using var reader = _index.Read(block);
        for (var at = 0; at < lines.Length; at++)
        {
            lines[at] = reader.Next() ? reader.Line.ToLine() : StyledLine.Empty;
        }

        return lines;
    }
}
