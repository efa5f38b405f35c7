using System.Drawing;
using System.Text;
using System.Text.RegularExpressions;
using Terminal.Gui.Drawing;
using Workbench.App.Tui.Terminal;
using Workbench.App.Tui.Themes;
using Attribute = Terminal.Gui.Drawing.Attribute;
using Color = Terminal.Gui.Drawing.Color;

namespace Workbench.App.Tests.Tui.Terminal;

public sealed class FrameEncoderTests
{
    private static readonly Attribute Plain = new(Color.None, Color.None);

    private readonly FrameEncoder _encoder = new(new(ColorDepth.TrueColor));

    [Fact]
    public void An_unchanged_frame_sends_nothing()
    {
        _encoder.Encode(Frame("hello"), new Point(5, 0));

        Assert.Equal("", _encoder.Encode(Frame("hello"), new Point(5, 0)));
    }

    [Fact]
    public void A_character_typed_at_the_cursor_costs_one_byte()
    {
        _encoder.Encode(Frame("hell  "), new Point(4, 0));

        Assert.Equal("o", _encoder.Encode(Frame("hello "), new Point(5, 0)));
    }

    [Fact]
    public void Typing_before_a_long_text_does_not_send_that_text_again()
    {
        var tail = string.Concat(Enumerable.Repeat("0123456789", 12));
        _encoder.Encode(Frame($"| {tail}   |"), new Point(2, 0));

        Assert.InRange(_encoder.Encode(Frame($"| x{tail}  |"), new Point(3, 0)).Length, 1, 25);
        Assert.InRange(_encoder.Encode(Frame($"| {tail}   |"), new Point(2, 0)).Length, 1, 30);
    }

    [Fact]
    public void A_field_that_scrolls_has_the_terminal_move_its_text()
    {
        var (text, terminal) = (new Random(1).GetString("abcdefgh", 101), new OneRowTerminal(104));
        terminal.Apply(_encoder.Encode(Frame($"|{text[..100]}  |"), new Point(101, 0)));

        var sent = _encoder.Encode(Frame($"|{text[50..],-102}|"), new Point(52, 0));
        terminal.Apply(sent);

        Assert.Equal(($"|{text[50..],-102}|", 52), (terminal.Text, terminal.Column));
        Assert.InRange(sent.Length, 1, 45);
    }

    [Fact]
    public void An_echo_sends_the_row_of_the_cursor_and_leaves_the_others_for_the_next_frame()
    {
        static Cell[,] Rows(string top, string bottom) =>
            new[,] { { Frame(top)[0, 0], Frame(" ")[0, 0], Frame(" ")[0, 0] }, { Frame(bottom)[0, 0], default, default } };
        _encoder.Encode(Rows(" ", " "), new Point(0, 0));

        Assert.Equal("a", _encoder.EncodeEcho(Rows("a", "*"), new Point(1, 0)));
        Assert.Equal("\e[2;1H*\e[1;2H", _encoder.Encode(Rows("a", "*"), new Point(1, 0)));
    }

    [Fact]
    public void A_key_that_opens_a_field_is_no_echo()
    {
        _encoder.Encode(Frame("list"), null);

        Assert.Null(_encoder.EncodeEcho(Frame("name"), new Point(0, 0)));
    }

    [Fact]
    public void After_any_series_of_edits_the_terminal_shows_the_frame()
    {
        var (random, row, terminal) = (new Random(1), new string(' ', 100), new OneRowTerminal(100));
        for (var edit = 0; edit < 3000; edit++)
        {
            var (at, edge) = (random.Next(60), random.Next(61, 101));
            var piece = random.Next(4) == 0
                ? new string(' ', random.Next(30))
                : random.GetString("abcdefg ", random.Next(3) * random.Next(12));
            var edited = row[..at] + (random.Next(2) == 0 ? piece[..Math.Min(1, piece.Length)] : piece)
                + row[(at + random.Next(2))..edge];
            row = edited.PadRight(edge)[..edge] + row[edge..];

            terminal.Apply(_encoder.Encode(Frame(row), new Point(at, 0)));

            Assert.Equal((row, at), (terminal.Text, terminal.Column));
        }
    }

    [Fact]
    public void After_a_reset_everything_is_sent_again()
    {
        var first = _encoder.Encode(Frame("hello"), null);
        _encoder.Reset();

        Assert.Equal(first, _encoder.Encode(Frame("hello"), null));
    }

    [Theory]
    [InlineData(true, "\e[1;1H\e[20X")]
    [InlineData(false, "\e[1;1H                    ")]
    public void A_long_blank_is_erased_where_the_terminal_keeps_its_colour(bool editsLines, string expected)
    {
        var encoder = new FrameEncoder(new(ColorDepth.None, EditsLines: editsLines));
        encoder.Encode(Frame(new string('x', 20) + "|"), null);

        Assert.Equal(expected, encoder.Encode(Frame(new string(' ', 20) + "|"), null));
    }

