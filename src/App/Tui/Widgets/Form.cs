using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>Labelled controls, one to a row. Every control is live: there is no edit mode and nothing to confirm.</summary>
internal sealed class Form(IReadOnlyList<FormRow> rows) : Widget
{
    private readonly Scroller _scroller = new();
    private FormRow? _chosen;

    /// <summary>The row that has the keyboard.</summary>
    public FormRow? Current => _chosen is not null && _chosen.Shown() ? _chosen : Stops().FirstOrDefault();

    public override int WantedHeight => rows.Count(row => row.Shown());
    public override Widget? Active => Current?.Control;

    public override void OnEnter(bool backwards) => Choose(backwards ? Stops().LastOrDefault() : Stops().FirstOrDefault());

    public void ChooseFirstField() => Choose(Stops().FirstOrDefault(row => row.Control is TextBox));

    public void Choose(FormRow? row)
    {
        if (row != Current)
        {
            (Active as TextBox)?.Revert();
        }

        _chosen = row;
    }

    public override bool OnKey(Key key)
    {
        var step = key.Name switch
        {
            "Up" or "Shift+Tab" => -1,
            "Down" or "Tab" or "Enter" => 1,
            "PageUp" => -8,
            "PageDown" => 8,
            _ => 0,
        };
        var stops = Stops().ToList();
        var at = stops.IndexOf(Current!);
        var next = Math.Clamp(at + step, 0, Math.Max(0, stops.Count - 1));
        if (at < 0 || next == at)
        {
            return false;
        }

        Choose(stops[next]);
        return true;
    }

    public override void Draw(Canvas canvas)
    {
        var (shown, current) = (rows.Where(row => row.Shown()).ToList(), Current);
        var labels = shown.Where(row => row.Control is not null).Select(row => TextWidth.Of(row.Label));
        var labelWidth = Math.Min(labels.DefaultIfEmpty().Max() + 2, canvas.Width / 2);
        var top = _scroller.Follow(canvas, current == Stops().FirstOrDefault() ? 0 : shown.IndexOf(current!), shown.Count);
        foreach (var (y, row) in shown.Skip(top).Take(canvas.Height).Index())
        {
            DrawRow(canvas.Row(y, row == current), row, labelWidth);
        }
    }

    private void DrawRow(Canvas line, FormRow row, int labelWidth)
    {
        if (row.Control is null)
        {
            line.Heading(row.Label);
            return;
        }

        line.OnClick(() => Choose(row));
        line.Write(0, 0, TextWidth.Fit(row.Label, labelWidth - 1), line.Focused ? Role.Accent : Role.Muted);
        var problem = (row.Control as TextBox)?.Problem;
        var note = TextWidth.Fit(problem ?? row.Note?.Invoke() ?? "", (line.Width - labelWidth) * 2 / 3);
        var edge = note == "" ? line.Width : line.WriteRight(0, note, problem is null ? Role.Info : Role.Error) - 1;
        row.Control.Draw(line.Slice(labelWidth, 0, edge - labelWidth, 1));
    }

    private IEnumerable<FormRow> Stops() => rows.Where(row => row.Control is not null && row.Shown());
}

/// <summary>A row of a form. Without a control it is a heading.</summary>
internal sealed class FormRow(string label, Widget? control = null)
{
    public string Label => label;
    public Widget? Control => control;
    public Func<bool> Shown { get; set; } = () => true;

    /// <summary>A remark at the right edge, such as where an inherited value came from.</summary>
    public Func<string?>? Note { get; set; }

    /// <summary>A sentence about the row, for whoever frames the form to show while it has the keyboard.</summary>
    public string? Help { get; set; }
}
