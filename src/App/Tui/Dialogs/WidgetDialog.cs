using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>Any widget as a dialog.</summary>
internal sealed class WidgetDialog(string title, Widget content, int width = 72, int height = 16) : Dialog(title)
{
    public override Widget Active => content;

    protected override int WantedWidth => width;

    protected override int HeightAt(int width) => height;

    protected override void DrawInside(Canvas canvas) => content.Draw(canvas);
}
