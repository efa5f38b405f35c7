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
    private const int LeastRequest = 7;

    public static int SidebarWidth(int columns, PaneSizes sizes) =>
        columns < 60 ? columns : Math.Clamp(Math.Clamp(columns / 4, 30, 38) + sizes.Sidebar, 16, columns - 30);

    /// <summary>The heights of the request pane and the timeline. The inspector has the rest.</summary>
    public static (int Request, int Timeline) Heights(
        int rows, PaneSizes sizes, Attention attention, bool hasTransfer, int requestWants, int timelineWants)
    {
        var isRoomy = rows >= RoomyRows;
        var request = (isRoomy, attention) switch
        {
            (true, Attention.Form) => Math.Clamp(requestWants, rows / 3, rows * 3 / 5),
            (true, _) => rows / 3,
            (false, _) => attention == Attention.Form || !hasTransfer ? rows - 9 : LeastRequest,
        };
        request = Math.Clamp(request + sizes.Request, LeastRequest - 1, rows - 2 * Frame);

        var rest = rows - request;
        var most = attention switch
        {
            Attention.Timeline => rest * 3 / 4,
            Attention.Inspector when !isRoomy => rest / 3,
            _ => Math.Max(rest / 2, isRoomy ? 0 : rest - 6),
        };
        var timeline = !hasTransfer ? Math.Max(7, rest / 3) : Math.Min(most, Math.Max(timelineWants, isRoomy ? 7 : 0));
        return (request, Math.Clamp(timeline + sizes.Timeline, Frame, rest - Frame));
    }
}
