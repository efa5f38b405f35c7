using System.Buffers;
using System.Buffers.Binary;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Http.Http2;

/// <summary>Follows the frames of one direction (RFC 9113, 4.1), however they are split, and reports each header block.</summary>
/// <param name="preface">How many bytes come before the first frame.</param>
/// <param name="onHeaders">Takes the stream's id and its fields, pseudo-headers included.</param>
internal sealed class FrameScanner(int preface, Action<int, List<Field>> onHeaders)
{
    private const int HeadSize = 9;
    private const byte Headers = 1;
    private const byte GoAway = 7;
    private const byte Continuation = 9;
    private const byte EndHeaders = 0x4;
    private const byte Padded = 0x8;
    private const byte Priority = 0x20;

    private readonly HpackDecoder _decoder = new();
    private readonly ArrayBufferWriter<byte> _frame = new();
    private readonly ArrayBufferWriter<byte> _block = new();
    private int _skip = preface;

    /// <summary>The peer has said that it takes no new streams.</summary>
    public bool SawGoAway { get; private set; }

    private int Length => (int)(BinaryPrimitives.ReadUInt32BigEndian(_frame.WrittenSpan) >> 8);
    private byte Type => _frame.WrittenSpan[3];

    /// <exception cref="InvalidDataException">A header block is malformed or too large.</exception>
    public void Scan(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length > _skip)
        {
            bytes = bytes[_skip..];
            _skip = 0;
            var count = Math.Min(bytes.Length, HeadSize + (_frame.WrittenCount < HeadSize ? 0 : Length) - _frame.WrittenCount);
            _frame.Write(bytes[..count]);
            bytes = bytes[count..];
            if (_frame.WrittenCount >= HeadSize)
            {
                Advance();
            }
        }

        _skip -= bytes.Length;
    }

    private void Advance()
    {
        if (Type is not (Headers or Continuation))
        {
            SawGoAway |= Type == GoAway;
            _skip = Length;
            _frame.ResetWrittenCount();
        }
        else if (_block.WrittenCount + Length > HpackDecoder.LargestBlock)
        {
            throw HpackDecoder.TooLarge();
        }
        else if (_frame.WrittenCount == HeadSize + Length)
        {
            AddFragment(_frame.WrittenSpan);
            _frame.ResetWrittenCount();
        }
    }

    private void AddFragment(ReadOnlySpan<byte> frame)
    {
        var flags = Type == Headers ? frame[4] : frame[4] & EndHeaders;
        var start = HeadSize + ((flags & Padded) != 0 ? 1 : 0) + ((flags & Priority) != 0 ? 5 : 0);
        var end = frame.Length - ((flags & Padded) != 0 && frame.Length > HeadSize ? frame[HeadSize] : 0);
        _block.Write(start <= end ? frame[start..end] : throw new InvalidDataException("padding longer than its frame"));
        if ((flags & EndHeaders) != 0)
        {
            onHeaders(BinaryPrimitives.ReadInt32BigEndian(frame[5..]) & int.MaxValue, _decoder.Decode(_block.WrittenSpan));
            _block.ResetWrittenCount();
        }
    }
}
