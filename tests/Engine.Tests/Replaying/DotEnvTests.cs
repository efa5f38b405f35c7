using System.Text;
using Workbench.Engine.Replay;

namespace Workbench.Engine.Tests.Replaying;

public class DotEnvTests
{
    [Theory]
    [InlineData("A=b", "b")]
    [InlineData("  export A = b c  # note", "b c")]
    [InlineData("A=", "")]
    [InlineData("A= # note", "")]
    [InlineData("A=#fff", "#fff")]
    [InlineData("A=x=y#z", "x=y#z")]
    [InlineData(@"A='b\n $C # d' # note", @"b\n $C # d")]
    [InlineData(@"A=""b\n\""c\"" \d""", "b\n\"c\" \\d")]
    [InlineData("# note\n\nA=\"one\n\ntwo\"\n", "one\n\ntwo")]
    [InlineData("A=$(id)", "$(id)")]
    public void A_value_is_read_as_text(string file, string value) => Assert.Equal([new("A", value)], DotEnv.Parse(file, ".env"));

    [Theory]
    [InlineData("A=1\nhunter2", ".env:2: a line should be NAME=VALUE")]
    [InlineData("A=\"hunter2\nB=1", ".env:1: the quote is never closed")]
    [InlineData("A='x' hunter2", ".env:1: there is text after the closing quote")]
    public void A_mistake_is_placed_without_quoting_the_line(string file, string message)
    {
        var error = Assert.Throws<InvalidDataException>(() => DotEnv.Parse(file, ".env"));

        Assert.StartsWith(message, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_file_saved_on_Windows_reads_the_same(string name)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);

        var path = folder.Write(".env", [.. encoding.Preamble, .. encoding.GetBytes("A=café\r\n\r\nB=\"2\"\r\n")]);

        Assert.Equal([new("A", "café"), new("B", "2")], DotEnv.Read(path));
    }
}
