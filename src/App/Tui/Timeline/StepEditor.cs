using Terminal.Gui.Input;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Timeline;

/// <summary>
/// Edits the request that step mode holds back. The edit is for this transfer alone, and the draft is untouched.
/// </summary>
internal sealed class StepEditor : Dialog
{
    private const string Advice = "Ctrl+R sends it. Auth, cookies and default headers are added as usual.";

    private readonly LiveTransfer _transfer;
    private readonly Request _original;
    private readonly TextEditor _editor;
    private string? _problem;

    public StepEditor(LiveTransfer transfer)
        : base("Edit the next request")
    {
        (_transfer, _original) = (transfer, transfer.Pending!.Request);
        _editor = new() { Text = RequestText.Write(_original), Paint = RequestText.Paint };
        _editor.Buffer.MoveTo(_editor.Buffer.EndOfLine(0));
    }

    public override Widget Active => _editor;
    public override IEnumerable<KeyHint> Hints => [new("Ctrl+R", "Send the edited request", "Send")];
    protected override int WantedWidth => 100;

    public override bool OnKey(Key key)
    {
        if (key.Name is not ("Ctrl+R" or "Ctrl+S" or "F5"))
        {
            return base.OnKey(key);
        }

        try
        {
            _transfer.Continue(RequestText.Read(_editor.Text, _original));
            Close();
        }
        catch (FormatException problem)
        {
            _problem = problem.Message;
        }

        return true;
    }

    protected override int HeightAt(int width) =>
        Math.Clamp(_editor.WantedHeight + 1, 6, 24) + MessageHeight(_problem ?? Advice, width);

    protected override void DrawInside(Canvas canvas)
    {
        var y = DrawMessage(canvas, _problem ?? Advice, _problem is null ? Role.Muted : Role.Error);
        _editor.Draw(canvas.Below(y));
    }
}
