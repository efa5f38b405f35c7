using System.Drawing;
using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>A framed box over the screen that has the keyboard until it closes. Esc closes it.</summary>
internal abstract class Dialog(string title) : Widget
{
    public string Title => title;
    public bool IsClosed { get; private set; }

    /// <summary>Called when the user backs out with Esc or a click outside.</summary>
    public Action? Cancelled { get; set; }

    /// <summary>The width of the inside, on a screen that has room for it.</summary>
    protected virtual int WantedWidth => 64;

    /// <summary>Shown at the right of the title.</summary>
    protected virtual string? Detail => null;

    public void Close() => IsClosed = true;

    public void Cancel()
    {
        Close();
        Cancelled?.Invoke();
    }

    public override bool OnKey(Key key)
    {
        if (key.Name is "Esc" or "Ctrl+C")
        {
            Cancel();
        }

        return IsClosed;
    }

    /// <param name="canvas">The whole screen.</param>
    public sealed override void Draw(Canvas canvas)
    {
        var width = Math.Min(WantedWidth + 4, canvas.Width - (canvas.Width > 40 ? 4 : 0));
        var height = Math.Min(HeightAt(width - 4) + 2, canvas.Height - (canvas.Height > 10 ? 2 : 0));
        var top = Math.Min(canvas.Height / 6, (canvas.Height - height) / 2);
        var box = new Rectangle((canvas.Width - width) / 2, top, width, height);
        canvas.OnMouse(pointer =>
        {
            if (pointer.Action == PointerAction.Click && !box.Contains(pointer.X, pointer.Y))
            {
                Cancel();
            }
        });
        DrawInside(canvas.Slice(box.X, box.Y, width, height).Fill(Role.Text).Pane(Title, Detail));
    }

    protected abstract int HeightAt(int width);

    protected abstract void DrawInside(Canvas canvas);

    /// <summary>Writes wrapped text at the top, and returns the row to go on at, past a blank one.</summary>
    protected static int DrawMessage(Canvas canvas, string? message, Role role = Role.Text)
    {
        foreach (var (y, line) in TextWidth.Wrap(message ?? "", canvas.Width).Index())
        {
            canvas.Write(0, y, line, role);
        }

        return MessageHeight(message, canvas.Width);
    }

    protected static int MessageHeight(string? message, int width) =>
        message is null ? 0 : TextWidth.Wrap(message, width).Count() + 1;
}
