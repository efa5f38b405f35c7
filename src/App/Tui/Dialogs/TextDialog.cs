using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Dialogs;

/// <summary>Text to read, wrapped and scrolling.</summary>
internal sealed class TextDialog(string title, params IReadOnlyList<Paragraph> paragraphs) : Dialog(title)
{
    private readonly Scroller _scroller = new();
    private readonly int _termWidth = paragraphs.Select(part => Math.Min(TextWidth.Of(part.Term) + 2, 24)).DefaultIfEmpty().Max();
    private (int Width, List<Paragraph> Lines) _wrapped = (int.MinValue, []);

    public override IEnumerable<KeyHint> Hints => [new($"{Glyphs.Current.Up}{Glyphs.Current.Down}", "Scroll", "Scroll")];

    protected override int WantedWidth => 84;

    public override bool OnKey(Key key)
    {
        if (_scroller.StepOf(key) is { } step)
        {
            _scroller.Top = Math.Clamp(_scroller.Top + step, 0, _wrapped.Lines.Count);
            return true;
        }

        return base.OnKey(key.Name is "Enter" or "q" ? Key.Esc : key);
    }

    protected override int HeightAt(int width) => Lines(width).Count;

    protected override void DrawInside(Canvas canvas)
    {
        var lines = Lines(canvas.Width);
        foreach (var (y, line) in lines.Skip(_scroller.Show(canvas, lines.Count)).Take(canvas.Height).Index())
        {
            canvas.Write(0, y, line.Term, Role.Key);
            canvas.Write(line.Term is null ? 0 : _termWidth, y, line.Text, line.Role);
        }
    }

    private List<Paragraph> Lines(int width)
    {
        if (_wrapped.Width != width)
        {
            _wrapped = (width, [.. paragraphs.SelectMany(part => Wrap(part, width))]);
        }

        return _wrapped.Lines;
    }

    private IEnumerable<Paragraph> Wrap(Paragraph part, int width)
    {
        if (part.Term is null)
        {
            return TextWidth.Wrap(part.Text, width).Select(line => part with { Text = line });
        }

        var terms = TextWidth.Wrap(part.Term, _termWidth - 2).ToList();
        var texts = TextWidth.Wrap(part.Text, width - _termWidth).ToList();
        return Enumerable.Range(0, Math.Max(terms.Count, texts.Count))
            .Select(at => new Paragraph(texts.ElementAtOrDefault(at) ?? "", part.Role, terms.ElementAtOrDefault(at) ?? ""));
    }
}

/// <param name="Term">A key or name to set in a column before the text.</param>
internal sealed record Paragraph(string Text, Role Role = Role.Text, string? Term = null);
