using System.Diagnostics;
using System.Drawing;
using Terminal.Gui.Input;
using Workbench.App.Tui;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.App.Tui.Window;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.App.Tests.Tui;

/// <summary>
/// The whole screen on a store of its own, driven by keys and read as text. Store work is done when a step returns.
/// </summary>
internal sealed class ScreenHarness : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly TempFolder _folder;
    private MainScreen _screen;
    private Size _size;

    /// <param name="prepare">Fills the store or its folder before the screen starts.</param>
    /// <param name="home">The home of another screen, to share.</param>
    public ScreenHarness(int width = 80, int height = 24, Action<Store> prepare = null, WorkbenchHome home = null)
    {
        _folder = home is null ? new TempFolder() : null;
        (Home, _size) = (home ?? WorkbenchHome.At(_folder.Path), new Size(width, height));
        prepare?.Invoke(new Store(Home));
        Start(new ScreenStart(Home));
    }

    public WorkbenchHome Home { get; }
    public FakeTerminal Terminal { get; } = new();
    public Shell Shell => _screen.Shell;
    public Store Store => Shell.Store;
    public Request Request => Shell.Draft.Request;
    public Surface Frame { get; private set; }
    public string Text => Frame.ToString();
    public string TitleLine => Frame.Line(0);

    public ScreenHarness Type(string text) => Each(text.Select(letter => new Key(letter)));

    /// <param name="keys">As the keymap spells them: <c>Ctrl+R</c>, <c>Down</c>, <c>G</c>.</param>
    public ScreenHarness Press(params string[] keys) =>
        Each(keys.Select(name => KeyNames.Parse(name) ?? throw new ArgumentException($"{name} is not a key.")));

    public ScreenHarness Paste(string text) => Step(() => _screen.Input.OnPaste(text));

    /// <summary>Runs a command by its id, which must be available.</summary>
    public ScreenHarness Run(string id)
    {
        Assert.True(Shell.Commands[id].Available(), $"{id} is not available.\n{Text}");
        return Step(() => Shell.Guard(Shell.Commands[id].Run));
    }

    /// <summary>Takes the best match of a search in the palette.</summary>
    public ScreenHarness Palette(string query) => Press("Ctrl+P").Paste(query).Press("Enter");

    /// <summary>Types a URL, sends it, and waits for the transfer to end.</summary>
    public ScreenHarness Send(string url) => Paste(url).Press("Enter").WaitForTransfer();

    public ScreenHarness Point(PointerAction action, Point place) =>
        Step(() => _screen.Input.OnPointer(new(action, place.X, place.Y)));

    public ScreenHarness Click(string text) => Point(PointerAction.Click, Find(text));

    public ScreenHarness Resize(int width, int height) => Step(() => _size = new Size(width, height));

    /// <summary>Lets time pass: every timer that is set goes off.</summary>
    public ScreenHarness Tick() => Step(() => Perform(Terminal.TakeTimers()));

    public ScreenHarness WaitFor(string text) => WaitUntil(() => Text.Contains(text, StringComparison.Ordinal), $"\"{text}\"");

    public ScreenHarness WaitForTransfer() => WaitUntil(() => Shell.Transfer is { IsRunning: false }, "the transfer to end");

    public ScreenHarness WaitUntil(Func<bool> condition, string what = "the condition")
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Tick())
        {
            Assert.True(clock.Elapsed < Patience, $"Gave up waiting for {what}.\n{Text}");
            Thread.Sleep(10);
        }

        return Step(() => { });
    }

    public ScreenHarness Shows(params string[] texts) => Expect(texts, shown: true);

    public ScreenHarness Lacks(params string[] texts) => Expect(texts, shown: false);

    /// <summary>The cell where a text first starts.</summary>
    public Point Find(string text)
    {
        Shows(text);
        var y = Enumerable.Range(0, Frame.Height).First(row => Frame.Line(row).Contains(text, StringComparison.Ordinal));
        return new(TextWidth.Of(Frame.Line(y).AsSpan(0, Frame.Line(y).IndexOf(text, StringComparison.Ordinal))), y);
    }

    public string LineWith(string text) => Frame.Line(Find(text).Y);

    public Role RoleOf(string text) => Frame[Find(text).X, Find(text).Y].Role;

    /// <summary>Ends the screen as a quit or a signal does, and starts another on the same home.</summary>
    /// <param name="saving">False ends it as a kill does, with no chance to save.</param>
    public ScreenHarness Restart(ScreenStart start = null, bool saving = true)
    {
        if (saving)
        {
            _screen.Memory.SaveNow();
        }

        _screen.Dispose();
        _ = Terminal.TakeTimers().Concat(Terminal.TakePosted()).Count();
        return Start(start ?? new ScreenStart(Home));
    }

    public void Dispose()
    {
        _screen.Dispose();
        _folder?.Dispose();
    }

    private ScreenHarness Start(ScreenStart start) => Step(() => _screen = new MainScreen(Terminal, start));

    private ScreenHarness Expect(string[] texts, bool shown)
    {
        var screen = Text;
        foreach (var text in texts)
        {
            Assert.True(
                screen.Contains(text, StringComparison.Ordinal) == shown,
                $"\"{text}\" is {(shown ? "not " : "")}shown.\n{screen}");
        }

        return this;
    }

    private ScreenHarness Each(IEnumerable<Key> keys) => keys.Aggregate(this, (_, key) => Step(() => _screen.Input.OnKey(key)));

    private void Perform(IEnumerable<Action> actions)
    {
        foreach (var action in actions)
        {
            Shell.Guard(action);
        }
    }

    private ScreenHarness Step(Action action)
    {
        action();
        for (Perform(Terminal.TakePosted()); Shell.Queue.IsBusy; Perform(Terminal.TakePosted()))
        {
            Thread.Sleep(1);
        }

        Frame = _screen.Render(_size.Width, _size.Height);
        return this;
    }
}
