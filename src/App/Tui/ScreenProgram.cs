using Workbench.App.Tui.Terminal;
using Workbench.App.Tui.Window;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.App.Tui;

/// <summary>What the screen opens on. With nothing but a home, it opens where it was left.</summary>
internal sealed record ScreenStart(WorkbenchHome Home)
{
    /// <summary>Each becomes an unsaved draft, and the first is shown.</summary>
    public IReadOnlyList<Request> Requests { get; init; } = [];

    /// <summary>A saved request to open, such as <c>Demo/Redirects</c>.</summary>
    public string? OpenPath { get; init; }

    public string? Environment { get; init; }
    public IReadOnlyList<string> Notices { get; init; } = [];
}

/// <summary>Runs the screen on the real terminal.</summary>
internal static class ScreenProgram
{
    private const int NoTerminalExitCode = 2;

    public static int Run(ScreenStart start)
    {
        if (!TerminalHost.IsAvailable)
        {
            Console.Error.WriteLine(TerminalHost.NoTerminalMessage);
            return NoTerminalExitCode;
        }

        using var host = new TerminalHost();
        using var window = new ScreenWindow(host, start);
        host.SaveDraft = window.Screen.Memory.SaveNow;
        return host.Run(window);
    }
}
