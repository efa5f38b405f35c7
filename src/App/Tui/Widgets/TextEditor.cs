using System.Globalization;
using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>Several lines of editable text. Tab is left alone, so that it always moves the focus.</summary>
internal sealed class TextEditor : TextBox
{
    private readonly Scroller _scroller = new();
    private int _scroll;
    private int _page = 1;

    /// <summary>The line, counted from 0, whose number is marked as wrong.</summary>
    public Func<int?>? BadLine { get; init; }

    public override int WantedHeight => Text.AsSpan().Count('\n') + 1;

    public override bool OnKey(Key key)
    {
        switch (key.NoShift.Name)
        {
            case "Enter":
                var line = Text[Buffer.LineStart..Buffer.Cursor];
                Change(() => Buffer.Insert("\n" + line[..^line.TrimStart(' ', '\t').Length]));
                return true;
            case "Up":
                return MoveLines(-1, key.IsShift);
            case "Down":
                return MoveLines(1, key.IsShift);
            case "PageUp":
                return MoveLines(-_page, key.IsShift);
            case "PageDown":
                return MoveLines(_page, key.IsShift);
            default:
                return base.OnKey(key);
        }
    }

    public override void Draw(Canvas canvas)
    {
        var (text, buffer, total) = (Text, Buffer, WantedHeight);
        var (roles, bad) = (RolesOf(text, Paint), BadLine?.Invoke());
        var gutter = Math.Max(2, total.ToString(CultureInfo.InvariantCulture).Length) + 1;
        var row = text.AsSpan(0, buffer.Cursor).Count('\n');
        var column = TextWidth.Of(text.AsSpan(buffer.LineStart..buffer.Cursor));
        var top = _scroller.Follow(canvas, row, total);
        _page = Math.Max(1, canvas.Height);
        _scroll = canvas.Focused ? ScrollFor(column, _scroll, canvas.Width - gutter) : 0;
        for (var (line, start) = (0, 0); line < Math.Min(total, top + canvas.Height); line++)
        {
            var end = buffer.EndOfLine(start);
            if (line >= top)
            {
                var role = line == bad ? Role.Error : line == row && canvas.Focused ? Role.Accent : Role.Faint;
                var number = $"{line + 1}{(line == bad ? Glyphs.Current.Fail : " ")}";
                canvas.Slice(0, line - top, gutter, 1).WriteRight(0, number, role);
                DrawLine(canvas.Row(line - top).From(gutter), start, end, roles, _scroll);
            }

            start = end + 1;
        }

        if (text == "")
        {
            canvas.WriteFit(gutter, 0, Placeholder?.Invoke() ?? "", Role.Placeholder);
        }

        canvas.SetCursor(gutter + column - _scroll, row - top);
    }

    protected override int CursorIn(string value) => 0;

    /// <summary>Returns false at the first or last line, so that the key can move on to a neighbour.</summary>
    private bool MoveLines(int count, bool select)
    {
        var buffer = Buffer;
        var column = TextWidth.Of(Text.AsSpan(buffer.LineStart..buffer.Cursor));
        var start = buffer.LineStart;
        for (; count < 0 && start > 0; count++)
        {
            start = buffer.StartOfLine(start - 1);
        }

        for (; count > 0 && buffer.EndOfLine(start) < Text.Length; count--)
        {
            start = buffer.EndOfLine(start) + 1;
        }

        if (start == buffer.LineStart)
        {
            return false;
        }

        buffer.MoveTo(start + TextWidth.Take(Text.AsSpan(start..buffer.EndOfLine(start)), column), select);
        return true;
    }
}
