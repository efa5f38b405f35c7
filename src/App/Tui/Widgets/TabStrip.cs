using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>A row of tabs. The choice is kept by name, so it survives tabs coming and going.</summary>
internal sealed class TabStrip(Func<IReadOnlyList<Tab>> tabs) : Widget
{
    private string? _chosen;

    /// <summary>The chosen tab, or the first while that one is absent.</summary>
    public string Selected
    {
        get => tabs() is var all && all.Any(tab => tab.Name == _chosen) ? _chosen! : all[0].Name;
        set => _chosen = value;
    }

    /// <summary>Called after a jump label has chosen a tab, to bring the keyboard there.</summary>
    public Action? Jumped { get; init; }

    public override IEnumerable<KeyHint> Hints =>
        [new($"{Glyphs.Current.Left}{Glyphs.Current.Right}", "Switch tab (also h and l)", "Tabs")];

    public void Move(int step)
    {
        var names = tabs().Select(tab => tab.Name).ToList();
        _chosen = names[(names.IndexOf(Selected) + step + names.Count) % names.Count];
    }

    public override bool OnKey(Key key)
    {
        var step = key.Name switch { "Left" or "h" => -1, "Right" or "l" => 1, _ => 0 };
        Move(step);
        return step != 0;
    }

    public override void Draw(Canvas canvas)
    {
        var (all, selected) = (tabs(), Selected);
        var widths = all.Select(tab => TextWidth.Of(tab.Name) + (tab.Badge is null ? 0 : TextWidth.Of(tab.Badge) + 1) + 2)
            .ToList();
        var last = all.Select(tab => tab.Name).ToList().IndexOf(selected);
        var first = 0;
        while (first < last && widths[first..(last + 1)].Sum() + (last + 1 < all.Count ? 1 : 0) > canvas.Width)
        {
            first++;
        }

        var x = 0;
        for (var index = first; index < all.Count; x += widths[index++])
        {
            DrawTab(canvas.Slice(x, 0, widths[index], 1), all[index], all[index].Name == selected);
        }

        if (first > 0 && first < last)
        {
            canvas.Write(0, 0, Glyphs.Current.Ellipsis, Role.Muted);
        }

        if (x > canvas.Width + 1)
        {
            canvas.WriteRight(0, Glyphs.Current.Ellipsis, Role.Muted);
        }
    }

    private void DrawTab(Canvas cell, Tab tab, bool isSelected)
    {
        if (isSelected && cell.Focused)
        {
            cell.Fill(Role.TabFocused);
        }

        var x = cell.Write(1, 0, tab.Name, !isSelected ? Role.Tab : cell.Focused ? Role.TabFocused : Role.TabActive);
        cell.Write(x + 1, 0, tab.Badge, isSelected && cell.Focused ? Role.TabFocused : tab.BadgeRole);
        cell.OnClick(() => _chosen = tab.Name);
        cell.OnJump(0, 0, char.ToLowerInvariant(tab.Name[0]), () =>
        {
            _chosen = tab.Name;
            Jumped?.Invoke();
        });
    }
}

/// <param name="Badge">A count or mark after the name.</param>
internal sealed record Tab(string Name, string? Badge = null, Role BadgeRole = Role.Accent);
