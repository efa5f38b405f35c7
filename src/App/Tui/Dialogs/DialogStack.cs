using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>The open dialogs, of which the newest has the keyboard, and short ways to open the usual kinds.</summary>
internal sealed class DialogStack
{
    private readonly List<Dialog> _dialogs = [];

    public Dialog? Top
    {
        get
        {
            _dialogs.RemoveAll(dialog => dialog.IsClosed);
            return _dialogs.LastOrDefault();
        }
    }

    public T Open<T>(T dialog)
        where T : Dialog
    {
        _dialogs.Add(dialog);
        return dialog;
    }

    /// <summary>Asks for a line. The initial text is selected, so typing replaces it.</summary>
    public PromptDialog Prompt(string title, string? message, Action<string> answer, string initial = "")
    {
        var field = new TextField { Text = initial };
        field.Buffer.SelectAll();
        return Open(new PromptDialog(title, answer) { Message = message, Field = field });
    }

    public ConfirmDialog Confirm(string title, string message, params IReadOnlyList<Answer> answers) =>
        Open(new ConfirmDialog(title, message, answers));

    public PickDialog Pick(string title, IEnumerable<Pick> picks, int selected = 0) =>
        Open(new PickDialog(title, [.. picks], selected));

    public TextDialog Show(string title, params IEnumerable<string> paragraphs) =>
        Open(new TextDialog(title, [.. paragraphs.Select(text => new Paragraph(text))]));
}
