using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>Follows one Location by hand, by the same rules as with redirects on. The new hop joins the timeline.</summary>
internal static class FollowCommand
{
    public const string Id = "timeline.follow";

    public static void Register(Shell shell) => shell.Commands.Add(new Command(Id, "Follow the Location", () => Follow(shell))
    {
        Keys = ["L", "Alt+L"],
        Available = () => shell.Transfer is { } transfer && Location(transfer) is not null,
    });

    /// <summary>Where a transfer that ended on a redirect points.</summary>
    public static string? Location(LiveTransfer transfer) =>
        transfer is { IsRunning: false, Error: null, Hops: [.., { Request: not null } last] } ? last.Location : null;

    private static void Follow(Shell shell)
    {
        try
        {
            var step = RedirectPolicy.Follow(shell.Transfer!.Hops[^1])!;
            if (Redaction.IsIncomplete(step.Request))
            {
                shell.Notify("History keeps no secrets, so this redirect cannot be followed. Send the request again.",
                    Role.Warning);
                return;
            }

            var next = shell.Transfer.Resume(step);
            shell.Sending.Continue(next, RequestJson.MapText(step.Request, (_, text) => Template.Escape(text)));
        }
        catch (TransferException refusal)
        {
            shell.Notify($"That redirect may not be followed: {refusal.Message}", Role.Error);
        }
    }
}
