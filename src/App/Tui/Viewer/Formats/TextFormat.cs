using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Viewer.Formats;

/// <summary>Lines as they came.</summary>
internal class TextFormat : LineFormat
{
    public override int ReadLine(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line)
    {
        var limit = Limit(input);
        var end = input[..Math.Min(input.Length, limit + 2)].IndexOf((byte)'\n');
        var text = end < 0 ? input[..limit] : input[..end];
        line.Shape = new(Continues: state.Within == Within.Line);
        Colour(end >= 0 && text is [.., (byte)'\r'] ? text[..^1] : text, line);
        state.Within = end < 0 ? Within.Line : Within.Nothing;
        return end < 0 ? limit : end + 1;
    }

    protected virtual void Colour(ReadOnlySpan<byte> text, LineBuilder line) => line.Append(text, Role.Text);
}

/// <summary>Server-sent events (HTML, 9.2): <c>field: value</c> lines and comments.</summary>
internal sealed class EventStreamFormat : TextFormat
{
    protected override void Colour(ReadOnlySpan<byte> text, LineBuilder line)
    {
        var colon = line.Shape.Continues ? -1 : text.IndexOf((byte)':');
        line.Append(text[..(colon + 1)], colon == 0 ? Role.SyntaxComment : Role.SyntaxKey);
        var valueRole = colon == 0 ? Role.SyntaxComment : text.StartsWith("event:"u8) ? Role.SyntaxKeyword : Role.Text;
        line.Append(text[(colon + 1)..], valueRole);
        line.Hang = colon > 0 ? colon + 2 : 0;
    }
}
