using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>Widgets one above another. When they do not all fit, the one with the keyboard gets the room.</summary>
internal sealed class Sections(params IReadOnlyList<Section> sections) : Widget
{
    private Section? _chosen;

    /// <summary>Gives the sections commands of their own.</summary>
    public string? CommandContext { get; init; }

    public override string? Context => CommandContext;
    public override Widget? Active => Current?.Content;
    public override int WantedHeight => Visible.Sum(section => section.WantedHeight);

    private List<Section> Visible => [.. sections.Where(section => section.Shown())];
    private Section? Current => _chosen?.Shown() == true ? _chosen : Visible.FirstOrDefault();

    public override void OnEnter(bool backwards)
    {
        _chosen = backwards ? Visible.LastOrDefault() : null;
        Active?.OnEnter(backwards);
    }

    public override bool OnKey(Key key)
    {
        var step = key.Name switch { "Up" or "Shift+Tab" => -1, "Down" or "Tab" or "Enter" => 1, _ => 0 };
        if (step == 0 || Visible.ElementAtOrDefault(Visible.IndexOf(Current!) + step) is not { } next)
        {
            return false;
        }

        _chosen = next;
        next.Content.OnEnter(backwards: step < 0);
        return true;
    }

    public override void Draw(Canvas canvas)
    {
        var (visible, current) = (Visible, Current);
        if (current is null)
        {
            return;
        }

        var heights = new int[visible.Count];
        var (focus, left) = (visible.IndexOf(current), canvas.Height);
        var others = Enumerable.Range(0, visible.Count).Where(index => index != focus);

        // First a glimpse of each, and then all that each wants.
        foreach (var most in (int[])[2, int.MaxValue])
        {
            foreach (var index in others.Prepend(focus))
            {
                var more = Math.Min(left, Math.Min(most, visible[index].WantedHeight) - heights[index]);
                (heights[index], left) = (heights[index] + more, left - more);
            }
        }

        heights[^1] += left;
        for (var (index, y) = (0, 0); index < visible.Count; y += heights[index++])
        {
            Draw(canvas.Slice(0, y, canvas.Width, heights[index], index == focus), visible[index]);
        }
    }

    private void Draw(Canvas canvas, Section section)
    {
        canvas.OnClick(() => _chosen = section);
        if (section.Heading is { } heading)
        {
            canvas.Row(0).Heading(heading, canvas.Focused ? Role.Accent : Role.Heading);
        }

        section.Content.Draw(canvas.Below(section.Heading is null ? 0 : 1));
    }
}

internal sealed class Section(Widget content, string? heading = null)
{
    public Widget Content => content;
    public string? Heading => heading;
    public Func<bool> Shown { get; init; } = () => true;
    public int WantedHeight => content.WantedHeight + (heading is null ? 0 : 1);
}
