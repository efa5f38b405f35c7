using System.Text.RegularExpressions;

namespace Workbench.Engine.Curl.Shell;

/// <summary>Reads one word of bash: its quotes, escapes, variables and substitutions.</summary>
internal static partial class BashWords
{
    public static ShellWord Read(ScriptCursor at)
    {
        at.CountWord();
        var word = new ShellWord();
        ReadStart(at, word);
        var inQuery = false;
        while (!EndsWord(at, inQuery))
        {
            inQuery |= at.Current == '?';
            if (at.Current == '\'')
            {
                word.Append(ReadQuoted(at, word, escapes: false));
            }
            else if (at.Rest.StartsWith("$'"))
            {
                at.Take();
                word.Append(BackslashEscapes.Decode(ReadQuoted(at, word, escapes: true)));
            }
            else if (at.Take("\"") || at.Take("$\""))
            {
                word.HasQuotes = true;
                ReadExpanding(at, word, inQuotes: true);
            }
            else if (at.Take("\\"))
            {
                if (at.Take() is not '\n' and var escaped)
                {
                    word.HasQuotes = true;
                    word.Append(escaped);
                }
            }
            else if (!ReadExpansion(at, word, splits: true))
            {
                word.Append(at.Take());
            }
        }

        return word;
    }

    /// <summary>
    /// Reads text in which only <c>$</c>, <c>`</c> and <c>\</c> are special: double quotes, or a here-document.
    /// </summary>
    public static void ReadExpanding(ScriptCursor at, ShellWord word, bool inQuotes)
    {
        var line = at.Line;
        while (!(inQuotes ? at.Take("\"") : at.AtEnd))
        {
            if (at.AtEnd)
            {
                throw Unclosed(line, "double quote (\")");
            }

            if (at.Current == '\\' && (at.Peek() is '$' or '`' or '\\' or '\n' || (inQuotes && at.Peek() == '"')))
            {
                word.Append(at.Take(2)[1..].TrimEnd('\n'));
            }
            else if (!ReadExpansion(at, word, splits: false))
            {
                word.Append(at.Take());
            }
        }
    }

    private static void ReadStart(ScriptCursor at, ShellWord word)
    {
        if (at.Current is '“' or '”' or '‘' or '’')
        {
            throw new ShellException(at.Line, $"{at.Current} is a typographic quote, which no shell reads. Use ' or \" instead.");
        }

        if (at.Rest.StartsWith("~/"))
        {
            at.Take();
            word.Append(new WordPart(WordPartKind.Variable, "HOME"));
        }
        else if (at.Rest.StartsWith("<(") || at.Rest.StartsWith(">("))
        {
            word.Append(new WordPart(WordPartKind.Substitution, ReadBracketed(at, '(', ')')));
        }
    }

    /// <summary>
    /// An ampersand inside an unquoted query is part of the URL: nobody means to run <c>b=2</c> in the background.
    /// </summary>
    private static bool EndsWord(ScriptCursor at, bool inQuery) => at.Current switch
    {
        '&' => !(inQuery && (char.IsLetterOrDigit(at.Peek()) || at.Peek() == '_')),
        '\n' or '|' or ';' or '<' or '>' or '(' or ')' => true,
        var other => ScriptCursor.IsBlank(other),
    };

    private static ReadOnlySpan<char> ReadQuoted(ScriptCursor at, ShellWord word, bool escapes)
    {
        word.HasQuotes = true;
        var rest = at.Rest;
        for (var end = 1; end < rest.Length; end += escapes && rest[end] == '\\' ? 2 : 1)
        {
            if (rest[end] == '\'')
            {
                return at.Take(end + 1)[1..^1];
            }
        }

        throw Unclosed(at.Line, "single quote (')");
    }

    private static bool ReadExpansion(ScriptCursor at, ShellWord word, bool splits)
    {
        var part = (at.Current, at.Peek()) switch
        {
            ('`', _) => new(WordPartKind.Substitution, ReadBackticks(at)),
            ('$', '(') => new(WordPartKind.Substitution, ReadBracketed(at, '(', ')')),
            ('$', '{') => Parameter(ReadBracketed(at, '{', '}'), splits),
            ('$', (>= '0' and <= '9') or '@' or '*' or '#' or '?' or '$' or '!') =>
                new(WordPartKind.Substitution, at.Take(2).ToString()),
            ('$', _) when at.Take(Name()) is { } name => new(WordPartKind.Variable, name.Value[1..], splits),
            _ => null,
        };
        if (part is not null)
        {
            word.Append(part);
        }

        return part is not null;
    }

    private static WordPart Parameter(string written, bool splits)
    {
        var match = Braced().Match(written);
        if (!match.Success)
        {
            return new(WordPartKind.Substitution, written);
        }

        ShellWord? fallback = null;
        if (match.Groups["default"] is { Success: true, Value: var text })
        {
            ReadExpanding(new(text.Trim('"', '\'')), fallback = new(), inQuotes: false);
        }

        var kind = match.Groups["all"].Success ? WordPartKind.Array : WordPartKind.Variable;
        return new(kind, match.Groups["name"].Value, splits, fallback);
    }

    private static string ReadBackticks(ScriptCursor at)
    {
        var end = at.Rest[1..].IndexOf('`');
        return end >= 0 ? at.Take(end + 2).ToString() : throw Unclosed(at.Line, "backtick (`)");
    }

    /// <summary>Takes a sign and its bracket up to the bracket that closes it, passing over quoted ones.</summary>
    private static string ReadBracketed(ScriptCursor at, char open, char close)
    {
        var rest = at.Rest;
        var (depth, quote) = (0, '\0');
        for (var end = 1; end < rest.Length; end++)
        {
            var character = rest[end];
            if (character == '\\' && quote != '\'')
            {
                end++;
            }
            else if (quote != '\0' || character is '"' or '\'')
            {
                quote = quote == '\0' ? character : quote == character ? '\0' : quote;
            }
            else if ((depth += character == open ? 1 : character == close ? -1 : 0) == 0)
            {
                return at.Take(end + 1).ToString();
            }
        }

        throw Unclosed(at.Line, rest[..2].ToString());
    }

    private static ShellException Unclosed(int line, string what) =>
        new(line, $"a {what} is never closed. Check that the whole command was copied.");

    [GeneratedRegex(@"\G\$[A-Za-z_][A-Za-z0-9_]*")]
    private static partial Regex Name();

    [GeneratedRegex(@"^\$\{(?<name>[A-Za-z_][A-Za-z0-9_]*)(?:(?<all>\[[@*]\])|:?[-=](?<default>[^{}`(]*)|:?\?[^{}]*)?\}\z")]
    private static partial Regex Braced();
}
