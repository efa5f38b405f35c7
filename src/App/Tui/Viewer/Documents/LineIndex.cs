using Workbench.App.Tui.Viewer.Formats;

namespace Workbench.App.Tui.Viewer.Documents;

/// <summary>A stretch of lines, and how to lay them out again.</summary>
/// <param name="End">The length of the source when they were counted.</param>
/// <param name="LeastDepth">Lets a search for the end of a fold pass over the block unread.</param>
internal readonly record struct Block(FormatState Start, long End, long FirstLine, int Lines, int LeastDepth);

/// <summary>
/// Where every thousandth line or so begins. One thread extends it while others read. The last block is provisional: it is
/// counted again when the source grows.
/// </summary>
internal sealed class LineIndex(Utf8Source source, LineFormat format)
{
    private const int BlockLines = 1024;
    private const int BlockBytes = 64 * 1024;

    private readonly List<Block> _blocks = [default];

    public int BlockCount
    {
        get
        {
            lock (_blocks)
            {
                return _blocks.Count;
            }
        }
    }

    public long LineCount => this[BlockCount - 1] is var last ? last.FirstLine + last.Lines : 0;

    public Block this[int index]
    {
        get
        {
            lock (_blocks)
            {
                return _blocks[index];
            }
        }
    }

    public int BlockOf(long line)
    {
        var (low, high) = (0, BlockCount - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = this[middle].FirstLine <= line ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public LineReader Read(Block block) => new(source, format, block.Start, block.End);

    /// <summary>Takes in up to that many more bytes.</summary>
    public void Extend(int bytes)
    {
        source.Advance(bytes);
        var block = this[BlockCount - 1] with { End = source.Length };
        var (lines, leastDepth) = (0, int.MaxValue);
        var found = new List<Block>();
        using var reader = Read(block);
        while (reader.Next())
        {
            (lines, leastDepth) = (lines + 1, Math.Min(leastDepth, reader.Line.Shape.Depth));
            if (reader.IsSettled && (lines >= BlockLines || reader.State.Offset - block.Start.Offset >= BlockBytes))
            {
                found.Add(block with { Lines = lines, LeastDepth = leastDepth });
                block = block with { Start = reader.State, FirstLine = block.FirstLine + lines };
                (lines, leastDepth) = (0, int.MaxValue);
            }
        }

        found.Add(block with { Lines = lines, LeastDepth = leastDepth });
        lock (_blocks)
        {
            _blocks.RemoveAt(_blocks.Count - 1);
            _blocks.AddRange(found);
        }
    }
}
