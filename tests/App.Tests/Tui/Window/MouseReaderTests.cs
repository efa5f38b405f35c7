using Terminal.Gui.Input;
using Workbench.App.Tui.Widgets;
using Workbench.App.Tui.Window;

namespace Workbench.App.Tests.Tui.Window;

public sealed class MouseReaderTests
{
    private readonly Clock _clock = new();

    [Theory]
    [InlineData(0, 100, true)]
    [InlineData(1, 100, false)]
    [InlineData(0, 900, false)]
    public void A_second_press_is_a_double_click_only_if_it_is_soon_and_in_the_same_place(int x, int milliseconds, bool isDouble)
    {
        var reader = new MouseReader(_clock);
        reader.Read(new Mouse { Flags = MouseFlags.LeftButtonPressed });
        _clock.Milliseconds += milliseconds;

        var second = reader.Read(new Mouse { Flags = MouseFlags.LeftButtonPressed, ScreenPosition = new(x, 0) });

        Assert.Equal(isDouble ? PointerAction.DoubleClick : PointerAction.Click, second?.Action);
    }

    [Fact]
    public void Moving_with_the_button_down_drags_and_letting_go_does_nothing()
    {
        var reader = new MouseReader(_clock);

        var moved = reader.Read(new Mouse { Flags = MouseFlags.LeftButtonPressed | MouseFlags.PositionReport });

        Assert.Equal(PointerAction.Drag, moved?.Action);
        Assert.Null(reader.Read(new Mouse { Flags = MouseFlags.LeftButtonReleased }));
    }

    private sealed class Clock : TimeProvider
    {
        public long Milliseconds { get; set; }
        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
