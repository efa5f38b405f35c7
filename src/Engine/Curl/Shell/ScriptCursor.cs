using System.Text.RegularExpressions;

namespace Workbench.Engine.Curl.Shell;

/// <summary>A place in a script whose lines end in LF. It only moves forward, and so counts lines in linear time.</summary>
internal sealed class ScriptCursor(string text)
{
    /// <summary>A word takes some hundred bytes however short it is.</summary>
    private const int MostWords = 2_000_000;

    private int _words;
    private int _counted;
    private int _line = 1;

    public int Position { get; private set; }
    public bool AtEnd => Position >= text.Length;
    public bool AtLineStart => Position == 0 || text[Position - 1] == '\n';
    public ReadOnlySpan<char> Rest => text.AsSpan(Position);

    /// <summary>The end of the text reads as a line end.</summary>
    public char Current => AtEnd ? '\n' : text[Position];

    public int Line
    {
        get
        {
            _line += text.AsSpan(_counted, Position - _counted).Count('\n');
            _counted = Position;
            return _line;
        }
    }

    /// <summary>No-break spaces count, because commands copied from web pages are indented with them.</summary>
    public static bool IsBlank(char character) => character is ' ' or '\t' or '\u00A0';

    public char Peek(int ahead = 1) => Position + ahead < text.Length ? text[Position + ahead] : '\n';

    public string Since(int start) => text[start..Position];

    public ReadOnlySpan<char> Take(int count)
    {
        var taken = Rest[..Math.Min(count, Rest.Length)];
        Position += taken.Length;
        return taken;
    }

    public char Take()
    {
        var taken = Current;
        Take(1);
        return taken;
    }

    public bool Take(string expected) => Rest.StartsWith(expected) && !Take(expected.Length).IsEmpty;

    /// <summary>Takes what the pattern matches here; it must start with <c>\G</c>.</summary>
    public Match? Take(Regex pattern)
    {
        var match = pattern.Match(text, Position);
        Position += match.Length;
        return match.Success ? match : null;
    }

    /// <exception cref="ShellException">There are too many.</exception>
    public void CountWord()
    {
        if (++_words > MostWords)
        {
            throw new ShellException(Line, "the script has more than 2,000,000 words, which is the limit. Import it in parts.");
        }
    }

    public bool Sees(Regex pattern) => pattern.IsMatch(text, Position);

    /// <summary>Takes the rest of the line with its line end, and returns it without.</summary>
    public ReadOnlySpan<char> TakeLine() => Take(Rest.IndexOf('\n') is >= 0 and var end ? end + 1 : Rest.Length).TrimEnd('\n');

    public void SkipBlanks()
    {
        while (IsBlank(Current))
        {
            Position++;
        }
    }
}
