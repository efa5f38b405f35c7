using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui;

/// <summary>What every pane shares: the draft, the transfer on show, the focus, and the ways to reach the user.</summary>
internal sealed class Shell : IDisposable
{
    private const int MostPastNotices = 50;

    private static readonly TimeSpan AnimationStep = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ProgressStep = TimeSpan.FromMilliseconds(30);

    private readonly Queue<Notice> _pastNotices = [];
    private int _framePending;
    private bool _ownsTransfer;

    public Shell(ITerminal terminal, Store store)
    {
        (Terminal, Store) = (terminal, store);
        (Queue, Library, Environments, Drafts) = (new(this), new(this), new(this), new(this));
        Sending = new(this);
    }

    public ITerminal Terminal { get; }
    public Store Store { get; }
    public StoreQueue Queue { get; }
    public Library Library { get; }
    public Environments Environments { get; }
    public Drafts Drafts { get; }
    public Sending Sending { get; }
    public CommandRegistry Commands { get; } = new();
    public DialogStack Dialogs { get; } = new();
    public Draft Draft => Drafts.Current;

    /// <summary>Opens a run or a send from history.</summary>
    public Action<RunSummary>? OpenRun { get; set; }

    /// <summary>What the timeline and the inspector show.</summary>
    public LiveTransfer? Transfer { get; private set; }

    /// <summary>A view that stands in for the request pane, such as a replay.</summary>
    public Widget? Page { get; private set; }

    /// <summary>The pane that has the keyboard when no dialog does.</summary>
    public Widget? FocusedPane { get; private set; }

    /// <summary>The message above the status bar, which the next key clears.</summary>
    public Notice? Notice { get; set; }

    /// <summary>The message that was on show when the current key was pressed, and that the key may be an answer to.</summary>
    public Notice? AnsweredNotice { get; set; }

    public IEnumerable<Notice> PastNotices => _pastNotices;
    public bool RevealSecrets { get; set; }

    /// <summary>The widgets that keys go to, outermost first.</summary>
    public IReadOnlyList<Widget> FocusChain => [.. (Dialogs.Top ?? FocusedPane)?.FocusChain() ?? []];

    /// <summary>Whether a letter would be typed, and so cannot be a shortcut.</summary>
    public bool IsTyping => Focused<TextBox>() is not null;

    public T? Focused<T>()
        where T : Widget => FocusChain.OfType<T>().LastOrDefault();

    public void Focus(Widget? pane) => FocusedPane = pane;

    public void Notify(string text, Role role = Role.Info)
    {
        _pastNotices.Enqueue(Notice = new(text, role));
        if (_pastNotices.Count > MostPastNotices)
        {
            _pastNotices.Dequeue();
        }
    }

    /// <summary>Adds to a warning that is still on show, so that one problem does not hide another.</summary>
    public void Warn(string text)
    {
        var earlier = Notice is { Role: Role.Warning or Role.Error } shown && shown.Text != text ? shown.Text + "\n" : "";
        Notify(text, Role.Warning);
        Notice = new(earlier + text, Role.Warning);
    }

    /// <summary>Runs something that the user set off. If the store fails it, that becomes a notice.</summary>
    public void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (StoreException failure)
        {
            Notify(failure.Message, Role.Error);
        }
    }

    /// <summary>From any thread: runs the action on the screen's thread, and then draws.</summary>
    public void Post(Action action) => Terminal.Post(action);

    public void After(TimeSpan delay, Action action) => Terminal.Post(action, delay);

    /// <summary>From any thread, however often: asks for a frame soon.</summary>
    public void Redraw() => RequestFrame(ProgressStep);

    /// <summary>For something that moves to call while it draws. An idle screen draws nothing.</summary>
    public void Animate() => RequestFrame(AnimationStep);

    public void Send() => Commands.Run("request.send");

    /// <param name="what">What the text is, for the notice.</param>
    public void Copy(string text, string what = "the text")
    {
        Terminal.Copy(text);
        Notify($"Copied {what} ({Units.Count(text.Length, "character")}).", Role.Success);
    }

    /// <summary>Opens a request as a new, unsaved draft.</summary>
    public void OpenNew(Request request) => Drafts.Show(new(Draft.Blank) { Request = request });

    /// <param name="owned">Whether to dispose of it when another takes its place.</param>
    public void ShowTransfer(LiveTransfer? transfer, bool owned = true)
    {
        if (transfer == Transfer)
        {
            return;
        }

        Transfer?.Changed -= Redraw;
        if (_ownsTransfer)
        {
            Transfer?.Dispose();
        }

        (Transfer, _ownsTransfer) = (transfer, owned);
        transfer?.Changed += Redraw;
    }

    /// <summary>Puts a view in the request pane's place, with the keyboard, until Esc. It draws its own frame.</summary>
    public void ShowPage(Widget page) => FocusedPane = Page = page;

    public void ClosePage() => (FocusedPane, Page) = (FocusedPane == Page ? null : FocusedPane, null);

    public void Dispose()
    {
        Queue.Drain();
        Sending.Dispose();
        ShowTransfer(null);
        Environments.Dispose();
    }

    private void RequestFrame(TimeSpan delay)
    {
        if (Interlocked.Exchange(ref _framePending, 1) == 0)
        {
            Terminal.Post(() => Volatile.Write(ref _framePending, 0), delay);
        }
    }
}

internal sealed record Notice(string Text, Role Role);
