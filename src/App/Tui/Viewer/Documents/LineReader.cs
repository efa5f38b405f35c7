using System.Buffers;
using Workbench.App.Tui.Viewer.Formats;

namespace Workbench.App.Tui.Viewer.Documents;

/// <summary>Runs a format over a source from a saved state up to <paramref name="end"/>.</summary>
internal sealed class LineReader(Utf8Source source, LineFormat format, FormatState start, long end) : IDisposable
{
    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(8 * LineFormat.Lookahead);
    private FormatState _state = start;
    private long _bufferStart;
    private long _bufferEnd;

    /// <summary>Valid until the next call of <see cref="Next"/>.</summary>
    public LineBuilder Line { get; } = new();

    public FormatState State => _state;

    /// <summary>Whether the lines so far would be the same if the source grew.</summary>
    public bool IsSettled { get; private set; } = true;

    public bool Next()
    {
        var offset = _state.Offset;
        var wanted = Math.Min(end, offset + LineFormat.Lookahead);
        if (wanted > _bufferEnd)
        {
            (_bufferStart, _bufferEnd) = (offset, offset + source.Read(offset, _buffer));
        }

        // The source is shorter than promised once its transfer has been closed.
        if (offset >= end || wanted > _bufferEnd)
        {
            return false;
        }

        IsSettled = wanted - offset == LineFormat.Lookahead;
        Line.Clear();
        var taken = format.ReadLine(_buffer.AsSpan((int)(offset - _bufferStart), (int)(wanted - offset)), ref _state, Line);
        _state.Offset = offset + taken;
        return true;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);
}
