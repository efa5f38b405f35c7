using System.Drawing;
using Terminal.Gui.Input;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>Turns a terminal's mouse reports into clicks, double clicks, drags and turns of the wheel.</summary>
internal sealed class MouseReader(TimeProvider? time = null)
{
    private static readonly TimeSpan DoubleClickTime = TimeSpan.FromMilliseconds(400);

    private readonly TimeProvider _time = time ?? TimeProvider.System;
    private (Point? Place, long At) _lastClick;

    /// <summary>A click is the press, not the release, so that it is felt at once over a slow link.</summary>
    public Pointer? Read(Mouse mouse)
    {
        var place = mouse.ScreenPosition;
        PointerAction? action = (mouse.Flags & ~(MouseFlags.Shift | MouseFlags.Alt)) switch
        {
            MouseFlags.WheeledUp => PointerAction.WheelUp,
            MouseFlags.WheeledDown => PointerAction.WheelDown,
            MouseFlags.LeftButtonPressed | MouseFlags.PositionReport => PointerAction.Drag,
            MouseFlags.LeftButtonPressed => Press(place),
            _ => null,
        };
        return action is null ? null : new Pointer(action.Value, place.X, place.Y);
    }

    private PointerAction Press(Point place)
    {
        var isSecond = _lastClick.Place == place && _time.GetElapsedTime(_lastClick.At) < DoubleClickTime;
        _lastClick = (isSecond ? null : place, _time.GetTimestamp());
        return isSecond ? PointerAction.DoubleClick : PointerAction.Click;
    }
}
