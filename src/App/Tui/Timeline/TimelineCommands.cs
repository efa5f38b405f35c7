using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Inspector;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>What can be done with the picked hop.</summary>
internal static class TimelineCommands
{
    public const string Laps = "timeline.repeats";

    private const string Context = TimelineView.TimelineContext;

    public static void Register(Shell shell, TimelineView view)
    {
        bool HasHops() => shell.Transfer?.Hops.Count > 1;
        bool HasRequest() => Picked(shell) is not null;
        shell.Commands.Add(
            new("timeline.inspect", "Inspect this hop", () => shell.Commands.Run("focus.inspector"))
            {
                Keys = ["Enter"],
                Context = Context,
                Brief = "Inspect",
                Available = () => shell.Transfer is { Selected: not null, Pending: null },
            },
            new("timeline.fork", "Fork this hop into a new request", () => Fork(shell))
            {
                Keys = ["f"],
                Context = Context,
                Brief = "Fork",
                Available = HasRequest,
            },
            new("timeline.copy-curl", "Copy this hop as curl", () => CopyAsCurl(shell))
            {
                Keys = ["y"],
                Context = Context,
                Brief = "Copy curl",
                Available = HasRequest,
            },
            new(Laps, "Show or hide the laps of a loop", () => view.ShowsRepeats = !view.ShowsRepeats)
            {
                Keys = ["Space"],
                Context = Context,
                Brief = "Laps",
                Available = () => shell.Transfer?.Hops is { } hops && Repeats.Group(hops).Count < hops.Count,
            },
            new("timeline.previous", "Previous hop", () => view.Move(-1)) { Keys = ["["], Available = HasHops },
            new("timeline.next", "Next hop", () => view.Move(1)) { Keys = ["]"], Available = HasHops });
    }

    private static Request? Picked(Shell shell) =>
        shell.Transfer is { Pending: { } step, Chosen: null } ? step.Request : shell.Transfer?.Selected?.Request;

    /// <summary>A draft is a template, and braces that came from a server must not become references.</summary>
    private static void Fork(Shell shell)
    {
        var request = RequestJson.MapText(Picked(shell)!, (_, text) => Template.Escape(text));
        shell.OpenNew(request);
        var caveat = Redaction.IsIncomplete(request) ? " History keeps no secrets, so fill in the masked ones." : "";
        shell.Notify($"The hop is now a new request.{caveat}", Role.Success);
    }

    private static void CopyAsCurl(Shell shell)
    {
        var (request, masking) = (Picked(shell)!, Masking.Of(shell, shell.Transfer!));
        var shown = masking.Request(request);
        shell.Copy(CurlScript.WriteExact(shown), "the hop as curl");
        if (shown != request)
        {
            var reveal = shell.Commands.KeyOf("secrets.reveal");
            shell.Notify($"Copied the hop as curl, with secrets masked. {reveal} reveals them.", Role.Success);
        }
    }
}
