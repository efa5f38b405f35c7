using System.Globalization;
using Workbench.Engine.Connections;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http1;

/// <summary>A body of a given length or, without one, up to the end of the connection.</summary>
internal sealed class PlainBody(TransferContext context, WireReader reader, long? length) : ReadOnlyStream
{
    private long _left = length ?? long.MaxValue;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_left == 0 || buffer.IsEmpty)
        {
            return 0;
        }

        var count = await reader.ReadAsync(buffer[..(int)Math.Min(buffer.Length, _left)], cancellationToken);
        if (count == 0)
        {
            return length is null
                ? 0
                : throw new TransferException(ErrorCode.PartialFile, $"transfer closed with {_left} bytes remaining to read");
        }

        _left -= count;
        context.Wire(WireKind.DataReceived, buffer.Span[..count]);
        return count;
    }
}

/// <summary>A chunked body (RFC 9112, 7.1).</summary>
internal sealed class ChunkedBody(TransferContext context, WireReader reader, ResponseHeadReader heads) : ReadOnlyStream
{
    private const int MaxSizeLine = 16 * 1024;

    private long _left;
    private bool _hasBegun;
    private bool _hasEnded;

    /// <summary>--raw: the size lines and trailers are output too, between the chunks.</summary>
    public bool OutputsFraming { get; set; }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_left == 0 && !_hasEnded)
        {
            await NextChunkAsync(cancellationToken);
        }

        if (_hasEnded || buffer.IsEmpty)
        {
            return 0;
        }

        var count = await reader.ReadAsync(buffer[..(int)Math.Min(buffer.Length, _left)], cancellationToken);
        _left -= count > 0 ? count : throw CutShort();
        context.Wire(WireKind.DataReceived, buffer.Span[..count]);
        return count;
    }

    private static TransferException CutShort() =>
        new(ErrorCode.PartialFile, "transfer closed with outstanding read data remaining");

    private static TransferException Bad(string what) => new(ErrorCode.ReceiveFailed, $"{what} in chunked-encoding");

    private static long ParseSize(ReadOnlySpan<byte> line)
    {
        var digits = 0;
        while (digits < line.Length && char.IsAsciiHexDigit((char)line[digits]))
        {
            digits++;
        }

        if (digits > 16)
        {
            throw Bad("Too long hexadecimal number");
        }

        return long.TryParse(line[..digits], NumberStyles.AllowHexSpecifier, null, out var size) && size >= 0
            ? size
            : throw Bad("Illegal or missing hexadecimal sequence");
    }

    private async ValueTask NextChunkAsync(CancellationToken token)
    {
        if (_hasBegun)
        {
            var ending = await ReadLineAsync(token);
            if ((ending.IsEmpty ? reader.Buffered : ending.Span).ContainsAnyExcept((byte)'\r', (byte)'\n'))
            {
                throw Bad("Malformed encoding found");
            }
        }

        var line = await ReadLineAsync(token);
        if (line.IsEmpty)
        {
            // What there is of the line may already be wrong, and that is the better error.
            _ = reader.Buffered is [] or [(byte)'\r'] ? 0 : ParseSize(reader.Buffered);
            throw CutShort();
        }

        (_hasBegun, _left) = (true, ParseSize(line.Span));
        _hasEnded = _left == 0;
        if (_hasEnded && !await heads.ReadTrailersAsync(OutputsFraming, token))
        {
            throw CutShort();
        }
    }

    private async ValueTask<ReadOnlyMemory<byte>> ReadLineAsync(CancellationToken token)
    {
        try
        {
            var line = await reader.ReadLineAsync(MaxSizeLine, token);
            context.Wire(WireKind.DataReceived, line.Span);
            context.Deliver(OutputsFraming ? line.Span : []);
            return line;
        }
        catch (InvalidDataException)
        {
            throw Bad("Malformed encoding found");
        }
    }
}
