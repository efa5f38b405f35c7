namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// Splits characters into arguments as Microsoft's C runtime does, where backslashes count only before a quote.
/// </summary>
internal sealed class WindowsArguments(List<ShellWord> words, ScriptCursor at)
{
    private ShellWord _word = new();
    private int _backslashes;
    private bool _justClosed;

    public bool InQuotes { get; private set; }

    public void Add(char character)
    {
        var reopens = _justClosed;
        _justClosed = false;
        if (character == '\\')
        {
            _backslashes++;
        }
        else if (character == '"')
        {
            AddQuote(reopens);
        }
        else if (!InQuotes && (ScriptCursor.IsBlank(character) || character == '\n'))
        {
            End();
        }
        else
        {
            AddBackslashes(_backslashes);
            _word.Append(character);
        }
    }

    public void Add(WordPart part)
    {
        _justClosed = false;
        AddBackslashes(_backslashes);
        _word.Append(part with { Splits = !InQuotes });
    }

    public void End()
    {
        AddBackslashes(_backslashes);
        if (!_word.IsEmpty)
        {
            at.CountWord();
            words.Add(_word);
            _word = new();
        }
    }

    /// <summary>An odd run of backslashes makes the quote literal, and so does doubling it inside quotes.</summary>
    private void AddQuote(bool reopens)
    {
        var escaped = _backslashes % 2 == 1;
        AddBackslashes(_backslashes / 2);
        _word.HasQuotes = true;
        if (escaped || reopens)
        {
            _word.Append('"');
        }

        if (!escaped)
        {
            _justClosed = InQuotes;
            InQuotes = !InQuotes;
        }
    }

    private void AddBackslashes(int count)
    {
        if (count > 0)
        {
            _word.Append(new string('\\', count));
        }

        _backslashes = 0;
    }
}
