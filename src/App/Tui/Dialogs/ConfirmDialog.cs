using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>A question with buttons. Each answers to its first letter too, and the last is always Cancel.</summary>
internal sealed class ConfirmDialog(string title, string message, params IReadOnlyList<Answer> answers) : Dialog(title)
{
    private int _index;

    public override IEnumerable<KeyHint> Hints =>
        [new("Enter", "Press the button", "Choose"), new("Tab", "Next button (also the arrows, or a first letter)", "Next")];

    private List<Answer> Buttons => [.. answers, new Answer("Cancel", Cancel)];

    public override bool OnKey(Key key)
    {
        var buttons = Buttons;
        switch (key.Name)
        {
            case "Left" or "Shift+Tab":
                _index = (_index + buttons.Count - 1) % buttons.Count;
                return true;
            case "Right" or "Tab":
                _index = (_index + 1) % buttons.Count;
                return true;
            case "Enter" or "Space":
                Press(buttons[_index]);
                return true;
            case [var letter] when buttons.Find(button => char.ToLowerInvariant(button.Label[0]) == letter) is { } button:
                Press(button);
                return true;
            default:
                return base.OnKey(key);
        }
    }

    protected override int HeightAt(int width) => MessageHeight(message, width) + 1;

    protected override void DrawInside(Canvas canvas)
    {
        DrawMessage(canvas.Slice(0, 0, canvas.Width, canvas.Height - 1), message);
        var x = 0;
        foreach (var (index, button) in Buttons.Index())
        {
            var role = index == _index ? Role.ButtonFocused : Role.Button;
            var cell = canvas.Slice(x, canvas.Height - 1, TextWidth.Of(button.Label) + 4, 1).Fill(role);
            cell.Write(0, 0, $"[ {button.Label} ]", role);
            cell.OnClick(() => Press(button));
            x += cell.Width + 2;
        }
    }

    private void Press(Answer button)
    {
        Close();
        button.Run();
    }
}

internal sealed record Answer(string Label, Action Run);
