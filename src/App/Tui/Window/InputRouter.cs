using System.Drawing;
using Terminal.Gui.Input;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>Decides who gets each key, paste and click.</summary>
internal sealed class InputRouter(Shell shell, Panes panes, JumpLabels jump, Func<Surface> frame)
{
    private List<(Rectangle Area, Action<Pointer> Handle)> _pressed = [];

    public bool OnKey(Key key)
    {
        var name = key.Name;
        Begin(key.Typed is not null || name is "Backspace" or "Delete" ? shell.Focused<TextBox>() : null);
        if (!key.IsChord && shell.Dialogs.Top is null)
        {
            panes.Acknowledge();
        }

        var handled = true;
        shell.Guard(() => handled = jump.IsShown && name != shell.Commands.KeyOf("app.quit") ? Jump(name) : Route(key, name));

        // An Alt key that nobody wants is delivered again as Esc and a letter, so an idle command still takes its key.
        return handled || shell.Commands.All.Any(command => shell.Commands.KeysOf(command).Contains(name));
    }

    /// <summary>
    /// Pasted text is never read as keys. Where nothing takes text, it goes to the URL only if it is a curl command.
    /// </summary>
    public bool OnPaste(string text)
    {
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');
        Begin(null);
        jump.IsShown = false;
        panes.Acknowledge();
        shell.Guard(() =>
        {
            if (shell.FocusChain.Reverse().Any(widget => widget.OnPaste(text)) || shell.Dialogs.Top is not null)
            {
                return;
            }

            if (Engine.Curl.Shell.PastedCurl.LooksLikeCurl(text))
            {
                shell.Commands.Run("request.new");
                panes.Request.Curl.Fill(text);
            }
            else
            {
                shell.Notify("There is no text field here to paste into.");
            }
        });
        return true;
    }

    public void OnPointer(Pointer pointer)
    {
        Begin(null);
        jump.IsShown = false;
        var regions = pointer.Action == PointerAction.Drag
            ? _pressed
            : frame().MouseRegions.FindAll(region => region.Area.Contains(pointer.X, pointer.Y));
        _pressed = pointer.Wheel == 0 ? regions : _pressed;
        panes.Acknowledge();
        foreach (var (area, handle) in regions)
        {
            shell.Guard(() => handle(pointer with { X = pointer.X - area.X, Y = pointer.Y - area.Y }));
        }
    }

    private void Begin(TextBox? typingIn)
    {
        (shell.AnsweredNotice, shell.Notice, shell.Draft.Burst) = (shell.Notice, null, typingIn);
        if (typingIn is null)
        {
            shell.Library.EnsureLoaded();
        }

        shell.Environments.Refresh();
        panes.Settle();
    }

    private bool Jump(string name)
    {
        jump.Go(frame(), name);
        return true;
    }

    /// <summary>
    /// A chord means the same everywhere, so commands get it first. Any other key goes to the innermost widget first, so that a
    /// letter typed in a field is never a shortcut of the pane around it.
    /// </summary>
    private bool Route(Key key, string name)
    {
        var chain = shell.FocusChain.Reverse().ToList();
        var isTaken = key.IsChord
            ? chain.Any(widget => RunIn(widget, name)) || RunGlobal(name) || chain.Any(widget => widget.OnKey(key))
            : chain.Any(widget => RunIn(widget, name) || widget.OnKey(key)) || RunGlobal(name);
        return isTaken || (shell.Dialogs.Top is null && panes.OnKey(name));
    }

    private bool RunIn(Widget widget, string key)
    {
        var command = widget.Context is null ? null : shell.Commands.Find(key, widget.Context);
        command?.Run();
        return command is not null;
    }

    private bool RunGlobal(string key)
    {
        var command = shell.Commands.Find(key, null) is { } found && (found.InDialogs || shell.Dialogs.Top is null)
            ? found
            : null;
        command?.Run();
        return command is not null;
    }
}
