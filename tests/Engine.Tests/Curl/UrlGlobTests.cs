using Workbench.Engine.Curl;
using Workbench.Engine.Curl.Syntax;

namespace Workbench.Engine.Tests.Curl;

public class UrlGlobTests
{
    [Theory]
    [InlineData("{a,b}[1-2]", "a1 a2 b1 b2")]
    [InlineData("[08-10]", "08 09 10")]
    [InlineData("[1-10:4][a-c:2]", "1a 1c 5a 5c 9a 9c")]
    [InlineData(@"x{,a\,b}", "x xa,b")]
    [InlineData(@"\{a\}\[\]\x", @"{a}[]\x")]
    [InlineData("//[::1]/[]/[fe80::3%25eth0]", "//[::1]/[]/[fe80::3%25eth0]")]
    public void Patterns_expand_with_the_last_changing_fastest(string text, string urls)
    {
        var glob = UrlGlob.Parse(text);

        Assert.Equal(urls.Split(' '), Enumerable.Range(0, (int)glob.Count).Select(index => glob.Expand(index)));
    }

    [Theory]
    [InlineData("{a", "unmatched brace", 3)]
    [InlineData("a}", "unmatched close brace/bracket", 2)]
    [InlineData("{}", "empty string within braces", 2)]
    [InlineData("{a,{b}}", "nested brace", 4)]
    [InlineData("[", "bad range specification", 2)]
    [InlineData("[1-", "bad range", 4)]
    [InlineData("[3-1]", "bad range", 6)]
    [InlineData("[1-2:5]", "bad range", 8)]
    [InlineData("[A-z]", "bad range", 6)]
    [InlineData("[1-4000000000][1-4000000000]", "range overflow", 29)]
    public void A_malformed_pattern_is_pointed_at(string text, string problem, int position) => Assert.Equal(
        $"(3) {problem} in URL position {position}:\n{text}\n{"^".PadLeft(position)}",
        Assert.Throws<CurlUsageException>(() => UrlGlob.Parse(text)).Message);

    [Fact]
    public void A_huge_range_is_never_listed() =>
        Assert.Equal("9000000000000", UrlGlob.Parse("[1-9000000000000]").Expand(8_999_999_999_999));

    [Fact]
    public void Numbers_in_a_file_name_become_the_values_of_their_patterns() =>
        Assert.Equal("2_b#3#0#x#", UrlGlob.Parse("{a,b}[1-2]").Fill("#2_#1#3#0#x#", 3));
}
