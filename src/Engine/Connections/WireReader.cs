namespace Workbench.Engine.Connections;

/// <summary>Reads lines and bytes from a connection through one buffer.</summary>
/// <param name="readAhead">The most to take from the stream at once. With 1, nothing past the last line is consumed.</param>
internal sealed class WireReader(Stream stream, int readAhead = int.MaxValue)
{
    private byte[] _buffer = new byte[16 * 1024];
    private int _start;
    private int _end;

    public ReadOnlySpan<byte> Buffered => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Adds to <see cref="Buffered"/>; false at the end of the stream.</summary>
    public async ValueTask<bool> FillAsync(CancellationToken token)
    {
        if (_start == _end)
        {
            _start = _end = 0;
        }
        else if (_end == _buffer.Length)
        {
            var target = _start < _buffer.Length / 2 ? new byte[_buffer.Length * 2] : _buffer;
            Buffered.CopyTo(target);
            (_buffer, _start, _end) = (target, 0, _end - _start);
        }

        var count = await stream.ReadAsync(_buffer.AsMemory(_end, Math.Min(readAhead, _buffer.Length - _end)), token);
        _end += count;
        return count > 0;
    }

    /// <summary>
    /// The next line with its ending, valid until the next call. It is empty when the stream ends first; what there was of
    /// the line then stays in <see cref="Buffered"/>.
    /// </summary>
    /// <exception cref="InvalidDataException">The line is longer than the limit.</exception>
    public async ValueTask<ReadOnlyMemory<byte>> ReadLineAsync(int limit, CancellationToken token)
    {
        var searched = 0;
        while (true)
        {
            var found = Buffered[searched..].IndexOf((byte)'\n');
            searched = found < 0 ? _end - _start : searched + found + 1;
            if (searched > limit)
            {
                throw new InvalidDataException($"The server sent a line of more than {limit} bytes");
            }

            if (found >= 0)
            {
                _start += searched;
                return _buffer.AsMemory(_start - searched, searched);
            }

            if (!await FillAsync(token))
            {
                return default;
            }
        }
    }

    /// <summary>Some bytes, or none at the end of the stream. A large read goes straight to the caller's buffer.</summary>
    public async ValueTask<int> ReadAsync(Memory<byte> target, CancellationToken token)
    {
        if (_start == _end && target.Length >= _buffer.Length)
        {
            return await stream.ReadAsync(target, token);
        }

        if (_start == _end && !await FillAsync(token))
        {
            return 0;
        }

        var count = Math.Min(target.Length, _end - _start);
        Buffered[..count].CopyTo(target.Span);
        _start += count;
        return count;
    }
}
