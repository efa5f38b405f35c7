using System.Security.Cryptography;
using Workbench.App.Tests.Tui.Timeline;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tests.Tui.Viewer;

public sealed class ViewerScreenTests : IDisposable
{
    private const string Json = "Content-Type: application/json";
    private const string Shop = """{"items":[{"id":1,"name":"Sencha"},{"id":2,"name":"Assam"}],"total":2.50}""";

    private readonly ScreenHarness _screen = new();
    private readonly TempFolder _folder = new();
    private ScriptedServer _server;

    public void Dispose()
    {
        _screen.Dispose();
        _server?.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void JSON_is_formatted_and_coloured_with_digits_and_duplicates_unchanged()
    {
        Open(Reply.Ok("""{"a":[9007199254740993,2.50],"a":true}""", Json))
            .Shows("9007199254740993,", "2.50", "\"a\": [", "\"a\": true");

        Assert.Equal((Role.SyntaxKey, Role.SyntaxNumber), (_screen.RoleOf("\"a\""), _screen.RoleOf("2.50")));
    }

    [Theory]
    [InlineData("雪")]
    [InlineData("\\u96ea")]
    public void Wide_characters_wrap_whole_and_keep_the_frame_in_line(string snow)
    {
        Open(Reply.Ok($$"""{"w":"{{string.Concat(Enumerable.Repeat(snow, 50))}}"}""", Json));

        Assert.Equal(50, _screen.Text.Count(shown => shown == '雪'));
        Assert.Equal("│", _screen.Frame[79, _screen.Find("雪").Y].Text);
    }

    [Theory]
    [InlineData("text/html", "\u00C3\u00A9")]
    [InlineData("text/html; charset=iso-8859-1", "\u00E9")]
    public void The_charset_is_honoured_or_detected(string type, string bytes) =>
        Open(Bytes(type, $"<p>caf{bytes}</p>")).Shows("<p>café</p>");

    [Fact]
    public void Another_charset_can_be_picked() =>
        Open(Bytes("text/plain", "\u00F1")).Shows("ñ").Press("C").Type("koi8-r").Press("Enter").Shows("Я", "text · koi8-r");

    [Fact]
    public void One_key_goes_round_formatted_raw_and_hex()
    {
        Open(Reply.Ok("<a><b>1</b></a>", "Content-Type: application/xml")).Shows("  <b>1</b>").Lacks("<a><b>");

        _screen.Press("v").Shows("<a><b>1</b></a>", "XML · raw").Press("v").Shows("00000000 3c 61 3e").Press("v").Lacks("<a><b>");
    }

    [Fact]
    public void Binary_data_opens_as_hex() =>
        Open(Bytes("image/png", "\u0089PNG\0\0")).Shows("89 50 4e 47 00 00", ".PNG..", "binary · hex");

    [Fact]
    public void Long_lines_wrap_or_scroll_sideways() =>
        Open(Reply.Ok($"start{new string('.', 80)}end")).Shows("start", "end ").Press("w").Lacks(".end").Press(">").Shows(".end")
            .Lacks("start");

    [Fact]
    public void Search_finds_as_you_type_and_goes_from_match_to_match()
    {
        Open(Reply.Ok(string.Join('\n', Enumerable.Range(0, 300).Select(line => line % 100 == 50 ? $"Needle {line}" : "hay"))));

        Assert.Equal(Role.SearchCurrent, _screen.Type("/needle").WaitFor("Needle 50").Press("Enter").RoleOf("Needle"));
        _screen.Press("n").WaitFor("Needle 150").Press("N").WaitFor("Needle 50").Press("N").WaitFor("Needle 250")
            .Shows("from the end");
        _screen.Type("/pin").WaitFor("/pin: not found").Press("Esc").Lacks("/pin");
    }

    [Fact]
    public void Blocks_fold_and_a_search_opens_only_the_one_that_hides_its_match()
    {
        Open(Reply.Ok(Shop, Json)).Press("j", "Space").Shows("\"items\": [ … ],  8 lines", "\"total\": 2.50").Lacks("Sencha");

        _screen.Press("Space").Shows("Sencha").Press("z").Lacks("Sencha").Type("/a").WaitFor("Sencha");
        _screen.Type("ssam").WaitFor("\"Assam\"").Shows("{ … },").Lacks("Sencha");
    }

    [Fact]
    public void The_mouse_folds_and_scrolls()
    {
        var place = Open(Reply.Ok(Shop, Json)).Lacks("total").Find("\"items\"");

        _screen.Point(PointerAction.WheelDown, place).Point(PointerAction.WheelDown, place).Shows("total");
        _screen.Press("g").Point(PointerAction.DoubleClick, place).Shows("[ … ]");
    }

    [Fact]
    public void A_JSONPath_filters_the_body_and_a_bad_one_says_so()
    {
        Open(Reply.Ok(Shop, Json)).Type("f$.items[*].name").WaitFor("2 matches").Shows("\"Sencha\",", "\"Assam\"")
            .Lacks("\"id\"");

        _screen.Type("[").WaitFor("is not a JSONPath").Shows("\"Assam\"").Press("Esc").Shows("\"id\": 1");
    }

    [Fact]
    public void Copy_takes_what_is_shown() => Assert.Equal("hi", Open(Reply.Ok("hi")).Press("y").Terminal.Clipboard);

    [Fact]
    public void The_pager_gets_the_formatted_text_without_escapes_every_time_and_the_file_is_removed()
    {
        var seen = new List<(string Program, string Path, string Text)>();
        _screen.Terminal.Variables["PAGER"] = "most";
        _screen.Terminal.External = (program, path) =>
        {
            seen.Add((program, path, File.ReadAllText(path)));
            return 0;
        };

        Open(Reply.Ok("[\"\e[2J\"]", Json)).Type("PPPPPPPPPP");

        Assert.Equal(Enumerable.Repeat(("most", "[\n  \"␛[2J\"\n]\n"), 10), seen.Select(call => (call.Program, call.Text)));
        Assert.DoesNotContain(seen, call => File.Exists(call.Path));
    }

    [Fact]
    public void A_missing_pager_is_named() => Open(Reply.Ok("hi")).Press("P").Shows("There is no program \"less\"");

    [Fact]
    public void Saving_asks_before_it_replaces_a_file_and_names_a_missing_folder()
    {
        var path = _folder.Write("old", "precious");

        Open(Reply.Ok("new")).Press("s").Paste(_folder.PathOf("none/x")).Press("Enter").Shows("There is no folder").Press("Esc");
        _screen.Press("s").Paste(path).Press("Enter").Shows("Replace the file?").Press("Esc");

        Assert.Equal("precious", File.ReadAllText(path));
    }

    [Fact]
    public void Events_show_as_they_arrive_and_the_view_follows_them()
    {
        var held = new Held();
        var early = string.Concat(Enumerable.Range(0, 30).Select(number => $"data: tick {number}\n\n"));
        _server = new(held.Between($"HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\n{early}", "data: the end\n\n")
            .Then(Reply.Stall));

        _screen.Paste(_server.Url).Press("Enter").WaitFor("tick 29").Lacks("tick 1 ");
        held.Release();

        Assert.Equal(Role.SyntaxKey, _screen.WaitFor("data: the end").RoleOf("data:"));
    }

    [Fact]
    public void A_body_that_was_cut_short_is_marked() =>
        Open(Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nhalf").ThenClose()).Shows("half", "incomplete");

    [Fact]
    public void A_200_MB_body_is_read_to_its_end_and_saved_exactly()
    {
        var megabyte =
            System.Text.Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, 10_000).Select(line => $"{line,99}\n")));
        using var expected = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Open(Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 200000008\r\n\r\n").Then(new(async (stream, token) =>
        {
            foreach (var part in Enumerable.Repeat(megabyte, 200).Append("the\0 end"u8.ToArray()))
            {
                expected.AppendData(part);
                await stream.WriteAsync(part, token);
            }
        })));

        _screen.Press("G").WaitFor("the␀ end").WaitFor("of 2,000,001 ").Press("s").Paste(_folder.PathOf("big")).Press("Enter")
            .WaitFor("Saved 200 MB");

        using var saved = File.OpenRead(_folder.PathOf("big"));
        Assert.Equal(expected.GetHashAndReset(), SHA256.HashData(saved));
    }

    private static Reply Bytes(string type, string latin1) =>
        $"HTTP/1.1 200 OK\r\nContent-Type: {type}\r\nContent-Length: {latin1.Length}\r\n\r\n{latin1}";

    private ScreenHarness Open(Reply reply)
    {
        _server = new(reply);
        return _screen.Send(_server.Url).Press("Ctrl+O", "4");
    }
}
