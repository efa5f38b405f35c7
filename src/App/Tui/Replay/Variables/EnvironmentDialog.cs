using Workbench.App.Tui.Composer;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Replay.Variables;

/// <summary>
/// An environment's variables. Each change is saved as it is made, so quitting or a dropped connection loses none.
/// </summary>
internal sealed class EnvironmentDialog : Dialog
{
    private const string Help =
        "Use one as {{name}}. A secret is masked here, and left out of history and exports. Changes are saved as you type.";

    private readonly Shell _shell;
    private readonly RowEditor<Variable> _rows;

    // The store's queue alone uses this once the dialog is open.
    private StoredEnvironment _stored;
    private VariableSet _edited;

    public EnvironmentDialog(Shell shell, StoredEnvironment environment)
        : base($"Environment {environment.Name}")
    {
        (_shell, _stored, _edited) = (shell, environment, environment.Set);
        _rows = VariableTable.Build(new Templates(shell), () => _edited.Variables, Change);
        _rows.OnEnter(backwards: true);
        Detail = shell.Library.Outline.Find(environment.CollectionId ?? 0) is { } owner ? $"of {owner.Name}" : "shared";
        Cancelled = () => shell.Library.ReloadNow();
    }

    public override Widget Active => _rows;

    protected override int WantedWidth => 96;
    protected override string Detail { get; }

    protected override int HeightAt(int width) => MessageHeight(Help, width) + Math.Max(_rows.WantedHeight, 8);

    protected override void DrawInside(Canvas canvas) => _rows.Draw(canvas.Below(DrawMessage(canvas, Help, Role.Muted)));

    private void Change(IReadOnlyList<Variable> variables)
    {
        _edited = _edited with { Variables = [.. variables] };
        _shell.Queue.Later(() => Save(overwrite: false), _ => { }, Refused);
    }

    /// <summary>Writes the newest edit, so the saves that queue up behind a burst of keys find nothing left to do.</summary>
    private StoredEnvironment Save(bool overwrite)
    {
        var set = _edited with { Variables = [.. _edited.Variables.Where(variable => variable is not { Name: "", Value: "" })] };
        return _stored = set == _stored.Set
            ? _stored
            : _shell.Store.Environments.Save(_stored.Id, set, overwrite ? null : _stored.Revision);
    }

    private void Refused(StoreException failure)
    {
        if (failure.Fault != StoreFault.Conflict)
        {
            _shell.Notify(failure.Message, Role.Error);
        }
        else if (_shell.Dialogs.Top is not ConfirmDialog)
        {
            _shell.Dialogs.Confirm(
                "Changed elsewhere",
                "Another screen or command has saved this environment since you opened it.",
                new Answer("Take theirs", Cancel),
                new Answer("Overwrite", () => _shell.Library.Change(_ => Save(overwrite: true), _ => { })));
        }
    }
}
