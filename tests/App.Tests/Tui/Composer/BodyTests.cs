using Workbench.App.Tui.Composer;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Requests;

namespace Workbench.App.Tests.Tui.Composer;

public sealed class BodyTests : IDisposable
{
    private readonly ScriptedServer _server = new(Reply.Ok());
    private readonly ScreenHarness _screen = new();
    private readonly TempFolder _files = new();

    public BodyTests() => _screen.Paste(_server.Url + "/up").Palette("go to body");

    public void Dispose()
    {
        _screen.Dispose();
        _server.Dispose();
        _files.Dispose();
    }

    [Fact]
    public void A_JSON_body_makes_a_POST_and_taking_it_away_makes_a_GET_again()
    {
        _screen.Type("j").Press("Down").Paste("{\"a\":\r1}").Shows("POST ▾");
        Assert.Matches("(?s)^POST .*application/json.*\r\n\r\n{\"a\":\n1}$", Sent());

        _screen.Press("Shift+Tab", "Left").Shows("GET ▾").Press("Right");
        Assert.Equal("{\"a\":\n1}", _screen.Request.Body.Text);
    }

    [Fact]
    public void A_long_line_wraps_and_the_arrows_go_by_rows()
    {
        var line = string.Concat(Enumerable.Range(100, 40));
        _screen.Type("t").Press("Down").Paste($"{line}\nnext").Shows($" 1 {line[..72]}", $"   {line[72..]}", " 2 next");

        _screen.Press("Up").Type("X").Press("Up").Type("Y");

        Assert.Equal($"{line.Insert(76, "X").Insert(5, "Y")}\nnext", _screen.Request.Body.Text);
    }

    [Theory]
    [InlineData("{a: 1}", "a name needs double quotes")]
    [InlineData("[1 2]", "a comma or a closing bracket is missing")]
    [InlineData("{\"a\" 1}", "a colon is missing")]
    [InlineData("[nope]", "only true, false and null go without quotes")]
    public void A_mistake_in_JSON_is_put_in_plain_words(string json, string words) =>
        Assert.EndsWith(words, JsonText.Check(json).Message);

    [Fact]
    public void A_chosen_method_outlasts_a_change_of_body()
    {
        _screen.Press("Alt+O").Type("put").Press("Enter").Type("j").Shows("PUT ▾").Type("n").Shows("PUT ▾");
    }

    [Fact]
    public void A_mistake_in_JSON_is_marked_and_placed()
    {
        _screen.Type("j").Press("Down").Paste("{\n\"a\": 1,\n}");
        _screen.Shows("3✗", "line 3, column 1: a comma with nothing after it", "Body ✗");

        Assert.Equal(Role.SyntaxKey, _screen.RoleOf("\"a\""));
    }

    [Fact]
    public void Formatting_changes_only_white_space()
    {
        _screen.Type("j").Press("Down").Paste("""{"n":[9007199254740993,2.50],"n":{{id}},"e":{},"s":"a, \"b\""}""");
        _screen.Press("Alt+J");

        Assert.Equal(
            """
            {
              "n": [
                9007199254740993,
                2.50
              ],
              "n": {{id}},
              "e": {},
              "s": "a, \"b\""
            }
            """,
            _screen.Request.Body.Text);
    }

    [Theory]
    [InlineData("{\"a\": 1")]
    [InlineData("{\"a\": \"b")]
    [InlineData("[1] 2")]
    [InlineData("{a: 1}")]
    [InlineData("\"\\")]
    public void Unfinished_JSON_is_a_mistake_in_plain_words(string text) =>
        Assert.DoesNotMatch("LineNumber|isFinalBlock|reader|payload", JsonText.Check(text).Message);

    [Fact]
    public void A_form_is_sent_encoded()
    {
        _screen.Type("f").Press("Down").Type("q").Press("Tab").Type("a&b");

        Assert.EndsWith("\r\n\r\nq=a%26b", Sent());
    }

    [Fact]
    public void A_multipart_body_sends_text_and_files_with_their_details()
    {
        _screen.Type("m").Press("Down").Type("note").Press("Tab", "Tab").Type("hi").Press("Down");
        _screen.Type("doc").Press("Tab", "f", "Tab").Paste(_files.Write("a.txt", "file text"));
        _screen.Press("Alt+S").Type("b.txt").Press("Down", "Down").Type("X-Part: 1").Press("Esc");

        Assert.Matches("(?s)name=\"note\"\r\n\r\nhi.*name=\"doc\"; filename=\"b.txt\".*X-Part: 1\r\n\r\nfile text", Sent());
    }

    [Theory]
    [InlineData("ff", "POST")]
    [InlineData("u", "PUT")]
    public void A_file_is_sent(string keys, string method)
    {
        _screen.Type(keys).Press("Down").Paste(_files.Write("a.txt", "file text"));

        Assert.Matches($"(?s)^{method} /up .*\r\n\r\nfile text$", Sent());
    }

    [Fact]
    public void GraphQL_is_sent_with_its_variables()
    {
        _screen.Type("g").Press("Down").Type("{ me }").Press("Tab").Type("{\"id\":1}");

        Assert.EndsWith("""{"query":"{ me }","variables":{"id":1}}""", Sent());
    }

    [Fact]
    public void Data_pieces_are_joined_as_curl_joins_them()
    {
        _screen.Type("d").Press("Down").Type("a=1").Press("Down").Type("q=x y").Press("Tab", "u");

        Assert.EndsWith("\r\n\r\na=1&q=x+y", Sent());
    }

    [Fact]
    public void The_editor_gets_the_body_and_its_last_line_end_is_not_added()
    {
        string path = null;
        _screen.Terminal.Variables["EDITOR"] = "my-editor -w";
        _screen.Terminal.External = (program, file) =>
        {
            File.WriteAllText(path = file, $"{File.ReadAllText(file)} by {program}\n");
            return 0;
        };

        _screen.Type("t").Press("Down").Type("written").Press("Ctrl+X");

        Assert.Equal("written by my-editor -w", _screen.Request.Body.Text);
        Assert.False(File.Exists(path));
    }

    [Fact]
    public void A_missing_editor_is_named_and_changes_nothing()
    {
        _screen.Press("Ctrl+X").Shows("vi was not found");

        Assert.Equal(BodyKind.None, _screen.Request.Body.Kind);
    }

    [Fact]
    public void A_body_of_megabytes_on_one_line_can_be_edited_at_its_end()
    {
        _screen.Type("j").Press("Down").Paste($"[{string.Concat(Enumerable.Repeat("12345,", 500_000))}").Type("678]");
        _screen.Shows(",678]");
    }

    private string Sent()
    {
        _screen.Press("F5").WaitForTransfer();
        return Assert.Single(_server.Requests);
    }
}
