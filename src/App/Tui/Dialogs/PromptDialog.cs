using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>Asks for one line. Throwing <see cref="FormatException"/> from the answer keeps it open with that message.</summary>
internal sealed class PromptDialog(string title, Action<string> answer) : Dialog(title)
{
    private string? _problem;

    public TextField Field { get; init; } = new();
    public string? Message { get; init; }
    public override Widget Active => Field;
    public override IEnumerable<KeyHint> Hints => [new("Enter", "Accept", "OK")];

    public override bool OnKey(Key key)
    {
        if (key.Name != "Enter")
        {
            return base.OnKey(key);
        }

        try
        {
            answer(Field.Text);
            Close();
        }
        catch (FormatException refusal)
        {
            _problem = refusal.Message;
        }

        return true;
    }

    protected override int HeightAt(int width) => MessageHeight(Message, width) + 1 + MessageHeight(_problem, width);

    protected override void DrawInside(Canvas canvas)
    {
        var y = Math.Min(DrawMessage(canvas, Message, Role.Muted), canvas.Height - 1);
        Field.Draw(canvas.Row(y));
        DrawMessage(canvas.Below(y + 2), _problem, Role.Error);
    }
}
