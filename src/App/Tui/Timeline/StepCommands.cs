namespace Workbench.App.Tui.Timeline;

/// <summary>The choices while step mode holds a request back.</summary>
internal static class StepCommands
{
    public const string Continue = "step.continue";
    public const string Edit = "step.edit";
    public const string Stop = "step.stop";

    public static void Register(Shell shell)
    {
        bool IsPaused() => shell.Transfer?.Pending is not null;
        shell.Commands.Add(
            new(Continue, "Step: send the next request", () => shell.Transfer!.Continue())
            {
                Keys = ["c", "Enter"],
                Brief = "Continue",
                Available = IsPaused,
            },
            new(Edit, "Step: edit the next request", () => shell.Dialogs.Open(new StepEditor(shell.Transfer!)))
            {
                Keys = ["e"],
                Brief = "Edit",
                Available = IsPaused,
            },
            new(Stop, "Step: stop here", () => shell.Transfer!.Stop()) { Keys = ["x"], Brief = "Stop", Available = IsPaused });
    }
}
