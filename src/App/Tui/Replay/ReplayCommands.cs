using Workbench.App.Tui.Replay.Files;
using Workbench.App.Tui.Replay.Runs;
using Workbench.App.Tui.Replay.Variables;

namespace Workbench.App.Tui.Replay;

/// <summary>What the screen does with collections beyond editing them.</summary>
internal static class ReplayCommands
{
    public static void Register(Shell shell)
    {
        var runs = new RunPages(shell);
        shell.OpenRun = runs.Open;
        shell.Commands.Add([.. new RunCommands(shell, runs).All()]);
        shell.Commands.Add([.. new EnvironmentCommands(shell).All()]);
        shell.Commands.Add([.. new FileCommands(shell, runs).All()]);
    }
}
