using Terminal.Gui.Input;

namespace Workbench.App.Tui.Widgets;

/// <summary>Text being edited, with its cursor and selection, and the editing keys that shells use.</summary>
internal sealed class TextBuffer
{
    private int? _anchor;

    public string Text { get; private set; } = "";
    public int Cursor { get; private set; }
    public int SelectionStart => Math.Min(Cursor, _anchor ?? Cursor);
    public int SelectionEnd => Math.Max(Cursor, _anchor ?? Cursor);
    public string Selection => Text[SelectionStart..SelectionEnd];
    public int LineStart => StartOfLine(Cursor);
    public int LineEnd => EndOfLine(Cursor);

    public int StartOfLine(int at) => Text.AsSpan(0, at).LastIndexOf('\n') + 1;

    public int EndOfLine(int at) => Text.IndexOf('\n', at) is >= 0 and var end ? end : Text.Length;

    public void Reset(string text, int cursor) => (Text, Cursor, _anchor) = (text, Math.Min(cursor, text.Length), null);

    public void MoveTo(int at, bool select = false) => (_anchor, Cursor) = (select ? _anchor ?? Cursor : null, at);

    public void SelectAll() => (_anchor, Cursor) = (0, Text.Length);

    public void Insert(string text) => Replace(SelectionStart, SelectionEnd, text);

    public void Replace(int start, int end, string text) =>
        Reset(string.Concat(Text.AsSpan(0, start), text, Text.AsSpan(end)), start + text.Length);

    public bool OnKey(Key key)
    {
        if (key.Typed is { } typed)
        {
            Insert(typed);
        }
        else if (Destination(key.NoShift.Name) is { } destination)
        {
            MoveTo(destination, key.IsShift);
        }
        else if (DeletesTo(key.Name) is { } edge)
        {
            MoveTo(SelectionStart == SelectionEnd ? edge : Cursor, select: true);
            Insert("");
        }
        else if (key.Name == "Alt+X")
        {
            SelectAll();
        }
        else
        {
            return false;
        }

        return true;
    }

    private int? Destination(string key) => key switch
    {
        "Left" => Before(),
        "Right" => After(),
        "Ctrl+Left" or "Alt+B" => WordBefore(),
        "Ctrl+Right" or "Alt+F" => WordAfter(),
        "Home" or "Ctrl+A" => LineStart,
        "End" or "Ctrl+E" => LineEnd,
        "Ctrl+Home" => 0,
        "Ctrl+End" => Text.Length,
        _ => null,
    };

    private int? DeletesTo(string key) => key switch
    {
        "Backspace" or "Shift+Backspace" or "Ctrl+Backspace" or "Ctrl+H" => Before(),
        "Delete" => After(),
        "Ctrl+W" or "Alt+Backspace" => WordBefore(),
        "Alt+D" or "Ctrl+Delete" => WordAfter(),
        "Ctrl+U" => LineStart,
        "Ctrl+K" => Cursor == LineEnd ? After() : LineEnd,
        _ => null,
    };

    private int After() => Cursor == Text.Length ? Cursor : Cursor + TextWidth.Next(Text.AsSpan(Cursor)).Length;

    /// <summary>Graphemes can only be read forwards, so this starts from an ASCII character, where one always begins.</summary>
    private int Before()
    {
        var at = Math.Max(0, Text.AsSpan(0, Cursor).LastIndexOfAnyInRange('\0', '\x7F'));
        while (at < Cursor && at + TextWidth.Next(Text.AsSpan(at)).Length is var next && next < Cursor)
        {
            at = next;
        }

        return at;
    }

    private int WordBefore()
    {
        var at = Cursor;
        foreach (var inWord in (bool[])[false, true])
        {
            while (at > 0 && IsWord(Text[at - 1]) == inWord)
            {
                at--;
            }
        }

        return at;
    }

    private int WordAfter()
    {
        var at = Cursor;
        foreach (var inWord in (bool[])[false, true])
        {
            while (at < Text.Length && IsWord(Text[at]) == inWord)
            {
                at++;
            }
        }

        return at;
    }

    private static bool IsWord(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or > '\x7F';
}
