using System.Text;
using Terminal.Gui.Input;
using Workbench.App.Tui.Terminal;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tests.Tui.Terminal;

public sealed class InputDecoderTests
{
    private readonly List<string> _events = [];
    private readonly InputDecoder _decoder;

    public InputDecoderTests() => _decoder = new(
        Press,
        mouse => _events.Add($"{mouse.Flags}@{mouse.ScreenPosition.X},{mouse.ScreenPosition.Y}"),
        text => _events.Add($"[{text}]"));

    [Theory]
    [InlineData("aZ/ 雪😀", "a Z / Space 雪 😀")]
    [InlineData("\r\n\t\x7F\b\x12", "Enter Enter Tab Backspace Backspace Ctrl+R")]
    [InlineData("\eOP\e[15~\e[[B\e[A\e[1;5C\e[Z\e[7~", "F1 F5 F2 Up Ctrl+Right Shift+Tab Home")]
    [InlineData("\e\e\x12", "Esc Esc Ctrl+R")]
    [InlineData("\e\e[B\e\r\e雪", "Esc Down Esc Enter Esc 雪")]
    [InlineData("\ee", "Alt+E")]
    [InlineData("\eqr", "Esc q r")]
    [InlineData("\e[?62;4ca\e[99999999999~b\e[<0;99999999999999;1Mc", "a b c")]
    [InlineData("a\e[200~q\x11\e[A\r雪\e[201~b", "a [q\x11\e[A\r雪] b")]
    [InlineData("\e[<0;5;3M\e[<65;1;1M", "LeftButtonPressed@4,2 WheeledDown@0,0")]
    public void Bytes_give_the_same_events_however_they_are_split(string input, string expected)
    {
        var bytes = Encoding.UTF8.GetBytes(input);
        for (var cut = 0; cut < bytes.Length; cut++)
        {
            _events.Clear();
            _decoder.Feed(bytes.AsSpan(0, cut));
            _decoder.Feed(bytes.AsSpan(cut));

            Assert.Equal(expected, string.Join(' ', _events));
            Assert.Null(_decoder.Patience);
        }
    }

    [Fact]
    public void A_lone_Esc_is_held_more_briefly_than_half_a_sequence()
    {
        _decoder.Feed("\e"u8);
        var forEsc = _decoder.Patience;
        _decoder.Flush();
        _decoder.Feed("\e[1"u8);

        Assert.Equal(["Esc"], _events);
        Assert.True(forEsc < _decoder.Patience);
    }

    [Fact]
    public void A_paste_that_never_ends_is_still_text()
    {
        _decoder.Feed("\e[200~abc"u8);
        _decoder.Flush();
        _decoder.Feed("d"u8);

        Assert.Equal(["[abc]", "d"], _events);
    }

    [Fact]
    public void Bytes_that_are_not_UTF8_do_not_swallow_the_next_key()
    {
        _decoder.Feed([0xE9, (byte)'a', 0xFF, 0x80, (byte)'b']);

        Assert.Equal(["a", "b"], _events);
    }

    /// <summary>Of the Alt keys, only Alt+E means something here.</summary>
    private bool Press(Key key)
    {
        var wanted = !key.IsAlt || key == Key.E.WithAlt;
        _events.AddRange(wanted ? [key.Name] : []);
        return wanted;
    }
}
