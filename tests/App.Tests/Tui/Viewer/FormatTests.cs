using System.Text;
using CsCheck;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.App.Tui.Viewer.Formats;

namespace Workbench.App.Tests.Tui.Viewer;

public class FormatTests
{
    [Theory]
    [InlineData("[9007199254740993,2.50,1E+2,-0]", "[\n  9007199254740993,\n  2.50,\n  1E+2,\n  -0\n]")]
    [InlineData("""{"b":1,"a":2,"b":3}""", "{\n  \"b\": 1,\n  \"a\": 2,\n  \"b\": 3\n}")]
    [InlineData("""{ "a" : [ ] , "b":{},"c":[{"d":"],{"}]}""",
        "{\n  \"a\": [],\n  \"b\": {},\n  \"c\": [\n    {\n      \"d\": \"],{\"\n    }\n  ]\n}")]
    [InlineData("{\"a\":1}\n{\"a\":2}\n", "{\n  \"a\": 1\n}\n{\n  \"a\": 2\n}")]
    [InlineData("""{"cut":[1,"sho""", "{\n  \"cut\": [\n    1,\n    \"sho")]
    [InlineData("\"\\u96ea \\ud83d\\ude00\"", "\"雪 😀\"")]
    [InlineData("\"\\u001b \\u0022 \\ud83d \\u202e \\\\u0041 \\n\"", "\"\\u001b \\u0022 \\ud83d \\u202e \\\\u0041 \\n\"")]
    public void JSON_is_indented_and_otherwise_left_as_it_was_sent(string body, string shown) =>
        Assert.Equal(shown, Bodies.Open(body).Text());

    [Fact]
    public void JSON_tokens_have_their_own_colours()
    {
        var document = Bodies.Open("""{"k":"v","n":1,"t":null}""");

        Assert.Equal(
            [("\"k\"", Role.SyntaxKey), ("\"v\"", Role.SyntaxString), ("1", Role.SyntaxNumber), ("null", Role.SyntaxKeyword)],
            document.ReadAll().SelectMany(line => line.Parts()).Where(part => part.Text is "\"k\"" or "\"v\"" or "1" or "null"));
    }

    [Theory]
    [InlineData("application/xml", "<?xml version=\"1.0\"?><a x=\"1>2\"><b>text</b><c/><!-- note --><d><![CDATA[<e>]]></d></a>",
        "<?xml version=\"1.0\"?>\n<a x=\"1>2\">\n  <b>text</b>\n  <c/>\n  <!-- note -->\n  <d><![CDATA[<e>]]></d>\n</a>")]
    [InlineData("text/html", "<ul><li>one <b>bold</b><li>two</ul><br><p>a\n   b</P>",
        "<ul>\n  <li>\n    one <b>bold</b>\n  <li>\n    two\n</ul>\n<br>\n<p>a b</P>")]
    [InlineData("text/html", "<head><script>\nif (a<b) {\n  go();\n}\n</script><style></style></head>",
        "<head>\n  <script>\nif (a<b) {\n  go();\n}\n  </script>\n  <style></style>\n</head>")]
    public void Markup_is_indented_by_its_elements(string type, string body, string shown) =>
        Assert.Equal(shown, Bodies.Open(body, type).Text());

    [Theory]
    [InlineData("text/html", "C3A9", "é")]
    [InlineData("text/html; charset=iso-8859-1", "E9", "é")]
    [InlineData("text/plain", "E980", "é€")]
    [InlineData("text/plain; charset=\"Shift_JIS\"", "90E1", "雪")]
    [InlineData("text/plain; charset=nonsense", "C3A9", "é")]
    [InlineData("text/plain; charset=iso-8859-1", "EFBBBFC3A9", "é")]
    [InlineData(null, "FFFEE900", "é")]
    [InlineData("text/html", "3C6D65746120636861727365743D6B6F69382D723EF1", "<meta charset=koi8-r>\nЯ")]
    public void The_charset_comes_from_the_mark_the_header_the_markup_or_the_bytes(string? type, string hex, string shown) =>
        Assert.Equal(shown, Bodies.Open(Bodies.Capture(Convert.FromHexString(hex)), type).Text());

    [Theory]
    [InlineData("text/plain", "{\"a\":1}", "JSON")]
    [InlineData("application/json", "Bad gateway", "text")]
    [InlineData("application/json", "<html></html>", "HTML")]
    [InlineData("text/plain", "[2026-01-01] started", "text")]
    [InlineData("text/plain", "a \e[31mred\e[0m", "text")]
    [InlineData("image/png", "\u0089PNG\r\n\u001a\n\0\0", "binary")]
    public void The_bytes_outrank_a_wrong_Content_Type(string type, string body, string name) =>
        Assert.Equal(name, BodyType.Of(type, Encoding.Latin1.GetBytes(body)).Name);

    [Theory]
    [InlineData("json")]
    [InlineData("xml")]
    [InlineData("html")]
    [InlineData("text")]
    public void Any_bytes_are_shown_whole_and_the_same_however_they_arrive(string syntax)
    {
        string[] pieces =
        [
            "{", "}", "[", "]", ",", ":", "\"", "\\", "\n", " ", "1", "é", "<", ">", "<a>", "</a>", "<p x='", "<!--", "-->",
            "<![CDATA[", "]]>", "<script>", "</script>", "<li>", "<b>",
            new('x', 5000), new(' ', 9000), string.Concat(Enumerable.Repeat("雪", 3000)),
        ];
        LineFormat format =
            syntax switch { "json" => new JsonFormat(), "text" => new TextFormat(), _ => new MarkupFormat(syntax == "html") };
        foreach (var (parts, chunk) in Seeded.OneOf(pieces).Array[1, 60].Select(Gen.Int[2_000, 40_000]).Cases(150))
        {
            var bytes = Encoding.UTF8.GetBytes(string.Concat(parts));
            using var growing = Bodies.Capture([]);
            using var streamed = new TextDocument(growing, Encoding.UTF8, format, () => { });
            foreach (var arrived in bytes.Chunk(chunk))
            {
                growing.Append(arrived);
                streamed.Refresh();
            }

            using var whole = new TextDocument(Bodies.Capture(bytes), Encoding.UTF8, format, () => { });
            Assert.Equal(whole.Text(), streamed.Text());
            Assert.Equal(WithoutBlanks(string.Concat(parts)), WithoutBlanks(whole.Text()));
        }

        static string WithoutBlanks(string text) => text.Replace(" ", "").Replace("\n", "");
    }
}
