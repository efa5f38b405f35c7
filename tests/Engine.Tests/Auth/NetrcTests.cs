using System.Text;
using CsCheck;
using Workbench.Engine.Auth;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Auth;

public sealed class NetrcTests
{
    [Theory]
    [InlineData("machine other login x password y\nmachine H\n  login a\n  password b", null, "a:b")]
    [InlineData("MACHINE h PASSWORD b LOGIN a", null, "a:b")]
    [InlineData("machine h login a password b\nmachine h login c password d", null, "a:b")]
    [InlineData("machine h login a password b\nmachine h login c password d", "c", "c:d")]
    [InlineData("machine h login a password b login c password d", "c", "c:d")]
    [InlineData("machine h login a password b", "A", null)]
    [InlineData("machine h password b", null, ":b")]
    [InlineData("machine h password b", "given", "given:b")]
    [InlineData("machine h login a\nmachine other login x password y", null, "a:")]
    [InlineData("machine other login x password y\ndefault login a password b", null, "a:b")]
    [InlineData("machine other login x password y\ndefault", null, null)]
    [InlineData("# machine h login x password y\nmachine h login a # login z\npassword #b", null, "a:#b")]
    [InlineData("machine h login machine account login password default", null, "machine:default")]
    [InlineData("macdef init\nmachine h login x password \"y\n\nmachine h login a password b", null, "a:b")]
    [InlineData("""machine h login "a b" password "\"\\\t\q" """, null, "a b:\"\\\tq")]
    [InlineData(@"machine h login OPS\svc password """"", null, @"OPS\svc:")]
    [InlineData("machine", null, null)]
    public void The_first_suitable_entry_is_found(string text, string? user, string? expected) =>
        Assert.Equal(expected, Netrc.Search(text, "h", user) is { } found ? $"{found.User}:{found.Password}" : null);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_saved_on_Windows_reads_the_same(string charset)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(charset);
        var path = folder.Write("netrc", encoding.GetBytes("\uFEFFmachine h\r\n\r\nlogin a\r\npassword bé\r\n"));

        Assert.Equal(new("a", "bé"), Netrc.Find(path, "h", null));
    }

    [Fact]
    public void A_password_in_a_legacy_charset_keeps_its_bytes()
    {
        using var folder = new TempFolder();
        var path = folder.Write("netrc", [.. "machine h password "u8, 0xE9]);

        Assert.Equal([0xE9], RawText.Encode(Netrc.Find(path, "h", null).Password));
    }

    [Fact]
    public void An_open_quote_is_reported_by_line_without_the_password()
    {
        using var folder = new TempFolder();
        var path = folder.Write("netrc", "machine other\npassword \"secret");

        var error = Assert.Throws<TransferException>(() => Netrc.Find(path, "h", null)).Error;

        Assert.Equal(ErrorCode.ReadFailed, error.Code);
        Assert.Equal($".netrc parser error: {path}: line 2 opens a quote and does not close it", error.Message);
    }

    [Fact]
    public void A_missing_file_is_told_apart_from_an_unreadable_one()
    {
        using var folder = new TempFolder();

        Assert.Throws<FileNotFoundException>(() => Netrc.Find(folder.PathOf("none"), "h", null));
        Assert.Throws<TransferException>(() => Netrc.Find(folder.Path, "h", null));
    }

    [Fact]
    public void No_file_yields_a_login_for_a_host_that_it_does_not_name() =>
        Assert.All(
            Seeded.OneOf("machine ", "other ", "login ", "password ", "account ", "macdef ", "\n", "\"", "\\", "#", " ")
                .Array[0, 25].Cases(5000),
            words => Assert.True(
                Record.Exception(() => Assert.Null(Netrc.Search(string.Concat(words), "h", null))) is null or FormatException));
}
