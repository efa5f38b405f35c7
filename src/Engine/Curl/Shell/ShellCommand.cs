using System.Text;

namespace Workbench.Engine.Curl.Shell;

/// <summary>One simple command of a script, split into words but with nothing expanded yet.</summary>
internal sealed class ShellCommand(int line)
{
    public int Line { get; } = line;
    public List<ShellAssignment> Assignments { get; } = [];
    public List<ShellWord> Words { get; } = [];

    /// <summary>The first of the comment lines right above the command.</summary>
    public string? Comment { get; init; }

    /// <summary>The command before this one in a pipeline.</summary>
    public ShellCommand? PipedFrom { get; init; }

    public ShellCommand? PipedTo { get; set; }

    /// <summary><c>&lt; file</c></summary>
    public ShellWord? InputFile { get; set; }

    /// <summary>A here-document or here-string.</summary>
    public ShellWord? InputText { get; set; }

    /// <summary>Redirections of output, as they were written.</summary>
    public List<string> Outputs { get; } = [];

    public bool IsEmpty => Words.Count == 0 && Assignments.Count == 0;
}

/// <param name="Values">One word, or the elements of an array.</param>
internal sealed record ShellAssignment(string Name, IReadOnlyList<ShellWord> Values);

/// <summary>A word with its quotes taken off: text, variables and substitutions in a row.</summary>
internal sealed class ShellWord
{
    private readonly List<WordPart> _parts = [];
    private StringBuilder? _text;

    /// <summary>Whether any of it was quoted. An empty word is an argument only then.</summary>
    public bool HasQuotes { get; set; }

    public IReadOnlyList<WordPart> Parts
    {
        get
        {
            Flush();
            return _parts;
        }
    }

    public bool IsEmpty => _text is null && _parts.Count == 0 && !HasQuotes;

    /// <summary>The word's text when it holds nothing to expand.</summary>
    public string? Literal => Parts switch
    {
        [] => "",
        [{ Kind: WordPartKind.Text } only] => only.Text,
        _ => null,
    };

    public void Append(char character) => (_text ??= new()).Append(character);

    public void Append(ReadOnlySpan<char> text) => (_text ??= new()).Append(text);

    public void Append(WordPart part)
    {
        Flush();
        _parts.Add(part);
    }

    private void Flush()
    {
        if (_text is not null)
        {
            _parts.Add(new(WordPartKind.Text, _text.ToString()));
            _text = null;
        }
    }
}

/// <param name="Text">The text, the variable's name, or the substitution as it was written.</param>
/// <param name="Splits">Whether blanks in the value separate arguments, as they do outside quotes.</param>
/// <param name="Fallback">The default in <c>${name:-default}</c>.</param>
internal sealed record WordPart(WordPartKind Kind, string Text, bool Splits = false, ShellWord? Fallback = null);

internal enum WordPartKind
{
    Text,
    Variable,

    /// <summary><c>${name[@]}</c></summary>
    Array,

    /// <summary>Anything that only a running shell could know.</summary>
    Substitution,
}
