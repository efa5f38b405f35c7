using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.App.Tui;

/// <summary>What every pane shares: the draft, the transfer on show, the focus, and the ways to reach the user.</summary>
internal sealed class Shell(ITerminal terminal) : IDisposable
{
    private static readonly TimeSpan AnimationStep = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ProgressStep = TimeSpan.FromMilliseconds(30);

    private int _framePending;
    private bool _ownsTransfer;

    public ITerminal Terminal => terminal;
    public CommandRegistry Commands { get; } = new();
    public DialogStack Dialogs { get; } = new();
    public Draft Draft { get; private set; } = new(Draft.Blank);

    /// <summary>What the timeline and the inspector show.</summary>
    public LiveTransfer? Transfer { get; private set; }

    /// <summary>A view that stands in for the request pane, such as a replay.</summary>
    public Widget? Page { get; private set; }

    /// <summary>The pane that has the keyboard when no dialog does.</summary>
    public Widget? FocusedPane { get; private set; }

    /// <summary>The message in the status bar, which the next key clears.</summary>
    public Notice? Notice { get; set; }

    public bool RevealSecrets { get; set; }

    /// <summary>The widgets that keys go to, outermost first.</summary>
    public IReadOnlyList<Widget> FocusChain => [.. (Dialogs.Top ?? FocusedPane)?.FocusChain() ?? []];

    /// <summary>Whether a letter would be typed, and so cannot be a shortcut.</summary>
    public bool IsTyping => Focused<TextBox>() is not null;

    public T? Focused<T>()
        where T : Widget => FocusChain.OfType<T>().LastOrDefault();

    public void Focus(Widget? pane) => FocusedPane = pane;

    public void Notify(string text, Role role = Role.Info) => Notice = new(text, role);

    /// <summary>From any thread: runs the action on the screen's thread, and then draws.</summary>
    public void Post(Action action) => terminal.Post(action);

    public void After(TimeSpan delay, Action action) => terminal.Post(action, delay);

    /// <summary>From any thread, however often: asks for a frame soon.</summary>
    public void Redraw() => RequestFrame(ProgressStep);

    /// <summary>For something that moves to call while it draws. An idle screen draws nothing.</summary>
    public void Animate() => RequestFrame(AnimationStep);

    public void Send() => Commands.Run("request.send");

    /// <param name="what">What the text is, for the notice.</param>
    public void Copy(string text, string what = "the text")
    {
        terminal.Copy(text);
        Notify($"Copied {what} ({Units.Count(text.Length, "character")}).", Role.Success);
    }

    /// <summary>Opens a request as a new, unsaved draft.</summary>
    public void OpenNew(Request request) => Draft = new(Draft.Blank) { Request = request };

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

    public void Dispose() => ShowTransfer(null);

    private void RequestFrame(TimeSpan delay)
    {
        if (Interlocked.Exchange(ref _framePending, 1) == 0)
        {
            terminal.Post(() => Volatile.Write(ref _framePending, 0), delay);
        }
    }
}

internal sealed record Notice(string Text, Role Role);
