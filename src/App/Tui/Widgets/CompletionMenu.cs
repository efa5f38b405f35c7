using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>The list that drops from a field. It reports the option taken, or null when it is dismissed.</summary>
internal sealed class CompletionMenu(IReadOnlyList<string> options, Action<string?> done) : Widget
{
    private const int MostRows = 5;

    private int _index;
    private bool _browsed;

    public override IEnumerable<KeyHint> Hints => [new("Tab", "Take the completion", "Complete")];

    public override bool OnKey(Key key)
    {
        switch (key.Name)
        {
            case "Down" or "Up":
                _index = (_index + (key.Name == "Down" ? 1 : options.Count - 1)) % options.Count;
                _browsed = true;
                return true;
            case "Tab":
            case "Enter" when _browsed:
                done(options[_index]);
                return true;
            case "Esc":
                done(null);
                return true;
            default:
                return false;
        }
    }

    /// <param name="canvas">The field that the list hangs from.</param>
    public override void Draw(Canvas canvas) => canvas.Overlay(screen =>
    {
        var (rows, width) = (Math.Min(options.Count, MostRows), options.Max(option => TextWidth.Of(option)) + 2);
        var top = canvas.Area.Bottom + rows <= screen.Height ? canvas.Area.Bottom : canvas.Area.Top - rows;
        var first = Math.Max(0, _index - rows + 1);
        for (var y = 0; y < rows; y++)
        {
            var row = screen.Slice(canvas.Area.X - 1, top + y, width, 1);
            row.Fill(first + y == _index ? Role.Selection : Role.SelectionInactive).WriteFit(1, 0, options[first + y]);
        }
    });
}
