using System.Drawing;
using Workbench.App.Tui.Composer;
using Workbench.App.Tui.Inspector;
using Workbench.App.Tui.Sidebar;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>The four panes: where each is drawn, and how the keyboard moves between them.</summary>
internal sealed class Panes : Widget
{
    private readonly Shell _shell;
    private Widget? _beforePause;
    private LiveTransfer? _acknowledged;
    private int _columns = PaneLayout.SidebarColumns;

    public Panes(Shell shell)
    {
        _shell = shell;
        Request = new RequestPane(shell);
        Sidebar = new SidebarPane(shell, Request.GoToAddress);
        (Timeline, Inspector) = (new TimelineView(shell), new InspectorView(shell));
        shell.Drafts.Switched += Acknowledge;
        Settle();
    }

    public SidebarPane Sidebar { get; }
    public RequestPane Request { get; }
    public TimelineView Timeline { get; }
    public Widget Inspector { get; }
    public PaneSizes Sizes { get; set; } = new();
    public bool IsZoomed { get; set; }

    /// <summary>Where the pane with the keyboard was last drawn.</summary>
    public Rectangle FocusedArea { get; private set; }

    /// <summary>Whether the sidebar stays when the keyboard leaves it.</summary>
    public bool IsSidebarDocked => _columns >= PaneLayout.SidebarColumns && !Sizes.SidebarHidden;

    public IReadOnlyList<Widget> All => [Sidebar, Top, Timeline, Inspector];

    private Widget Top => _shell.Page ?? Request;
    private Widget Focused => _shell.FocusedPane!;

    /// <summary>A send from inside the form turns the attention to its result, until the user goes on editing.</summary>
    private Attention Attention => Focused switch
    {
        var pane when pane == Timeline => Attention.Timeline,
        var pane when pane == Inspector => Attention.Inspector,
        var pane when pane == _shell.Page => Attention.Form,
        var pane when pane == Request && (Request.HasNews || (Request.IsEditing && _shell.Transfer == _acknowledged)) =>
            Attention.Form,
        _ => Attention.Address,
    };

    /// <summary>The user has typed or clicked since the transfer on show began.</summary>
    public void Acknowledge() => _acknowledged = _shell.Transfer;

    /// <summary>Makes sure that a pane has the keyboard, and takes it back from the timeline once step mode is done.</summary>
    public void Settle()
    {
        if (_shell.Transfer?.Pending is not null)
        {
            _beforePause ??= _shell.FocusedPane;
        }
        else if (_beforePause is not null && _shell.Transfer?.IsRunning != true)
        {
            _shell.Focus(_shell.FocusedPane == Timeline ? _beforePause : _shell.FocusedPane);
            _beforePause = null;
        }

        if (!All.Contains(_shell.FocusedPane))
        {
            _shell.Focus(Top);
        }
    }

    public void Enter(Widget pane, bool backwards = false)
    {
        _shell.Focus(pane);
        pane.OnEnter(backwards);
    }

    /// <summary>The keys that nothing else wanted. Esc steps back by one level at a time, as far as the URL field.</summary>
    public bool OnKey(string key)
    {
        if (key is "Tab" or "Shift+Tab")
        {
            var all = All.ToList();
            Enter(all[(all.IndexOf(Focused) + (key == "Tab" ? 1 : all.Count - 1)) % all.Count], backwards: key != "Tab");
        }
        else if (key is "PageUp" or "PageDown" && Focused == Request && !Request.IsEditing)
        {
            Inspector.Active?.OnKey(KeyNames.Parse(key)!);
        }
        else if (key == "Ctrl+C")
        {
            _shell.Notify($"{_shell.Commands.KeyOf("app.quit")} quits.");
        }
        else if (key == "Esc" && IsZoomed)
        {
            IsZoomed = false;
        }
        else if (key == "Esc" && Focused != Top && _shell.Page is { } page)
        {
            _shell.Focus(page);
        }
        else if (key == "Esc")
        {
            Request.GoToAddress();
        }

        return key is "Tab" or "Shift+Tab" or "Esc";
    }

    public void Grow(int cells) => Sizes = Limited(
        Focused == Sidebar ? Sizes with { Sidebar = Sizes.Sidebar + 2 * cells }
        : Focused == Top ? Sizes with { Request = Sizes.Request + cells }
        : Sizes with { Timeline = Sizes.Timeline + (Focused == Timeline ? cells : -cells) });

    public override void Draw(Canvas canvas)
    {
        Settle();
        (_columns, Request.IsRoomy) = (canvas.Width, canvas.Height >= PaneLayout.RoomyRows);
        if (IsZoomed || canvas.Height < PaneLayout.StackRows)
        {
            Draw(canvas, Focused);
            return;
        }

        var side = IsSidebarDocked || Focused == Sidebar ? PaneLayout.SidebarWidth(canvas.Width, Sizes) : 0;
        var (top, middle) = PaneLayout.Heights(canvas.Height, Sizes, Attention, Top.WantedHeight, Timeline.Height);
        var stack = canvas.From(side);
        Draw(stack.Slice(0, 0, stack.Width, top), Top);
        Draw(stack.Slice(0, top, stack.Width, middle), Timeline);
        Draw(stack.Below(top + middle), Inspector);
        Draw(canvas.Slice(0, 0, side, canvas.Height), Sidebar);

        var before = Sizes;
        Grip(
            canvas.Slice(side - 1, 0, side > 0 ? 2 : 0, canvas.Height),
            moved => before with { Sidebar = before.Sidebar + moved.Width });
        Grip(stack.Slice(0, top - 1, stack.Width, 2), moved => before with { Request = before.Request + moved.Height });
        Grip(
            stack.Slice(0, top + middle - 1, stack.Width, 2), moved => before with { Timeline = before.Timeline + moved.Height });
    }

    private static PaneSizes Limited(PaneSizes sizes) => sizes with
    {
        Sidebar = Math.Clamp(sizes.Sidebar, -22, 100),
        Request = Math.Clamp(sizes.Request, -20, 60),
        Timeline = Math.Clamp(sizes.Timeline, -30, 60),
    };

    private void Draw(Canvas canvas, Widget pane)
    {
        if (canvas.Width == 0)
        {
            return;
        }

        FocusedArea = pane == Focused ? canvas.Area : FocusedArea;
        canvas.OnClick(() => _shell.Focus(pane));
        canvas.OnJump(1, 0, (char)('1' + All.ToList().IndexOf(pane)), () => Enter(pane));
        pane.Draw(canvas.Below(0, pane == Focused));
    }

    /// <summary>Lets the border between two panes be dragged.</summary>
    private void Grip(Canvas border, Func<Size, PaneSizes> resize)
    {
        var start = Point.Empty;
        border.OnMouse(pointer =>
        {
            if (pointer.Action == PointerAction.Drag)
            {
                Sizes = Limited(resize(new Size(pointer.X - start.X, pointer.Y - start.Y)));
            }
            else
            {
                start = new Point(pointer.X, pointer.Y);
            }
        });
    }
}