    [Theory]
    [InlineData("TrueColor", "\e[1;38;2;255;120;130;48;2;18;18;18mx")]
    [InlineData("Ansi256", "\e[1;38;5;210;48;5;233mx")]
    [InlineData("Ansi16", "\e[1;91;40mx")]
    [InlineData("None", "\e[1mx")]
    public void Colours_are_reduced_to_what_the_terminal_has(string depth, string expected)
    {
        var look = new Attribute(new Color(255, 120, 130), new Color(18, 18, 18), TextStyle.Bold);

        Assert.EndsWith(expected, new FrameEncoder(new(Enum.Parse<ColorDepth>(depth))).Encode(Frame("x", look), null));
    }

    [Fact]
    public void A_palette_colour_stays_one_on_a_true_colour_terminal() =>
        Assert.EndsWith("\e[32mx", _encoder.Encode(Frame("x", new(ThemeColor.FromPalette(2), Color.None)), null));

    [Fact]
    public void Text_stays_visible_when_two_colours_fall_on_one_entry()
    {
        var pen = Pen.For(new(new Color(40, 40, 40), new Color(10, 10, 10)), ColorDepth.Ansi16);

        Assert.NotEqual(pen.Background, pen.Foreground);
    }

    [Fact]
    public void Control_characters_in_cells_never_reach_the_terminal() =>
        Assert.EndsWith("H␛[2J\uFFFD\uFFFD␇", _encoder.Encode(Frame("\e[2J\u009B\u202E\a"), null));

    [Fact]
    public void An_ASCII_terminal_gets_ASCII_with_columns_in_place() =>
        Assert.EndsWith("H+-> ? |", new FrameEncoder(new(ColorDepth.None, Unicode: false)).Encode(Frame("╭─→ 雪_│"), null));

    [Fact]
    public void The_cell_after_a_wide_character_is_addressed_afresh() =>
        Assert.EndsWith("雪\e[1;3Hx", _encoder.Encode(Frame("雪_x"), null));

    [Fact]
    public void Both_halves_of_a_wide_character_are_overwritten()
    {
        _encoder.Encode(Frame("雪 x"), null);

        Assert.EndsWith("Ha ", _encoder.Encode(Frame("a x"), null));
    }

    [Theory]
    [InlineData("TERM=xterm-256color COLORTERM=truecolor LANG=en_GB.UTF-8", "TrueColor", true)]
    [InlineData("TERM=xterm-256color", "Ansi256", true)]
    [InlineData("TERM=screen TMUX=/socket LANG=C.utf8", "Ansi256", true)]
    [InlineData("TERM=xterm LANG=C", "Ansi16", false)]
    [InlineData("TERM=linux COLORTERM=truecolor LANG=C.UTF-8 LC_ALL=de_DE.ISO-8859-1", "Ansi16", false)]
    [InlineData("TERM=vt100", "None", false)]
    [InlineData("TERM=xterm-kitty NO_COLOR=1", "None", true)]
    [InlineData("TERM=xterm-kitty NO_COLOR=", "TrueColor", true)]
    [InlineData("TERM=xterm NO_COLOR=1 WORKBENCH_COLOR=256 WORKBENCH_ASCII=1", "Ansi256", false)]
    public void The_environment_says_what_the_terminal_can_show(string environment, string depth, bool unicode)
    {
        var variables = environment.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        var profile = TerminalProfile.Detect(variables.GetValueOrDefault);

        Assert.Equal((depth, unicode), (profile.Colors.ToString(), profile.Unicode));
    }

    /// <summary>One row, with a cell for each character.</summary>
    private static Cell[,] Frame(string row, Attribute? look = null)
    {
        var cells = new Cell[1, row.Length];
        foreach (var (x, character) in row.Index())
        {
            cells[0, x] = new(look ?? Plain, Grapheme: new Rune(character).ToString());
        }

        return cells;
    }

    /// <summary>Does what xterm does with the sequences that move text, on a single row without wrapping.</summary>
    private sealed class OneRowTerminal(int width)
    {
        public string Text { get; private set; } = new('?', width);
        public int Column { get; private set; }

        public void Apply(string output)
        {
            foreach (Match token in Regex.Matches(output, @"\e\[\??(?:\d+;)*(\d*)(.)|[^\e]"))
            {
                var count = token.Groups[1].Value == "" ? 1 : int.Parse(token.Groups[1].Value, null);
                (Text, Column) = token.Groups[2].Value switch
                {
                    "" when token.Value == "\b" => (Text, Column - 1),
                    "" => (Text.Remove(Column, 1).Insert(Column, token.Value), Math.Min(Column + 1, width - 1)),
                    "H" => (Text, count - 1),
                    "C" => (Text, Column + count),
                    "D" => (Text, Column - count),
                    "X" => (Text.Remove(Column, count).Insert(Column, new(' ', count)), Column),
                    "P" => (Text.Remove(Column, count) + new string(' ', count), Column),
                    "@" => (Text.Insert(Column, new(' ', count))[..width], Column),
                    _ => (Text, Column),
                };
            }
        }
    }
}
