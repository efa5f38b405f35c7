using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>A setting that is on or off.</summary>
internal sealed class Switch(Func<bool> get, Action<bool> set) : Widget
{
    /// <summary>What the setting does, shown beside it.</summary>
    public Func<string?>? Caption { get; init; }

    public override IEnumerable<KeyHint> Hints => [new("Space", "Switch on or off", "Switch")];

    public override bool OnKey(Key key)
    {
        var flips = key.Name is "Space" or "Enter";
        if (flips)
        {
            set(!get());
        }

        return flips;
    }

    public override void Draw(Canvas canvas)
    {
        var box = canvas.Slice(0, 0, 5, 1);
        if (canvas.Focused)
        {
            box.Fill(Role.Selection);
        }

        box.Write(0, 0, get() ? $"{Glyphs.Current.On} on" : $"{Glyphs.Current.Off} off", get() ? Role.ToggleOn : Role.ToggleOff);
        box.OnClick(() => set(!get()));
        canvas.WriteFit(7, 0, Caption?.Invoke() ?? "", Role.Faint);
    }
}
