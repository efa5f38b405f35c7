using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>Gives each char of a text its role. The roles start as <see cref="Role.Text"/>.</summary>
internal delegate void Painter(string text, Span<Role> roles);

/// <summary>
/// What the one-line field and the editor share. A box either holds its own text or is bound to a value elsewhere, which it
/// writes on every change and reads again whenever something else has changed it.
/// </summary>
internal abstract class TextBox : Widget
{
    public const string TextContext = "Text";

    // Beyond this, colouring the whole text on every key would be felt.
    private const int LongestPainted = 200_000;

    private string? _bound;

    public Func<string>? Get { get; init; }

    /// <summary>
    /// Takes each change. Throwing <see cref="FormatException"/> refuses it, and the message becomes the problem.
    /// </summary>
    public Action<string>? Set { get; init; }

    public Painter? Paint { get; set; }

    /// <summary>Shown while the box is empty.</summary>
    public Func<string?>? Placeholder { get; set; }

    /// <summary>Why the text in the box was not taken.</summary>
    public string? Problem { get; private set; }

    public override string Context => TextContext;

    public string Text
    {
        get => Buffer.Text;
        set => Change(() => Buffer.Reset(value, value.Length));
    }

    public TextBuffer Buffer
    {
        get
        {
            if (Get?.Invoke() is { } value && value != _bound)
            {
                (_bound, Problem) = (value, null);
                field.Reset(value, CursorIn(value));
            }

            return field;
        }
    } = new();

    public override IEnumerable<KeyHint> Hints =>
    [
        new("Ctrl+A Ctrl+E", "Start or end of the line"), new("Alt+B Alt+F", "Back or forward a word"),
        new("Ctrl+W Alt+D", "Delete the word before or after"), new("Ctrl+U Ctrl+K", "Delete to the start or end of the line"),
        new("Shift+arrows Alt+X", "Select, or select all"),
    ];

    /// <summary>Drops text that was refused, and shows the bound value again.</summary>
    public void Revert() => (_bound, Problem) = (null, null);

    public override bool OnKey(Key key)
    {
        var handled = false;
        Change(() => handled = Buffer.OnKey(key));
        return handled;
    }

    public override bool OnPaste(string text)
    {
        Change(() => Buffer.Insert(text));
        return true;
    }

    public static Role[] RolesOf(string text, Painter? paint)
    {
        if (text.Length > LongestPainted)
        {
            return [];
        }

        var roles = new Role[text.Length];
        paint?.Invoke(text, roles);
        return roles;
    }

    /// <summary>Where the cursor goes in a value that has just been read.</summary>
    protected abstract int CursorIn(string value);

    protected void Change(Action edit)
    {
        var buffer = Buffer;
        var before = buffer.Text;
        edit();
        if (buffer.Text == before)
        {
            return;
        }

        try
        {
            Set?.Invoke(buffer.Text);
            (_bound, Problem) = (Get?.Invoke(), null);
        }
        catch (FormatException refusal)
        {
            Problem = refusal.Message;
        }
    }

    /// <summary>Draws the chars from <paramref name="start"/> to <paramref name="end"/>, scrolled by some columns.</summary>
    protected void DrawLine(Canvas row, int start, int end, Role[] roles, int scroll)
    {
        var (text, buffer) = (Buffer.Text, Buffer);
        var first = start + TextWidth.Take(text.AsSpan(start..end), scroll);
        var x = TextWidth.Of(text.AsSpan(start..first)) - scroll;
        var (from, to) = row.Focused
            ? (Math.Clamp(buffer.SelectionStart, first, end), Math.Clamp(buffer.SelectionEnd, first, end))
            : (end, end);
        foreach (var (part, on) in ((Range, Role?)[])[(first..from, null), (from..to, Role.Selection), (to..end, null)])
        {
            x = row.WritePainted(x, 0, text.AsSpan(part), roles.Length == 0 ? [] : roles.AsSpan(part), on);
        }

        if (TextWidth.Take(text.AsSpan(start..end), scroll + row.Width) < end - start)
        {
            row.WriteRight(0, Glyphs.Current.Ellipsis, Role.Muted);
        }

        if (scroll > 0 && end > start)
        {
            row.Write(0, 0, Glyphs.Current.Ellipsis, Role.Muted);
        }

        row.OnMouse(pointer =>
        {
            if (pointer.Action is PointerAction.Click or PointerAction.Drag && ReferenceEquals(text, Buffer.Text))
            {
                var at = start + TextWidth.Take(text.AsSpan(start..end), scroll + pointer.X);
                buffer.MoveTo(at, select: pointer.Action == PointerAction.Drag);
            }
        });
    }

    /// <summary>
    /// Keeps the cursor in sight. It scrolls by half a box at a time, so most keys redraw one cell and not the line.
    /// </summary>
    protected static int ScrollFor(int column, int scroll, int width) =>
        column < width - 1 && (scroll == 0 || column <= scroll) ? 0
        : column <= scroll || column >= scroll + width - 1 ? Math.Max(0, column - width / 2)
        : scroll;
}
