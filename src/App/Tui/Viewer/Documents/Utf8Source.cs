using System.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer.Documents;

/// <summary>
/// A growing body as UTF-8, without its byte order mark. UTF-8 is read in place; any other charset is converted into a
/// second capture as far as it has been asked for.
/// </summary>
internal sealed class Utf8Source : IDisposable
{
    private const int Chunk = 32 * 1024;

    private readonly CapturedBytes _body;
    private readonly CapturedBytes? _converted;
    private readonly Decoder? _decoder;
    private readonly int _start;
    private long _taken;

    public Utf8Source(CapturedBytes body, Encoding encoding)
    {
        _body = body;
        _taken = _start = body.ToArray(4).AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        if (encoding.CodePage != Encoding.UTF8.CodePage)
        {
            (_converted, _decoder) = (new(long.MaxValue), encoding.GetDecoder());
        }
    }

    public long Length => _converted?.Length ?? _taken - _start;

    /// <summary>Bytes of the body that <see cref="Advance"/> has not yet taken.</summary>
    public long Backlog => Problem is null ? _body.Length - _taken : 0;

    public string? Problem { get; private set; }

    public void Advance(int most)
    {
        var end = _taken + Math.Clamp(Backlog, 0, most);
        try
        {
            if (_decoder is not null)
            {
                Convert(_decoder, end);
            }

            _taken = end;
        }
        catch (IOException error)
        {
            Problem = $"the rest could not be converted: {error.Message}";
        }
    }

    public int Read(long offset, Span<byte> buffer) => _converted?.Read(offset, buffer) ?? _body.Read(offset + _start, buffer);

    public void Dispose() => _converted?.Dispose();

    private void Convert(Decoder decoder, long end)
    {
        Span<byte> bytes = stackalloc byte[Chunk];
        Span<char> text = stackalloc char[Chunk + 4];
        Span<byte> utf8 = stackalloc byte[3 * text.Length];
        for (var at = _taken; _body.Read(at, bytes[..(int)Math.Min(Chunk, end - at)]) is > 0 and var count; at += count)
        {
            var length = decoder.GetChars(bytes[..count], text, flush: false);
            _converted!.Append(utf8[..Encoding.UTF8.GetBytes(text[..length], utf8)]);
        }
    }
}
