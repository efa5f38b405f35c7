using CsCheck;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Requests;

public class UrlParserTests
{
    [Theory]
    [InlineData("a.test", "http://a.test/")]
    [InlineData("ftp.a.test/x", "ftp://ftp.a.test/x")]
    [InlineData("a.test:81?q#f", "http://a.test:81/?q#f")]
    [InlineData("HTTP:/a.test", "http://a.test/")]
    [InlineData("http://a.test:/x", "http://a.test/x")]
    [InlineData("http://u:p%40@a.test", "http://u:p%40@a.test/")]
    [InlineData("http://a.test?mail=x@y/z", "http://a.test/?mail=x@y/z")]
    [InlineData("http://a.test/a/./b/../../../c/..", "http://a.test/")]
    [InlineData("http://a.test/%2e%2e/é?é", "http://a.test/%2e%2e/%c3%a9?é")]
    [InlineData("http://0x7f.1", "http://127.0.0.1/")]
    [InlineData("http://017700000001", "http://127.0.0.1/")]
    [InlineData("http://[0:0::1]:81", "http://[::1]:81/")]
    [InlineData("http://[fe80::1%25eth0]", "http://[fe80::1%25eth0]/")]
    [InlineData("http://Bücher.test", "http://xn--bcher-kva.test/")]
    [InlineData("http://%61.test", "http://a.test/")]
    [InlineData("file://localhost/a", "file:///a")]
    [InlineData("file:/a", "file:///a")]
    [InlineData("imap://u;AUTH=PLAIN@a.test", "imap://u;AUTH=PLAIN@a.test/")]
    public void A_url_is_read_as_curl_reads_it(string text, string expected) =>
        Assert.Equal(expected, UrlParser.Parse(text).ToString());

    [Theory]
    [InlineData("", "no host")]
    [InlineData("http://a b/", "space")]
    [InlineData("http:////a", "slashes")]
    [InlineData("http://a:65536", "port")]
    [InlineData("http://a:80:81", "port")]
    [InlineData("http://u@a:80@b", "port")]
    [InlineData("http://[::1", "IPv6")]
    [InlineData("http://[1.2.3.4]", "IPv6")]
    [InlineData("http://a%0d%0ab", "host name")]
    [InlineData("http://{{host}}/", "host name")]
    [InlineData("file://elsewhere/a", "localhost")]
    public void A_bad_url_names_its_fault(string text, string fault)
    {
        var error = Assert.Throws<TransferException>(() => UrlParser.Parse(text)).Error;

        Assert.Equal(ErrorCode.MalformedUrl, error.Code);
        Assert.Contains(fault, error.Message);
    }

    [Theory]
    [InlineData("g", "http://u@a/b/c/g")]
    [InlineData("../../../g", "http://u@a/g")]
    [InlineData("/g?x y", "http://u@a/g?x+y")]
    [InlineData("g h/é", "http://u@a/b/c/g%20h/%c3%a9")]
    [InlineData("?y", "http://u@a/b/c/d?y")]
    [InlineData("#s", "http://u@a/b/c/d?q#s")]
    [InlineData("//g", "http://g/")]
    [InlineData("g?u=http://x/y", "http://u@a/b/c/g?u=http://x/y")]
    [InlineData("HTTPS://g/a b", "https://g/a%20b")]
    public void A_location_is_resolved_against_the_current_url(string location, string expected) =>
        Assert.Equal(expected, UrlParser.Resolve(UrlParser.Parse("http://u@a/b/c/d?q"), location).ToString());

    [Fact]
    public void Any_text_is_rejected_or_survives_being_written_and_read_again()
    {
        var pieces = Seeded.OneOf(
            "http://", "file:", "/", "..", ".", ":", "@", "[", "]", "::1", "%", "25", "?", "#", "a", "é", "0x", "8", ";", " ");

        Assert.All(
            pieces.Array[0, 9].Cases(20_000).Select(parts => string.Concat(parts)).Select(UrlParser.TryParse).OfType<Url>(),
            url => Assert.Equal(url, UrlParser.Parse(url.ToString())));
    }
}
