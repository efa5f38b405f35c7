using System.Text;
using Terminal.Gui.Drawing;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tests.Tui.Themes;

public sealed class ThemeCatalogTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> BuiltIn => [.. ThemeCatalog.BuiltIn.Names()];

    private ThemeCatalog Catalog => new(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Text_can_be_read_in_every_built_in_theme(string name)
    {
        var theme = ThemeCatalog.BuiltIn.Load(name);
        Role[] quiet = [Role.Border, Role.Faint, Role.Placeholder, Role.Disabled];

        Assert.All(Enum.GetValues<Role>().Except(quiet), role =>
            Assert.False(
                ThemeColor.Contrast(theme[role].Foreground, theme[role].Background) < (name == "high-contrast" ? 7 : 4.5)));
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_selected_row_looks_different_whatever_is_written_on_it(string name)
    {
        var theme = ThemeCatalog.BuiltIn.Load(name);

        Assert.All(
            [Role.Text, Role.Muted, Role.Error, Role.MethodGet],
            role => Assert.NotEqual(theme[role], theme.Over(role, Role.Selection)));
    }

    [Fact]
    public void The_terminal_theme_uses_only_the_terminals_own_colours()
    {
        var theme = ThemeCatalog.BuiltIn.Load("terminal");
        var colors = Enum.GetValues<Role>().SelectMany(role => new[] { theme[role].Foreground, theme[role].Background });

        Assert.All(colors, color => Assert.True(color == Color.None || ThemeColor.PaletteIndex(color) < 16));
    }

    [Fact]
    public void A_users_palette_recolours_the_roles_that_it_inherits()
    {
        _folder.Write("mine.json", """
            { "extends": "light", "palette": { "green": "#0a0" }, "roles": { "error": "ansi-red on green bold" } }
            """);

        var theme = Catalog.Load("mine");

        Assert.Equal(new Color(0, 0xAA, 0), theme[Role.Status2xx].Foreground);
        Assert.Equal(new(ThemeColor.FromPalette(1), new Color(0, 0xAA, 0), TextStyle.Bold), theme[Role.Error]);
        Assert.Equal(Catalog.Load("light")[Role.Text], theme[Role.Text]);
    }

    [Fact]
    public void A_users_theme_may_extend_the_built_in_one_that_it_hides()
    {
        _folder.Write("dark.json", """{ "palette": { "background": "#000" } }""");

        Assert.Equal(new Color(0, 0, 0), Catalog.Load("dark")[Role.Error].Background);
    }

    [Fact]
    public void A_theme_saved_as_UTF16_with_comments_loads()
    {
        _folder.Write(
            "mine.json",
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("// mine\r\n{ \"description\": \"Café\", }\r\n\r\n")]);

        Assert.Equal("Café", Catalog.Load("mine").Description);
    }

    [Theory]
    [InlineData("{\n  \"palette\": oops }", "mine.json:2: not valid JSON")]
    [InlineData("", "mine.json:1: not valid JSON")]
    [InlineData("[]", "a theme must be a JSON object")]
    [InlineData("""{ "colours": {} }""", "\"colours\" is not a setting")]
    [InlineData("""{ "palette": { "red": "#12" } }""", "palette.red: \"#12\" is not a colour")]
    [InlineData("""{ "palette": { "red": 5 } }""", "\"red\" must be a string")]
    [InlineData("""{ "roles": { "eror": "red" } }""", "\"eror\" is not a role")]
    [InlineData("""{ "roles": { "error": "red blinking" } }""", "\"blinking\" is not a style or a colour")]
    [InlineData("""{ "roles": { "text": "red on red" } }""", "nothing could be read")]
    [InlineData("""{ "extends": "solar" }""", "There is no theme \"solar\"")]
    [InlineData("""{ "extends": "mine" }""", "leads back to this theme")]
    public void A_mistake_is_named(string json, string expected)
    {
        _folder.Write("mine.json", json);

        Assert.Contains(expected, Assert.Throws<InvalidDataException>(() => Catalog.Load("mine")).Message);
    }
}
