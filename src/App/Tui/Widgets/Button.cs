using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>A line of text in a form that does something on Enter, such as opening a list that is too long for the row.</summary>
internal sealed class Button(Func<(string Text, Role Role)> label, Action press) : Widget
{
    public override IEnumerable<KeyHint> Hints => [new("Enter", "Open", "Edit")];

    public override bool OnKey(Key key)
    {
        var presses = key.Name is "Enter" or "Space";
        if (presses)
        {
            press();
        }

        return presses;
    }

    public override void Draw(Canvas canvas)
    {
        if (canvas.Focused)
        {
            canvas.Fill(Role.Selection);
        }

        var (text, role) = label();
        canvas.Write(0, 0, Glyphs.Current.Collapsed, Role.Muted);
        canvas.WriteFit(2, 0, text, role);
        canvas.OnClick(press);
    }
}
