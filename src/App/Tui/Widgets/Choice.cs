using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>
/// One of a few named values. The arrows and Space go round them, and a letter goes to the next that starts with it.
/// </summary>
internal sealed class Choice(Func<IReadOnlyList<string>> options, Func<string> get, Action<string> set) : Widget
{
    public override IEnumerable<KeyHint> Hints =>
        [new($"{Glyphs.Current.Left}{Glyphs.Current.Right}", "Choose (also Space, or a first letter)", "Choose")];

    public override bool OnKey(Key key)
    {
        var all = options();
        var at = all.ToList().IndexOf(get());
        var following = Enumerable.Range(at + 1, all.Count).Select(index => all[index % all.Count]);
        var next = key.Name switch
        {
            "Right" or "Space" => following.First(),
            "Left" => all[(Math.Max(at, 0) + all.Count - 1) % all.Count],
            _ when key.Typed is { } typed =>
                following.FirstOrDefault(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase)),
            _ => null,
        };
        if (next is not null)
        {
            set(next);
        }

        return next is not null;
    }

    public override void Draw(Canvas canvas)
    {
        var (all, current) = (options(), get());
        if (all.Contains(current) && all.Sum(option => TextWidth.Of(option) + 2) <= canvas.Width)
        {
            DrawAll(canvas, all, current);
            return;
        }

        var box = canvas.Slice(0, 0, TextWidth.Of(current) + 2, 1);
        if (canvas.Focused)
        {
            box.Fill(Role.Selection);
        }

        box.Write(box.Write(0, 0, TextWidth.Fit(current, box.Width - 2)) + 1, 0, Glyphs.Current.Expanded, Role.Muted);
        box.OnClick(() => OnKey(Key.Space));
    }

    private void DrawAll(Canvas canvas, IReadOnlyList<string> all, string current)
    {
        var x = 0;
        foreach (var option in all)
        {
            var cell = canvas.Slice(x, 0, TextWidth.Of(option), 1);
            if (option == current && canvas.Focused)
            {
                cell.Fill(Role.Selection);
            }

            cell.Write(0, 0, option, option == current ? Role.TabActive : Role.Faint);
            cell.OnClick(() => set(option));
            x += cell.Width + 2;
        }
    }
}
