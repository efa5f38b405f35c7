using Workbench.App.Tui.Timeline;

namespace Workbench.App.Tui.Window;

/// <summary>What the user has changed about the panes' sizes, in cells more or fewer than they would have had.</summary>
internal sealed record PaneSizes(int Sidebar = 0, int Request = 0, int Timeline = 0, bool SidebarHidden = false);

/// <summary>Which of the stacked panes the user is working in.</summary>
internal enum Attention { Address, Form, Timeline, Inspector }

/// <summary>Shares the screen out. A small screen gives its rows to where the user is; a large one keeps still.</summary>
internal static class PaneLayout
{
    /// <summary>With fewer columns the sidebar is there only while it has the keyboard.</summary>
    public const int SidebarColumns = 100;

    /// <summary>With fewer rows there is only the pane that has the keyboard.</summary>
    public const int StackRows = 13;

    /// <summary>From this many rows on, the panes keep their sizes as the keyboard moves.</summary>
    public const int RoomyRows = 32;

    private const int Frame = 3;

    /// <summary>The request pane with its address, toggles and tabs, and nothing under them.</summary>
    private const int RequestHead = 5;

    /// <summary>The inspector with three lines.</summary>
    private const int LeastInspector = 6;

    public static int SidebarWidth(int columns, PaneSizes sizes) =>
        columns < 60 ? columns : Math.Clamp(Math.Clamp(columns / 4, 30, 38) + sizes.Sidebar, 16, columns - 30);

    /// <summary>The heights of the request pane and the timeline. The inspector has the rest.</summary>
    /// <param name="timeline">Null while there is no transfer.</param>
    public static (int Request, int Timeline) Heights(
        int rows, PaneSizes sizes, Attention attention, int requestWants, TimelineHeight? timeline)
    {
        var request = RequestHeight(rows, attention, requestWants, hasTransfer: timeline is not null);
        request = Math.Clamp(request + sizes.Request, RequestHead, rows - 2 * Frame);
        var rest = rows - request;
        var middle = timeline is { } height ? Share(rest, rows >= RoomyRows, attention, height) : Math.Max(7, rest / 3);
        return (request, Math.Clamp(middle + sizes.Timeline, Frame, rest - Frame));
    }

    private static int RequestHeight(int rows, Attention attention, int wants, bool hasTransfer) =>
        (IsRoomy: rows >= RoomyRows, attention) switch
        {
            (IsRoomy: true, Attention.Form) => Math.Clamp(wants, rows / 3, rows * 3 / 5),
            (IsRoomy: true, _) => Math.Clamp(wants, rows / 4 + 1, rows / 3),
            _ when !hasTransfer => rows - 9,
            (_, Attention.Form) => Math.Min(Math.Max(wants, 2 * RequestHead), rows - 9),
            _ => Math.Clamp(rows - 19, RequestHead, RequestHead + 3),
        };

    /// <summary>The timeline takes more than half only for its hops and findings, and never for its axis.</summary>
    private static int Share(int rest, bool isRoomy, Attention attention, TimelineHeight timeline)
    {
        var most = attention switch
        {
            Attention.Timeline => rest * 3 / 4,
            _ when isRoomy => rest / 2,
            Attention.Inspector => rest / 3,
            _ => Math.Max(rest / 2, Math.Min(timeline.Needed, rest - LeastInspector)),
        };
        return Math.Min(most, Math.Max(timeline.Wanted, isRoomy ? 7 : 0));
    }
}
