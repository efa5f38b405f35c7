using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Inspector;

/// <summary>A labelled line at the foot of the inspector, for a search, a filter or a message.</summary>
internal sealed class InputLine : Widget
{
    private readonly string _label;

    public InputLine(string label, string placeholder, string text = "")
    {
        (_label, Text) = (label, text);
        Field = new() { Get = () => Text, Set = Type, Placeholder = () => placeholder };
    }

    public string Text { get; set; }
    public TextField Field { get; }
    public Action<string>? Changed { get; init; }
    public required Action<string> Accepted { get; init; }
    public required Action Cancelled { get; init; }
    public required IReadOnlyList<KeyHint> Keys { get; init; }

    public override Widget Active => Field;
    public override IEnumerable<KeyHint> Hints => Keys;

    public override bool OnKey(Key key)
    {
        if (key.Name == "Enter")
        {
            Accepted(Text);
        }
        else if (key.Name == "Esc")
        {
            Cancelled();
        }

        return key.Name is "Enter" or "Esc";
    }

    public override void Draw(Canvas canvas) => Field.Draw(canvas.From(canvas.Write(0, 0, $"{_label} ", Role.Accent)));

    private void Type(string text)
    {
        Text = text;
        Changed?.Invoke(text);
    }
}
