using System.Text.RegularExpressions;

namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// Splits a Windows command line, which is read twice: cmd takes the carets, variables and operators, and the program's C
/// runtime then splits what is left at quotes and backslashes.
/// </summary>
internal sealed partial class CmdScript
{
    private readonly ScriptCursor _at;
    private readonly List<ShellCommand> _commands = [];
    private bool _isBatchFile;
    private string? _comment;

    private CmdScript(string text) => _at = new(text);

    /// <summary>Whether the first thing that only one of the two shells would write is cmd's.</summary>
    public static bool Recognises(string text)
    {
        var (at, quoted, hasVariable, hasBashVariable) = (new ScriptCursor(text), false, false, false);
        for (; !at.AtEnd; at.Take())
        {
            if (at.AtLineStart && !quoted && at.Sees(CmdLineStart()))
            {
                return true;
            }

            switch (at.Current, at.Peek())
            {
                case ('^', '"' or '\n') or (':', '\\') when !quoted:
                    return true;
                case ('\'', _) or ('\\' or '`', '\n') or ('#', _) when !quoted:
                    return false;
                case ('$', '{' or '(' or (>= 'A' and <= 'Z')):
                    hasBashVariable = true;
                    break;
                case ('\\', '"'):
                    at.Take();
                    break;
                case ('"', _):
                    quoted = !quoted;
                    break;
                case ('%', _):
                    hasVariable |= at.Sees(Variable());
                    break;
            }
        }

        return hasVariable && !hasBashVariable;
    }

    public static List<ShellCommand> Split(string text)
    {
        var script = new CmdScript(text);
        while (!script._at.AtEnd)
        {
            script.ReadLine();
        }

        return script._commands;
    }

    private void ReadLine()
    {
        _isBatchFile |= _at.Take(EchoOff()) is not null;
        _at.Take(Prompt());
        if (_at.Take(Remark()) is not null)
        {
            var text = _at.TakeLine().Trim().ToString();
            _comment ??= text == "" ? null : text;
            return;
        }

        for (ShellCommand? piping = null; _at.Current != '\n';)
        {
            var command = new ShellCommand(_at.Line) { Comment = _comment, PipedFrom = piping };
            ReadCommand(command);
            if (!command.IsEmpty)
            {
                _commands.Add(command);
                piping?.PipedTo = command;
            }

            var pipes = !_at.Take("||") && !_at.Take("&") && _at.Take("|");
            piping = pipes && !command.IsEmpty ? command : null;
        }

        _at.Take();
        _comment = null;
    }

    private void ReadCommand(ShellCommand command)
    {
        _at.SkipBlanks();
        if (_at.Take(Set()) is { } set)
        {
            command.Assignments.Add(new(set.Groups["name"].Value.ToUpperInvariant(), [ValueOf(set.Groups["value"].Value)]));
            return;
        }

        var arguments = new WindowsArguments(command.Words, _at);
        for (var quoted = false; _at.Current != '\n' && (quoted || _at.Current is not ('&' or '|'));)
        {
            if (_at.Current == '%' && ReadPercent(_at) is { } part)
            {
                arguments.Add(part);
            }
            else if (!quoted && _at.Current is ('<' or '>' or '1' or '2') && _at.Take(Redirection()) is { } redirection)
            {
                Redirect(command, redirection);
            }
            else if (!quoted && _at.Take("^"))
            {
                ReadEscaped(arguments);
            }
            else
            {
                quoted ^= _at.Current == '"';
                arguments.Add(_at.Take());
            }
        }

        arguments.End();
    }

    /// <summary>A caret joins two lines, and before an empty line it is how browsers write a line break.</summary>
    private void ReadEscaped(WindowsArguments arguments)
    {
        if (!arguments.InQuotes)
        {
            _at.Take(BlanksBeforeLineEnd());
        }

        var continues = _at.Take("\n");
        if (!_at.AtEnd && (!continues || _at.Current == '\n'))
        {
            arguments.Add(_at.Take());
        }
    }

    private WordPart? ReadPercent(ScriptCursor at) =>
        _isBatchFile && at.Take("%%") ? new(WordPartKind.Text, "%")
        : at.Take(Variable()) is { } name ? new(WordPartKind.Variable, name.Groups["name"].Value.ToUpperInvariant())
        : null;

    private ShellWord ValueOf(string text)
    {
        var word = new ShellWord { HasQuotes = true };
        for (var at = new ScriptCursor(text); !at.AtEnd;)
        {
            if (ReadPercent(at) is { } part)
            {
                word.Append(part);
            }
            else
            {
                word.Append(at.Take());
            }
        }

        return word;
    }

    private void Redirect(ShellCommand command, Match redirection)
    {
        if (redirection.Value.StartsWith('<'))
        {
            command.InputFile = ValueOf(redirection.Groups["file"].Value.Trim('"'));
        }
        else
        {
            command.Outputs.Add(redirection.Value);
        }
    }

    [GeneratedRegex(@"\G(?:@echo |rem |::|set ""?\w+=|[A-Z]:\\)", RegexOptions.IgnoreCase)]
    private static partial Regex CmdLineStart();

    [GeneratedRegex(@"\G@echo off\b", RegexOptions.IgnoreCase)]
    private static partial Regex EchoOff();

    [GeneratedRegex(@"\G[ \t]*(?:[A-Za-z]:\\[^\n>""]{0,260}>|[>$] |@)?")]
    private static partial Regex Prompt();

    [GeneratedRegex(@"\G(?:rem\b|::)", RegexOptions.IgnoreCase)]
    private static partial Regex Remark();

    [GeneratedRegex(@"\Gset +(?:""(?<name>\w+)=(?<value>[^\n""]*)""|(?<name>\w+)=(?<value>[^\n&]*))", RegexOptions.IgnoreCase)]
    private static partial Regex Set();

    /// <summary>
    /// Percent-encoding such as <c>%C3%A9</c> looks like a variable, and cmd leaves it alone because it is not set.
    /// </summary>
    [GeneratedRegex(@"\G%(?![0-9A-Fa-f]{2}(?:%|\w*%[0-9A-Fa-f]{2}))(?<name>[A-Za-z_][A-Za-z0-9_]*)%")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\G(?:<|(?:(?<= )[12])?>>?)[ \t]*(?<file>&\d|""[^\n""]*""|[^\s&|<>]*)")]
    private static partial Regex Redirection();

    [GeneratedRegex(@"\G[ \t]+(?=\n)")]
    private static partial Regex BlanksBeforeLineEnd();
}
