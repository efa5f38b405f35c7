using Workbench.App.Tui.Widgets;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>A page on which one run is selected, for <see cref="RunCommands"/> to act on.</summary>
internal abstract class RunsPage : Widget
{
    public const string RunsContext = "Runs";

    public override string Context => RunsContext;

    /// <summary>Null while the run is going on.</summary>
    public abstract RunSummary? Run { get; }

    /// <summary>Reads again what history says, after it was changed.</summary>
    public abstract void Reload();

    /// <summary>Goes back to the request. Showing its draft again also brings its own hops back to the timeline.</summary>
    protected static void Leave(Shell shell)
    {
        shell.Drafts.Show(shell.Draft);
        shell.Commands.Run("focus.request");
    }
}
