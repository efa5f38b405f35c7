using Workbench.App.Tui.Themes;

namespace Workbench.App.Tests.Tui.Themes;

/// <summary>The theme in force is the process's, and every screen that starts sets it, so these run alone.</summary>
[CollectionDefinition(nameof(ThemeCommandsTests), DisableParallelization = true)]
[Collection(nameof(ThemeCommandsTests))]
public sealed class ThemeCommandsTests : IDisposable
{
    private readonly ScreenHarness _screen = new();

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void Moving_through_the_list_previews_and_Esc_goes_back()
    {
        _screen.Palette("theme").Type("light");
        Assert.Equal("light", Theme.Current.Name);

        _screen.Press("Esc");
        Assert.Equal("dark", Theme.Current.Name);
    }

    [Fact]
    public void A_users_theme_is_offered_and_kept_until_it_breaks()
    {
        Write("""{ "description": "All my own", "extends": "paper" }""");
        _screen.Palette("theme").Shows("All my own").Type("mine").Press("Enter").Restart();
        Assert.Equal("mine", Theme.Current.Name);

        Write("""{ "palette": { "red": "rouge" } }""");
        _screen.Restart().Shows("mine.json", "\"rouge\"");
        Assert.Equal("dark", Theme.Current.Name);
    }

    [Fact]
    public void Choosing_a_broken_theme_names_the_mistake_and_changes_nothing()
    {
        Write("""{ "roles": { "txet": "red" } }""");

        _screen.Palette("theme").Shows("has a mistake").Type("mine").Press("Enter").Shows("\"txet\"");

        Assert.Equal("dark", Theme.Current.Name);
    }

    [Theory]
    [InlineData("NO_COLOR", "1", "monochrome")]
    [InlineData("TERM", "xterm", "terminal")]
    [InlineData("WORKBENCH_THEME", "ember", "ember")]
    public void The_environment_picks_the_first_theme(string variable, string value, string expected)
    {
        _screen.Terminal.Variables[variable] = value;

        _screen.Restart();

        Assert.Equal(expected, Theme.Current.Name);
    }

    private void Write(string json) =>
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(_screen.Home.Themes).FullName, "mine.json"), json);
}
