using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Replay.Files;

/// <summary>Waits for a paste. Over SSH, that is how a file on the user's own machine gets here.</summary>
internal sealed class PasteDialog(string wanted, Action<string> take) : Dialog("Import pasted text")
{
    public override bool OnPaste(string text)
    {
        Close();
        take(text);
        return true;
    }

    protected override int HeightAt(int width) => 5;

    protected override void DrawInside(Canvas canvas) => canvas.Empty("Paste now, with your terminal's paste key.", $"{wanted}.");
}
