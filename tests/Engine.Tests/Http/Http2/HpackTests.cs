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

    /// <summary>The bytes 0 to 255, as nghttp2 codes them.</summary>
    [Fact]
    public void Every_byte_has_its_Huffman_code()
    {
        var coded = Convert.FromBase64String("""
            /8f//Y///+L///4////k///+X///5v///n///+j//+r////z///6f///q////9///+v///7P///t///+7///7////w////H///8v////v///z///
            /T///9f///2////f///+P///5////r///+1P4/n/r/yr8f6/r+/n/f0suwAImWm3HXn7n3//IP+/8/9Q3b1/BhxY8mXNn0adWvZt3b+HHl+c/3/3
            //w/+f/kX/9HGSQss05unWimo9faxCbe/jz69//7/n/7/9////z//m//9L//n//6P//T//9T//1f//s//+t//9r//7f//3P//u///e///r//+///
            /Z///b//6///4P//7v//w///i///H//+T//uf/+x//+X//2f//zf//n///v//9r//u//9P//t//+5//+j//9P//e///V//7v//vf//4f/9///3//
            /1///s//8H//h//+D//xf//t//+H//93//7//+r//4v//j//+T//+H//y///N///H///g///4f/+v//j//8///8v//o///2f//8X///H///yf//9
            7///v///8v//+P//+3//l//4///+b///wf//+H///n///8X//+X//k//8v///R///0////7///4////J///5f/+z///P//t//83//0//+f//0f//
            z//+r//6///93//+////T///X///q///p///1///+b///s///7f///P///6P///T///6v///X////3///s///9v///u///9////w///7vw==
            """);

        Assert.Equal(Enumerable.Range(0, 256).Select(value => (byte)value), Huffman.Decode(coded));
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
    public void Frames_are_read_the_same_however_they_are_split() => Assert.All(
        Gen.Int[1, 20].Array[1, 10].Cases(300),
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
        });

    [Fact]
    public void Damaged_frames_are_read_or_refused_as_malformed() => Assert.All(
        Mutations.Of(Frames()).Cases(5000),
        damaged => Assert.True(
            Record.Exception(() => new FrameScanner(0, (_, _) => { }).Scan(damaged)) is null or InvalidDataException));

    private static string Show(List<Field> fields) => string.Join(' ', fields.Select(field => $"{field.Name}={field.Value}"));

    /// <summary>A plain block, data, an empty frame, a block with padding and priority, and one in a CONTINUATION.</summary>
    private static byte[] Frames() =>
    [
        .. Frame.Of(Frame.Headers, 4, 1, Blocks[0]), .. Frame.Of(Frame.Data, 0, 1, new byte[30]), .. Frame.Of(
            Frame.Settings, 1, 0),
        .. Frame.Of(Frame.Headers, 4 | 8 | 32, 3, [2, .. new byte[5], .. Blocks[1], 0, 0]),
        .. Frame.Of(Frame.Headers, 0, 5, Blocks[2][..7]), .. Frame.Of(Frame.Continuation, 4, 5, Blocks[2][7..]),
    ];
}
