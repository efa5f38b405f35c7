using Terminal.Gui.Input;

namespace Workbench.App.Tui.Widgets;

/// <summary>
/// A part of the screen. The whole tree draws itself afresh after every event, so a widget reads its state while it draws
/// and never has to be told that something changed.
/// </summary>
internal abstract class Widget
{
    /// <summary>The child that has the keyboard. Keys go to the innermost widget first and bubble outwards.</summary>
    public virtual Widget? Active => null;

    /// <summary>Commands of this context answer to their keys while the keyboard is in this widget.</summary>
    public virtual string? Context => null;

    /// <summary>Keys that the widget handles itself, for help and the status bar.</summary>
    public virtual IEnumerable<KeyHint> Hints => [];

    /// <summary>The rows that it needs in order to show everything.</summary>
    public virtual int WantedHeight => 1;

    public abstract void Draw(Canvas canvas);

    /// <summary>Returns whether the key was used. A Tab that nothing uses moves on to the next pane.</summary>
    public virtual bool OnKey(Key key) => false;

    /// <summary>Line ends arrive as LF.</summary>
    public virtual bool OnPaste(string text) => false;

    /// <summary>Tab brought the keyboard here, or Shift+Tab when <paramref name="backwards"/>.</summary>
    public virtual void OnEnter(bool backwards)
    {
    }

    /// <summary>This widget and its active descendants, outermost first.</summary>
    public IEnumerable<Widget> FocusChain()
    {
        for (var widget = this; widget is not null; widget = widget.Active)
        {
            yield return widget;
        }
    }
}

/// <param name="Brief">A word or two for the status bar. Without it, the hint is in the help alone.</param>
internal sealed record KeyHint(string Keys, string Title, string? Brief = null);
