using Workbench.App.Tui;
using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Replay;

/// <summary>A screen whose store holds a collection "Api" of requests to one server, with the first of them open.</summary>
internal static class SavedApi
{
    public static ScreenHarness Open(ScriptedServer server, params string[] names) => Open(
        [.. names.Select(name => new SavedRequest(name, Draft.Blank.Request with { Url = $"{server.Url}/{name}" }))]);

    public static ScreenHarness Open(params SavedRequest[] requests)
    {
        var screen = new ScreenHarness(
            120, 40, store => store.Collections.Import(new(new Folder("Api") { Items = [.. requests] })));
        return screen.Restart(new(screen.Home) { OpenPath = $"Api/{requests[0].Name}" });
    }

    /// <summary>Presses a key that starts a replay, and waits for it to end and be compared with its baseline.</summary>
    public static ScreenHarness Replay(this ScreenHarness screen, string key = "F8")
    {
        var before = screen.Shell.Library.Recent.Count;
        return screen.Press(key).WaitUntil(() => screen.Shell.Library.Recent.Count > before, "the replay to end")
            .WaitFor("r Again");
    }
}
