using Workbench.App.Tui.Widgets;
using Workbench.Storage.Database;

namespace Workbench.App.Tests.Tui.Window;

public sealed class GettingAroundTests
{
    [Fact]
    public void The_palette_finds_an_action_by_scattered_letters_and_shows_its_key()
    {
        using var screen = new ScreenHarness();

        screen.Press("Ctrl+P").Type("tgl rtry");
        Assert.Contains("F3", screen.LineWith("Toggle retry"));

        screen.Press("Enter").Shows("F3 ● Retry 3");
    }

    [Theory]
    [InlineData("latest")]
    [InlineData("ord lat")]
    [InlineData("shop.test/orders")]
    public void The_palette_opens_a_saved_request_by_name_path_or_URL(string query)
    {
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        screen.Palette(query).Shows("Shop / Orders / Latest order", "http://shop.test/orders/latest");
    }

    [Fact]
    public void Jump_labels_take_the_keyboard_to_a_tab_a_pane_and_back_to_the_URL()
    {
        using var screen = new ScreenHarness();

        screen.Press("Ctrl+O").Shows("hHeaders").Type("hX-Mine");
        screen.Press("Ctrl+O", "3").Shows("› Timeline").Press("Ctrl+O").Type("ua.test");

        Assert.Equal(("X-Mine", "a.test"), (screen.Request.Headers[0].Name, screen.Request.Url));
    }

    [Fact]
    public void Help_is_about_what_has_the_focus()
    {
        using var screen = new ScreenHarness(120, 40, Shop.Fill);

        screen.Press("F1").Shows("Help: Request", "Delete the word before").Lacks("Filter the collections").Press("F1");
        screen.Lacks("Help: ");
        screen.Press("Ctrl+G", "F1").Shows("Help: Collections", "Filter the collections").Press("Esc").Shows("› Collections");
    }

    [Fact]
    public void Ctrl_Q_quits_at_once_even_from_a_dialog()
    {
        using var screen = new ScreenHarness();

        screen.Type("unsaved").Press("Ctrl+P", "Ctrl+Q");

        Assert.True(screen.Terminal.HasQuit);
    }

    [Fact]
    public void Ctrl_Z_suspends()
    {
        using var screen = new ScreenHarness();

        Assert.Equal(1, screen.Press("Ctrl+Z").Terminal.Suspensions);
    }

    [Fact]
    public void A_paste_is_text_and_fires_no_shortcut()
    {
        using var screen = new ScreenHarness(120, 30, Shop.Fill);

        screen.Paste("aHq?z").Press("Ctrl+G", "Down").Paste("ddd\r").Shows("no text field");

        Assert.Equal("aHq?z", screen.Request.Url);
        Assert.Equal(3, screen.Store.Paths().Length);
    }

    [Fact]
    public void The_keymap_moves_a_key_and_the_status_bar_follows()
    {
        using var screen = new ScreenHarness(prepare: Keymap("""{ "request.save": "ctrl+e", "toggle.retry": ["F2"] } // mine"""));

        screen.Shows("^E Save").Press("F2").Shows("● Redirects", "F2 ● Retry");
        screen.Press("Ctrl+S").Lacks("Save request").Press("Ctrl+E").Shows("Save request");
    }

    [Theory]
    [InlineData("""{ "request.sav": "F9" }""", "no command \"request.sav\". Did you mean 'request.save'?")]
    [InlineData("""{ "request.save": "Hyper+S" }""", "\"Hyper+S\" is not a key")]
    [InlineData("""{ "request.save": 4 }""", "4 is not a key")]
    [InlineData("""{ "request.save": "F9", "app.quit": "F9" }""", "F9 is given to both request.save and app.quit")]
    [InlineData("""{ "row.delete": "x" }""", "could no longer be typed")]
    [InlineData("{\n\"request.save\" }", "keymap.json:2: this is not valid JSON")]
    [InlineData("[]", "should hold one object")]
    public void A_bad_keymap_names_the_mistake_and_the_defaults_apply(string text, string mistake)
    {
        using var screen = new ScreenHarness(220, 24, Keymap(text));

        screen.Shows("keymap.json", mistake, "^S Save");
    }

    [Fact]
    public void A_notice_that_a_key_cleared_can_be_read_again()
    {
        using var screen = new ScreenHarness();

        screen.Press("Enter").Shows("Type a URL first.").Press("Tab").Lacks("URL first").Palette("past messages");
        screen.Shows("URL first");
    }

    [Fact]
    public void Every_default_key_is_spelled_as_it_arrives()
    {
        using var screen = new ScreenHarness();

        Assert.All(
            screen.Shell.Commands.All.SelectMany(command => command.Keys), key => Assert.Equal(key, KeyNames.Parse(key)?.Name));
    }

    private static Action<Store> Keymap(string text) =>
        store => File.WriteAllText(Path.Combine(store.Home.Config, "keymap.json"), text);
}
