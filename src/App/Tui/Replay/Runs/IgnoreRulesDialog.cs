using Terminal.Gui.Input;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Replay.Runs;

/// <summary>
/// Edits what a comparison leaves out. Closing it keeps every rule that is valid; the others are marked meanwhile.
/// </summary>
internal sealed class IgnoreRulesDialog : Dialog
{
    private const string Help = "A JSONPath such as $.items[*].id, a key or header name, header:NAME, :headers, :body or :hops.";

    private readonly RowEditor<string> _rows;
    private IReadOnlyList<string> _rules;

    public IgnoreRulesDialog(string name, ValueList<string> rules, Action<ValueList<string>> keep)
        : base($"Ignored in {name}")
    {
        _rules = rules;
        _rows = new(() => _rules, edited => _rules = edited, "", new Column<string>("rule", rule => rule, (_, text) => text))
        {
            Note = index => IsValid(_rules[index]) ? null : ("not a rule", Role.Error),
        };
        _rows.OnEnter(backwards: true);
        Cancelled = () => keep([.. _rules.Where(IsValid).Select(rule => rule.Trim()).Distinct()]);
    }

    public override Widget Active => _rows;

    public override bool OnKey(Key key) => base.OnKey(key.Name == "Enter" ? Key.Esc : key);

    protected override int HeightAt(int width) => MessageHeight(Help, width) + Math.Max(_rows.WantedHeight, 5);

    protected override void DrawInside(Canvas canvas) => _rows.Draw(canvas.Below(DrawMessage(canvas, Help, Role.Muted)));

    private static bool IsValid(string rule)
    {
        try
        {
            IgnoreRules.Validate([rule]);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
