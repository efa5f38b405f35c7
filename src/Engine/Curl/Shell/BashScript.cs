using System.Text;
using System.Text.RegularExpressions;

namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// Splits bash into simple commands. It forgives what copying does to a command: prompts, the output between them, Markdown
/// fences, blanks after a backslash, and lost line breaks.
/// </summary>
internal sealed partial class BashScript
{
    private readonly ScriptCursor _at;
    private readonly List<ShellCommand> _commands = [];
    private readonly Queue<HereDocument> _hereDocuments = new();
    private bool _isTranscript;
    private string? _comment;

    private BashScript(string text) => _at = new(text);

    /// <exception cref="ShellException">A quote or bracket is not closed.</exception>
    public static List<ShellCommand> Split(string text)
    {
        var script = new BashScript(text);
        while (!script._at.AtEnd)
        {
            script.ReadLine();
        }

        return script._commands;
    }

    private void ReadLine()
    {
        _at.SkipBlanks();
        var prompted = _at.Take(Prompt()) is not null;
        _isTranscript |= prompted;
        if (_at.Take("#"))
        {
            var text = _at.TakeLine();
            _comment ??= text.StartsWith('!') || text.Trim("#-= \t").IsEmpty ? null : text.Trim("# \t").ToString();
        }
        else if (_at.Current == '\n' || _at.Rest.StartsWith("```") || (_isTranscript && !prompted && !_at.Sees(Curl())))
        {
            _at.TakeLine();
            _comment = null;
        }
        else
        {
            ReadCommands();
        }
    }

    private void ReadCommands()
    {
        ShellCommand? piping = null;
        for (var more = true; more;)
        {
            var command = new ShellCommand(_at.Line) { Comment = piping?.Comment ?? _comment, PipedFrom = piping };
            ReadCommand(command);
            if (!command.IsEmpty)
            {
                _commands.Add(command);
                piping?.PipedTo = command;
                (piping, _comment) = (null, null);
            }

            if (_at.Current == '\n')
            {
                _at.Take();
                ReadHereDocuments();
                more = piping is not null && !_at.AtEnd;
            }
            else if (!_at.Take("||") && _at.Take() == '|')
            {
                _at.Take("&");
                piping = command.IsEmpty ? null : command;
            }
        }
    }

    /// <summary>Reads up to the operator or line end that follows the command.</summary>
    private void ReadCommand(ShellCommand command)
    {
        while (true)
        {
            SkipSpace(command);
            if (_at.Current == '#')
            {
                _at.Take(_at.Rest.IndexOf('\n') is >= 0 and var end ? end : _at.Rest.Length);
            }
            else if (_at.Take(Redirection()) is { } redirection)
            {
                ReadRedirection(command, redirection);
            }
            else if (_at.Current is '\n' or ';' or '|' or '&' or '(' or ')')
            {
                return;
            }
            else if (MayAssign(command) && _at.Take(Assignment()) is { } assignment)
            {
                ReadAssignment(command, assignment.Groups["name"].Value, appends: assignment.Groups["append"].Success);
            }
            else if (BashWords.Read(_at) is { IsEmpty: false } word)
            {
                command.Words.Add(word);
            }
        }
    }

    private static bool MayAssign(ShellCommand command) =>
        command.Words is [] or [{ Literal: "export" or "local" or "readonly" or "declare" or "env" }];

    private void SkipSpace(ShellCommand command)
    {
        _at.SkipBlanks();
        while (_at.Take(Continuation()) is not null
            || (command.Words.Count > 0 && _hereDocuments.Count == 0 && !_isTranscript && _at.Take(LostBackslash()) is not null))
        {
            if (_isTranscript && _at.AtLineStart)
            {
                _at.Take("> ");
            }

            _at.SkipBlanks();
        }
    }

