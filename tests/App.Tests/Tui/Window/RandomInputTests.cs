using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tests.Tui.Window;

public sealed class RandomInputTests
{
    private static readonly string[] Keys =
    [
        "Tab", "Tab", "Shift+Tab", "Up", "Down", "Down", "Left", "Right", "Enter", "Esc", "Space", "Backspace", "Delete", "Home",
        "End",
        "PageDown", "Shift+Left", "a", "d", "e", "j", "m", "n", "u", "1", "{", "/", "?", "=", "雪", "F2", "F3", "F4", "Ctrl+D",
        "Ctrl+T",
        "Ctrl+G", "Ctrl+N", "Ctrl+O", "Ctrl+S", "Ctrl+Y", "Alt+N", "Alt+N", "Alt+Z", "Alt+Y", "Alt+S", "Alt+J", "Alt+0", "Alt+Up",
        "Alt+=",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Whatever_is_pressed_clicked_or_pasted_the_draft_survives_a_restart(int seed)
    {
        var random = new Random(seed);
        using var screen = new ScreenHarness(prepare: Shop.Fill);

        // A random URL must never be sent, and random text must never name a file to import or export.
        foreach (var command in screen.Shell.Commands.All.ToList())
        {
            if (command.Id is "request.send" or "app.palette"
                || command.Id.Split('.')[0] is "replay" or "collection" or "environment")
            {
                screen.Shell.Commands.Add(command with { Run = () => { } });
            }
        }

        for (var step = 0; step < 1500; step++)
        {
            var place = new System.Drawing.Point(random.Next(screen.Frame.Width), random.Next(screen.Frame.Height));
            _ = random.Next(100) switch
            {
                0 => screen.Resize(random.Next(20, 130), random.Next(3, 40)),
                1 => screen.Paste("curl -F a=b -F 'g=(' -F c=d -F '=)' -H 'A: {{b}}' 'http://a.test/?x=1'"),
                2 => screen.Paste("x: {{y\n\e[2J\tz"),
                < 15 => screen.Point((PointerAction)Math.Max(0, random.Next(-4, 5)), place),
                _ => screen.Press(Keys[random.Next(Keys.Length)]),
            };
        }

        screen.Shell.Draft.Request = screen.Request with { Method = "LAST" };
        var draft = screen.Shell.Draft.Item;
        Assert.Equal(draft, screen.Restart().Shell.Draft.Item);
    }
}
