using System.Collections.Concurrent;
using Workbench.App.Tui;

namespace Workbench.App.Tests.Tui;

/// <summary>Stands in for the terminal and its event loop. The test's thread is the screen's thread.</summary>
internal sealed class FakeTerminal : ITerminal
{
    private readonly ConcurrentQueue<Action> _posted = new();
    private readonly ConcurrentQueue<Action> _timers = new();

    /// <summary>The whole environment that the screen sees.</summary>
    public ConcurrentDictionary<string, string> Variables { get; } = new() { ["TERM"] = "xterm-256color" };

    /// <summary>Plays the part of an editor or a pager, given the program and the file. Returns its exit code.</summary>
    public Func<string, string, int> External { get; set; } = (_, _) => 127;

    public string Clipboard { get; private set; }
    public bool HasQuit { get; private set; }
    public int Suspensions { get; private set; }
    public bool HasTimers => !_timers.IsEmpty;
    public bool HasPosted => !_posted.IsEmpty;

    public void Post(Action action, TimeSpan delay = default) => (delay == default ? _posted : _timers).Enqueue(action);

    /// <summary>What was posted to run at once.</summary>
    public IEnumerable<Action> TakePosted() => Take(_posted);

    /// <summary>Every timer that has been set, as if its time had come.</summary>
    public IEnumerable<Action> TakeTimers() => [.. Take(_timers)];

    public void Copy(string text) => Clipboard = text;

    public int RunExternal(string program, string path) => External(program, path);

    public string GetVariable(string name) => Variables.GetValueOrDefault(name);

    public void Suspend() => Suspensions++;

    public void Repaint()
    {
    }

    public void Quit() => HasQuit = true;

    private static IEnumerable<Action> Take(ConcurrentQueue<Action> queue)
    {
        while (queue.TryDequeue(out var action))
        {
            yield return action;
        }
    }
}
