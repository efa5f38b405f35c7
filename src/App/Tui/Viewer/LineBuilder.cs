using System.Text.Unicode;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Viewer;

/// <summary>A line under construction. It is reused from line to line, so indexing and searching allocate nothing.</summary>
internal sealed class LineBuilder
{
    private readonly List<Run> _runs = [];
    private char[] _text = new char[128];
    private int _length;

    public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);
    public LineShape Shape { get; set; }
    public int Hang { get; set; }

    /// <summary>How much of the text is indentation that the format added.</summary>
    public int Indentation { get; private set; }

    public void Clear()
    {
        _runs.Clear();
        (_length, Shape, Hang, Indentation) = (0, default, 0, 0);
    }

    public void Indent(int depth)
    {
        Indentation = depth * 2;
        Room(Indentation)[..Indentation].Fill(' ');
        Advance(Indentation, Role.Text);
        Hang = Indentation + (Shape.Continues ? 0 : 2);
    }

    public void Append(ReadOnlySpan<char> text, Role role)
    {
        text.CopyTo(Room(text.Length));
        Advance(text.Length, role);
    }

    /// <summary>Bytes that are not UTF-8 become U+FFFD.</summary>
    public void Append(ReadOnlySpan<byte> utf8, Role role)
    {
        Utf8.ToUtf16(utf8, Room(utf8.Length), out _, out var written);
        Advance(written, role);
    }

    public StyledLine ToLine() => new(Text.ToString(), [.. _runs]) { Shape = Shape, Hang = Hang, Indentation = Indentation };

    private Span<char> Room(int count)
    {
        if (_length + count > _text.Length)
        {
            Array.Resize(ref _text, (_length + count) * 2);
        }

        return _text.AsSpan(_length);
    }

    private void Advance(int count, Role role)
    {
        _length += count;
        if (_runs.Count > 0 && _runs[^1].Role == role)
        {
            _runs[^1] = new(_length, role);
        }
        else if (count > 0)
        {
            _runs.Add(new(_length, role));
        }
    }
}
