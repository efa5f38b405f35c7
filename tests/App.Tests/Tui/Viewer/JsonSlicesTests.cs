using System.Text;
using Workbench.App.Tui.Viewer;
using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Viewer;

public class JsonSlicesTests
{
    private const string Store = """
         { "max": 9, "a b": [[], [null, {}]],
          "books": [{"id": 1, "price": 8.50, "tags": ["x"]}, {"id": 2, "price": 12}, {"id": 3, "price": 5, "by": {"id": 7}}] }
        """;

    [Theory]
    [InlineData("$")]
    [InlineData("books[1].price")]
    [InlineData("$['a b'][1][0]")]
    [InlineData("$.books[-1,0].id")]
    [InlineData("$.books[-9]")]
    [InlineData("$.books[1:]")]
    [InlineData("$.books[-9:-1]")]
    [InlineData("$.books[::2].id")]
    [InlineData("$.books[::-1].id")]
    [InlineData("$.*")]
    [InlineData("$..id")]
    [InlineData("$..[0]")]
    [InlineData("$.max.id")]
    [InlineData("$.books[?@.price < 9 && !@.by].id")]
    [InlineData("$.books[?@.price > $.max].id")]
    [InlineData("$..[?@.id == 7]")]
    public void The_matches_are_those_that_checks_and_captures_get(string path) =>
        Assert.Equal(
            JsonQuery.Select(Encoding.UTF8.GetBytes(Store), path),
            Select(Store, path).Select(match => JsonQuery.ToJson(JsonQuery.Parse(Encoding.UTF8.GetBytes(match)))));

    [Fact]
    public void Matches_keep_their_digits_and_duplicate_keys() =>
        Assert.Equal(["""{"n":2.50,"n":1E2}"""], Select("""[{"n":2.50,"n":1E2}]""", "$[0]"));

    [Fact]
    public void A_body_that_breaks_off_is_refused_in_words() =>
        Assert.Equal("the body is not valid JSON", Assert.Throws<FormatException>(() => Select("""{"a":[1,""", "$.a")).Message);

    private static List<string> Select(string json, string path) =>
        [.. JsonSlices.Select(Encoding.UTF8.GetBytes(json), path).Select(match => Encoding.UTF8.GetString(match.Span))];
}
