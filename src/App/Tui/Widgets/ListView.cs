using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>A scrolling list with one selected row, Vim keys and the mouse. It draws only the rows in sight.</summary>
internal sealed class ListView<T>(Func<IReadOnlyList<T>> items, Action<Canvas, T> drawRow) : Widget
{
    private readonly Scroller _scroller = new();
    private int _index;

    /// <summary>Enter or a double click.</summary>
    public Action<T>? Chosen { get; init; }

    /// <summary>The user moved the selection.</summary>
    public Action<T>? Moved { get; init; }

    /// <summary>Whether one click chooses a row, as in a menu.</summary>
    public bool ChoosesOnClick { get; init; }

    /// <summary>Whether the selection shows only while the list has the keyboard.</summary>
    public bool HidesSelection { get; init; }

    /// <summary>Rows such as headings that the selection passes over.</summary>
    public Func<T, bool>? Skips { get; init; }

    public int Index
    {
        get => Math.Clamp(_index, 0, Math.Max(0, items().Count - 1));
        set => _index = value;
    }

    public T? Selected => items() is { Count: > 0 } all ? all[Index] : default;

    public override IEnumerable<KeyHint> Hints =>
    [
        new("Up Down j k", "Move"),
        new("Home End g G", "First or last row"),
        new("PageUp PageDown Ctrl+U Ctrl+D", "Move by a page"),
    ];

    public override bool OnKey(Key key)
    {
        if (key.Name == "Enter" && Chosen is not null && items().Count > 0)
        {
            Chosen(Selected!);
            return true;
        }

        if (_scroller.StepOf(key) is not { } step)
        {
            return false;
        }

        MoveTo((int)Math.Clamp((long)Index + step, 0, Math.Max(0, items().Count - 1)), Math.Sign(step));
        return true;
    }

    public override void Draw(Canvas canvas)
    {
        var all = items();
        var top = _scroller.Follow(canvas, Index, all.Count);
        for (var y = 0; y < canvas.Height && top + y < all.Count; y++)
        {
            var (row, index) = (canvas.Row(y), top + y);
            if (index == Index && (canvas.Focused || !HidesSelection) && Skips?.Invoke(all[index]) != true)
            {
                row.Fill(canvas.Focused ? Role.Selection : Role.SelectionInactive);
            }

            row.OnMouse(pointer => OnPointer(pointer, index));
            drawRow(row, all[index]);
        }
    }

    private void OnPointer(Pointer pointer, int index)
    {
        if (index >= items().Count || Skips?.Invoke(items()[index]) == true)
        {
            return;
        }

        if (pointer.Action == PointerAction.Click)
        {
            MoveTo(index, 1);
        }

        if (pointer.Action == (ChoosesOnClick ? PointerAction.Click : PointerAction.DoubleClick))
        {
            Chosen?.Invoke(items()[index]);
        }
    }

    private void MoveTo(int index, int direction)
    {
        var all = items();
        foreach (var step in (int[])[direction, -direction])
        {
            for (var at = index; at >= 0 && at < all.Count; at += step)
            {
                if (Skips?.Invoke(all[at]) != true)
                {
                    _index = at;
                    Moved?.Invoke(all[at]);
                    return;
                }
            }
        }
    }
}
