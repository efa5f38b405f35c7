using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Tests.Text;

public class TextFileTests
{
    private const string Sample = "name=café 雪 😀\nnext\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Every_Unicode_encoding_reads_the_same_with_and_without_its_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Sample, TextFile.Decode(encoding.GetBytes(Sample), "f"));
        Assert.Equal(Sample, TextFile.Decode(encoding.GetBytes("\uFEFF" + Sample), "f"));
    }

    [Theory]
    [InlineData("a\r\nb\r\n")]
    [InlineData("a\rb\r")]
    [InlineData("a\r\r\nb\n")]
    [InlineData("\uFEFFa\n\uFEFFb\n\u001A")]
    public void Line_ends_and_leftover_marks_are_normalised(string text) =>
        Assert.Equal("a\nb\n", TextFile.Decode(Encoding.UTF8.GetBytes(text), "f"));

    [Fact]
    public void A_legacy_code_page_is_not_guessed_and_the_message_names_the_line()
    {
        var error = Assert.Throws<InvalidDataException>(() => TextFile.Decode(Encoding.Latin1.GetBytes("a\r\ncafé"), "x.env"));

        Assert.StartsWith("x.env:2: byte 0xE9 is not UTF-8", error.Message);
    }

    [Fact]
    public void A_named_code_page_is_used() =>
        Assert.Equal("€", TextFile.Decode([0x80], "f", codePage: TextFile.FindEncoding("windows-1252")));

    [Fact]
    public void Raw_bytes_can_be_kept() =>
        Assert.Equal([0x61, 0xE9], RawText.Encode(TextFile.Decode([0x61, 0xE9], "f", keepRawBytes: true)));

    [Fact]
    public void A_binary_file_is_refused() =>
        Assert.Contains(
            "not a text file", Assert.Throws<InvalidDataException>(() => TextFile.Decode("PK\u0003\u0004\0\0"u8, "f")).Message);

    [Fact]
    public void A_file_over_the_limit_is_refused_before_it_is_read()
    {
        using var folder = new TempFolder();
        using (var file = File.Create(folder.PathOf("big")))
        {
            file.SetLength(TextFile.MaxBytes + 1L);
        }

        Assert.Contains("100 MiB", Assert.Throws<InvalidDataException>(() => TextFile.Read(folder.PathOf("big"))).Message);
    }
}