    private void ReadAssignment(ShellCommand command, string name, bool appends)
    {
        var isArray = _at.Take("(");
        var earlier = new ShellWord();
        if (appends)
        {
            earlier.Append(new WordPart(isArray ? WordPartKind.Array : WordPartKind.Variable, name));
        }

        if (isArray)
        {
            command.Assignments.Add(new(name, [earlier, .. ReadArray()]));
            return;
        }

        foreach (var part in BashWords.Read(_at).Parts)
        {
            earlier.Append(part with { Splits = false });
        }

        earlier.HasQuotes = true;
        command.Assignments.Add(new(name, [earlier]));
    }

    private List<ShellWord> ReadArray()
    {
        var (line, words) = (_at.Line, new List<ShellWord>());
        for (_at.Take(ArrayGap()); !_at.Take(")"); _at.Take(ArrayGap()))
        {
            var start = _at.Position;
            words.Add(BashWords.Read(_at));
            if (_at.Position == start)
            {
                throw new ShellException(line, "an array is never closed with ). Check that the whole script was copied.");
            }
        }

        return words;
    }

    private void ReadRedirection(ShellCommand command, Match redirection)
    {
        _at.SkipBlanks();
        var target = BashWords.Read(_at);
        switch (redirection.Groups["operator"].Value)
        {
            case "<":
                command.InputFile = target;
                break;
            case "<<<":
                target.Append('\n');
                command.InputText = target;
                break;
            case "<<" or "<<-":
                _hereDocuments.Enqueue(new(command, target.Literal ?? "", !target.HasQuotes, redirection.Value.EndsWith('-')));
                break;
            default:
                command.Outputs.Add(_at.Since(redirection.Index));
                break;
        }
    }

    private void ReadHereDocuments()
    {
        while (_hereDocuments.TryDequeue(out var document))
        {
            var (firstLine, text) = (_at.Line, new StringBuilder());
            while (!_at.AtEnd)
            {
                var line = _at.TakeLine();
                if (line.Trim().SequenceEqual(document.Delimiter))
                {
                    break;
                }

                text.Append(document.StripsTabs ? line.TrimStart('\t') : line).Append('\n');
            }

            document.Command.InputText = HereText(text.ToString(), document.Expands, firstLine);
        }
    }

    private static ShellWord HereText(string text, bool expands, int firstLine)
    {
        var word = new ShellWord { HasQuotes = true };
        try
        {
            if (expands)
            {
                BashWords.ReadExpanding(new(text), word, inQuotes: false);
            }
            else
            {
                word.Append(text);
            }
        }
        catch (ShellException error)
        {
            throw new ShellException(firstLine + error.Line - 1, error.Message);
        }

        return word;
    }

    [GeneratedRegex(@"\G(?:[$%❯➜]|>(?= curl)|PS [^\n>]{1,200}>|\[?[\w.-]{1,64}@[\w.-]{1,64}[: ][^\n$#%]{0,200}[$#%]) +")]
    private static partial Regex Prompt();

    [GeneratedRegex(@"\Gcurl(?:\.exe)?\s")]
    private static partial Regex Curl();

    /// <summary>A backslash, or PowerShell's backtick, before a line end; or a backslash whose line end became a blank.</summary>
    [GeneratedRegex(@"\G(?:[\\`][ \t]*(?:\n(?:[ \t]*\n(?=[ \t]*[-'""]))?|\z)|\\ (?=[ '""-]|http))")]
    private static partial Regex Continuation();

    /// <summary>No command starts with a dash, so such a line belongs to the one above.</summary>
    [GeneratedRegex(@"\G\n[ \t]*(?=--?[A-Za-z])")]
    private static partial Regex LostBackslash();

    [GeneratedRegex(@"\G\d?(?<operator><<<|<<-|<<|<(?!\()|&>>?|>[>&|]|>(?!\())")]
    private static partial Regex Redirection();

    [GeneratedRegex(@"\G(?<name>[A-Za-z_][A-Za-z0-9_]*)(?<append>\+)?=")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\G(?>\s+|\\\n|#[^\n]*)*")]
    private static partial Regex ArrayGap();

    private sealed record HereDocument(ShellCommand Command, string Delimiter, bool Expands, bool StripsTabs);
}
