using System.Reflection;
using CsCheck;
using Workbench.Engine.Http.Http2;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Http.Http2;

public sealed class HpackTests
{
    /// <summary>RFC 7541, C.4: three requests with Huffman coding that share a table.</summary>
    private static readonly byte[][] Blocks =
    [
        Convert.FromHexString("828684418cf1e3c2e5f23a6ba0ab90f4ff"),
        Convert.FromHexString("828684be5886a8eb10649cbf"),
        Convert.FromHexString("828785bf408825a849e95ba97d7f8925a849e95bb8e8b4bf"),
    ];

    [Fact]
    public void The_examples_of_the_RFC_are_decoded()
    {
        var decoder = new HpackDecoder();

        Assert.Equal(
            [
                ":method=GET :scheme=http :path=/ :authority=www.example.com",
                ":method=GET :scheme=http :path=/ :authority=www.example.com cache-control=no-cache",
                ":method=GET :scheme=https :path=/index.html :authority=www.example.com custom-key=custom-value",
            ],
            Blocks.Select(block => Show(decoder.Decode(block))));
    }

    [Fact]
    public void Every_byte_has_the_Huffman_code_that_the_framework_gives_it()
    {
        var encode = typeof(HttpClient).Assembly.GetType("System.Net.Http.HPack.Huffman").GetMethod("Encode", BindingFlags.Public | BindingFlags.Static);
        for (var value = 0; value < 256; value++)
        {
            var (code, bits) = ((uint, int))encode.Invoke(null, [value]);
            var padded = code | (uint.MaxValue >> bits);
            byte[] coded = [(byte)(padded >> 24), (byte)(padded >> 16), (byte)(padded >> 8), (byte)padded];

            Assert.Equal([(byte)value], Huffman.Decode(coded.AsSpan(0, (bits + 7) / 8)));
        }
    }

    [Theory]
    [InlineData("80")]
    [InlineData("be")]
    [InlineData("3fe21f")]
    [InlineData("ffffffffffff7f")]
    [InlineData("000561")]
    [InlineData("0181ff")]
    [InlineData("0184ffffffff")]
    [InlineData("400161016220be")]
    public void A_malformed_block_is_refused(string hex) =>
        Assert.Throws<InvalidDataException>(() => new HpackDecoder().Decode(Convert.FromHexString(hex)));

    [Fact]
    public void A_small_block_cannot_expand_past_the_header_limit()
    {
        byte[] bomb = [0x40, 1, (byte)'a', 100, .. new byte[100], .. Enumerable.Repeat((byte)0xBE, 4000)];

        Assert.Contains("headers over", Assert.Throws<InvalidDataException>(() => new HpackDecoder().Decode(bomb)).Message);
    }

    [Fact]
    public void Frames_are_read_the_same_however_they_are_split() => Gen.Int[1, 20].Array[1, 10].Sample(
        sizes =>
        {
            var seen = new List<string>();
            var scanner = new FrameScanner(preface: 0, (id, fields) => seen.Add($"{id} {fields[^1].Value}"));
            for (var (rest, turn) = (Frames(), 0); rest.Length > 0; turn++)
            {
                var size = Math.Min(rest.Length, sizes[turn % sizes.Length]);
                scanner.Scan(rest.AsSpan(0, size));
                rest = rest[size..];
            }

            Assert.Equal(["1 www.example.com", "3 no-cache", "5 custom-value"], seen);
        },
        seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);

    [Fact]
    public void Damaged_frames_are_read_or_refused_as_malformed() => Mutations.Of(Frames()).Sample(
        damaged => Assert.True(Record.Exception(() => new FrameScanner(0, (_, _) => { }).Scan(damaged)) is null or InvalidDataException),
        seed: "0N0XIzNsQ0O2", iter: 5000, threads: 1);

    private static string Show(List<Field> fields) => string.Join(' ', fields.Select(field => $"{field.Name}={field.Value}"));

    /// <summary>A plain block, data, an empty frame, a block with padding and priority, and one in a CONTINUATION.</summary>
    private static byte[] Frames() =>
    [
        .. Frame.Of(Frame.Headers, 4, 1, Blocks[0]), .. Frame.Of(Frame.Data, 0, 1, new byte[30]), .. Frame.Of(Frame.Settings, 1, 0),
        .. Frame.Of(Frame.Headers, 4 | 8 | 32, 3, [2, .. new byte[5], .. Blocks[1], 0, 0]),
        .. Frame.Of(Frame.Headers, 0, 5, Blocks[2][..7]), .. Frame.Of(Frame.Continuation, 4, 5, Blocks[2][7..]),
    ];
}
