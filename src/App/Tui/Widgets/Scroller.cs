using Terminal.Gui.Input;

namespace Workbench.App.Tui.Widgets;

/// <summary>
/// The scroll position of some rows: the wheel moves it freely, and it goes after the current row when that moves.
/// </summary>
internal sealed class Scroller
{
    private (int Row, int Height) _followed = (-1, 0);
    private int _height = 1;

    public int Top { get; set; }

    /// <summary>How many rows a movement key goes, or null for any other key.</summary>
    public int? StepOf(Key key) => key.Name switch
    {
        "Up" or "k" => -1,
        "Down" or "j" => 1,
        "PageUp" or "Ctrl+B" => -_height,
        "PageDown" or "Ctrl+F" => _height,
        "Ctrl+U" => -(_height + 1) / 2,
        "Ctrl+D" => (_height + 1) / 2,
        "Home" or "g" => -int.MaxValue / 2,
        "End" or "G" => int.MaxValue / 2,
        _ => null,
    };

    /// <summary>Returns the first row to draw, with <paramref name="row"/> in sight if it has just moved.</summary>
    public int Follow(Canvas canvas, int row, int total)
    {
        if (_followed != (row, canvas.Height) && canvas.Height > 0)
        {
            _followed = (row, canvas.Height);
            Top = Math.Clamp(Top, row - canvas.Height + 1, row);
        }

        return Show(canvas, total);
    }

    /// <summary>Returns the first row to draw, and adds the scroll bar and the wheel.</summary>
    public int Show(Canvas canvas, int total)
    {
        _height = Math.Max(1, canvas.Height);
        Top = Math.Clamp(Top, 0, Math.Max(0, total - _height));
        canvas.ScrollBar(Top, total);
        canvas.OnMouse(pointer => Top += pointer.Wheel);
        return Top;
    }
}
