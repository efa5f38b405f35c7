using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Http.Http2;

/// <summary>
/// Decodes the header blocks of one direction of one connection (RFC 7541). .NET keeps its own decoder private.
/// </summary>
internal sealed class HpackDecoder
{
    /// <summary>The limit on a block, before and after decoding: a few bytes can name a long table entry many times.</summary>
    public const int LargestBlock = 300 * 1024;

    private const int LargestTable = 4096;
    private const int EntryOverhead = 32;

    private static readonly Field[] StaticTable =
    [
        new(":authority"), new(":method", "GET"), new(":method", "POST"), new(":path", "/"), new(":path", "/index.html"),
        new(":scheme", "http"), new(":scheme", "https"), new(":status", "200"), new(":status", "204"), new(":status", "206"),
        new(":status", "304"), new(":status", "400"), new(":status", "404"), new(":status", "500"), new("accept-charset"),
        new("accept-encoding", "gzip, deflate"), new("accept-language"), new("accept-ranges"), new("accept"),
        new("access-control-allow-origin"), new("age"), new("allow"), new("authorization"), new("cache-control"),
        new("content-disposition"), new("content-encoding"), new("content-language"), new("content-length"),
        new("content-location"), new("content-range"), new("content-type"), new("cookie"), new("date"), new("etag"),
        new("expect"), new("expires"), new("from"), new("host"), new("if-match"), new("if-modified-since"),
        new("if-none-match"), new("if-range"), new("if-unmodified-since"), new("last-modified"), new("link"), new("location"),
        new("max-forwards"), new("proxy-authenticate"), new("proxy-authorization"), new("range"), new("referer"),
        new("refresh"), new("retry-after"), new("server"), new("set-cookie"), new("strict-transport-security"),
        new("transfer-encoding"), new("user-agent"), new("vary"), new("via"), new("www-authenticate"),
    ];

    /// <summary>Oldest first.</summary>
    private readonly List<Field> _table = [];

    private int _size;
    private int _capacity = LargestTable;

    /// <exception cref="InvalidDataException">
    /// The block is malformed or too large. The decoder is of no use after that.
    /// </exception>
    public List<Field> Decode(ReadOnlySpan<byte> block)
    {
        var fields = new List<Field>();
        var total = 0;
        while (!block.IsEmpty)
        {
            if (block[0] is >= 0x20 and < 0x40)
            {
                _capacity = ReadNumber(ref block, 5) is <= LargestTable and var size
                    ? size
                    : throw new InvalidDataException("table too large");
                Evict();
                continue;
            }

            var field = block[0] switch
            {
                >= 0x80 => Find(ReadNumber(ref block, 7)),
                >= 0x40 => Insert(ReadLiteral(ref block, 6)),
                _ => ReadLiteral(ref block, 4),
            };
            total += field.Name.Length + field.Value.Length + ": \r\n".Length;
            fields.Add(total <= LargestBlock ? field : throw TooLarge());
        }

        return fields;
    }

    public static InvalidDataException TooLarge() => new($"headers over {LargestBlock} bytes");

    private static int SizeOf(Field field) =>
        RawText.Encode(field.Name).Length + RawText.Encode(field.Value).Length + EntryOverhead;

    private static int ReadNumber(ref ReadOnlySpan<byte> block, int prefixBits)
    {
        var mask = (1 << prefixBits) - 1;
        var number = Take(ref block, 1)[0] & mask;
        for (var (shift, more) = (0, number == mask); more; shift += 7)
        {
            var next = shift < 28 ? Take(ref block, 1)[0] : throw new InvalidDataException("number too large");
            (number, more) = (number + ((next & 0x7F) << shift), next >= 0x80);
        }

        return number;
    }

    private static string ReadText(ref ReadOnlySpan<byte> block)
    {
        var isCoded = block is [>= 0x80, ..];
        var length = ReadNumber(ref block, 7);
        var bytes = Take(ref block, length);
        return RawText.Decode(isCoded ? Huffman.Decode(bytes) : bytes);
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> block, int count)
    {
        var taken = count <= block.Length ? block[..count] : throw new InvalidDataException("header block cut short");
        block = block[count..];
        return taken;
    }

    private Field ReadLiteral(ref ReadOnlySpan<byte> block, int prefixBits)
    {
        var index = ReadNumber(ref block, prefixBits);
        return new(index == 0 ? ReadText(ref block) : Find(index).Name, ReadText(ref block));
    }

    private Field Find(int index) => index == 0 || index > StaticTable.Length + _table.Count
        ? throw new InvalidDataException($"no table entry {index}")
        : index <= StaticTable.Length ? StaticTable[index - 1] : _table[^(index - StaticTable.Length)];

    private Field Insert(Field field)
    {
        _table.Add(field);
        _size += SizeOf(field);
        Evict();
        return field;
    }

    private void Evict()
    {
        while (_size > _capacity)
        {
            _size -= SizeOf(_table[0]);
            _table.RemoveAt(0);
        }
    }
}
