using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tests.Tui.Widgets;

public sealed class TextEditingTests
{
    [Theory]
    [InlineData("one two", "Ctrl+W", "one ")]
    [InlineData("one two", "Alt+B Ctrl+K x", "one x")]
    [InlineData("one two", "Ctrl+A Alt+D Delete", "two")]
    [InlineData("one two", "Left Ctrl+U Space", " o")]
    [InlineData("one two", "Shift+Left Shift+Left +", "one t+")]
    [InlineData("one two", "Alt+X Z", "Z")]
    [InlineData("a👩‍👩‍👧e\u0301", "Backspace Backspace", "a")]
    [InlineData("", "Backspace Delete Left Right Ctrl+W F9 Insert", "")]
    public void A_field_edits_as_a_shell_does(string text, string keys, string expected) =>
        Assert.Equal(expected, Press(new TextField { Text = text }, keys).Text);

    [Theory]
    [InlineData("  a", "Enter b", "  a\n  b")]
    [InlineData("雪雪\nabc", "Left Up x", "雪x雪\nabc")]
    [InlineData("a\nb", "Home Backspace", "ab")]
    [InlineData("a\nb\nc", "Shift+Up Shift+Up Delete", "a")]
    public void The_editor_moves_by_columns_and_keeps_indents(string text, string keys, string expected) =>
        Assert.Equal(expected, Press(new TextEditor { Text = text }, keys).Text);

    [Fact]
    public void A_long_text_scrolls_to_keep_the_cursor_in_sight()
    {
        var surface = new Surface(10, 1);

        new TextField { Text = "0123456789abcdef" }.Draw(new Canvas(surface));

        Assert.Equal(("…cdef", 5), (surface.ToString(), surface.Cursor?.X));
    }

    [Fact]
    public void Wide_characters_take_two_cells_and_are_never_left_in_halves()
    {
        var surface = new Surface(7, 1);
        var canvas = new Canvas(surface);

        canvas.Write(0, 0, "雪雪雪雪");
        canvas.Write(1, 0, "ab");

        Assert.Equal(" ab 雪", surface.ToString());
    }

    [Fact]
    public void Wrapping_breaks_at_spaces_and_inside_words_that_are_too_long() =>
        Assert.Equal(["one", "two", "abcde", "fg", "", "x"], TextWidth.Wrap("one two abcdefg\n\nx", 5));

    [Fact]
    public void Fuzzy_search_prefers_whole_words_to_scattered_letters()
    {
        string[] titles = ["Reset the pane sizes and", "Resend", "Send the request", "Quit"];

        var found = titles.Where(title => Fuzzy.Score(["send"], title) is not null)
            .OrderByDescending(title => Fuzzy.Score(["send"], title));

        Assert.Equal(["Send the request", "Resend", "Reset the pane sizes and"], found);
    }

    private static TextBox Press(TextBox box, string keys)
    {
        Array.ForEach(keys.Split(' '), key => box.OnKey(KeyNames.Parse(key)));
        return box;
    }
}
