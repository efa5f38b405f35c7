using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>One line of editable text, with completion.</summary>
internal sealed class TextField : TextBox
{
    private CompletionMenu? _menu;
    private int _scroll;

    /// <summary>Offers ways to finish the text before the cursor.</summary>
    public Func<string, Completions?>? Complete { get; set; }

    /// <summary>Sees a paste first, with its line ends, and returns whether it has dealt with it.</summary>
    public Func<string, bool>? Pasting { get; init; }

    /// <summary>Whether the field shows its extent even without the focus.</summary>
    public bool IsBoxed { get; init; } = true;

    public override Widget? Active => _menu;

    /// <summary>A painter for passwords.</summary>
    public static void Masked(string text, Span<Role> roles) => roles.Fill(Role.Secret);

    public override bool OnKey(Key key)
    {
        var before = Text;
        var handled = base.OnKey(key);
        _menu = null;
        if (Text != before && Complete?.Invoke(Text[..Buffer.Cursor]) is { Options.Count: > 0 } found)
        {
            _menu = new CompletionMenu(found.Options, option =>
            {
                _menu = null;
                if (option is not null && found.Start <= Buffer.Cursor)
                {
                    Change(() => Buffer.Replace(found.Start, Buffer.Cursor, option));
                }
            });
        }

        return handled;
    }

    /// <summary>A copied line usually brings its line end, and a wrapped one brings several.</summary>
    public override bool OnPaste(string text)
    {
        _menu = null;
        return Pasting?.Invoke(text) == true || base.OnPaste(text.Trim('\n').Replace('\n', ' '));
    }

    public override void Draw(Canvas canvas)
    {
        var text = Text;
        if (canvas.Focused || IsBoxed)
        {
            canvas.Fill(canvas.Focused ? Role.FieldFocused : Role.Field);
        }

        if (!canvas.Focused)
        {
            _menu = null;
        }

        var column = TextWidth.Of(text.AsSpan(0, Buffer.Cursor));
        _scroll = canvas.Focused ? ScrollFor(column, _scroll, canvas.Width) : 0;
        if (text == "")
        {
            canvas.WriteFit(0, 0, Placeholder?.Invoke() ?? "", Role.Placeholder);
        }

        DrawLine(canvas, 0, text.Length, RolesOf(text, Paint), _scroll);
        canvas.SetCursor(column - _scroll, 0);
        _menu?.Draw(canvas);
    }

    protected override int CursorIn(string value) => value.Length;
}

/// <summary>Texts that could replace what stands between <paramref name="Start"/> and the cursor.</summary>
internal sealed record Completions(int Start, IReadOnlyList<string> Options)
{
    /// <summary>The candidates that begin with what was typed. None once it is one of them.</summary>
    public static Completions? Of(string before, int start, IEnumerable<string> candidates)
    {
        var typed = before[start..];
        List<string> options = [.. candidates.Where(option => option.StartsWith(typed, StringComparison.OrdinalIgnoreCase))];
        return before == "" || options.Contains(typed, StringComparer.OrdinalIgnoreCase) ? null : new Completions(start, options);
    }
}
