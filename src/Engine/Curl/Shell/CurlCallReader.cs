using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl.Shell;

/// <summary>Walks a script's commands, turning each call of curl into requests and everything else into a notice.</summary>
internal sealed class CurlCallReader
{
    private readonly List<ShellCommand> _script;
    private readonly Placeholders _placeholders = new();
    private readonly ShellExpander _expander;
    private readonly HashSet<string> _assignedOnce;
    private readonly List<PastedCommand> _commands = [];
    private readonly List<(int Line, string Text)> _notices = [];
    private readonly OrderedDictionary<string, string> _kept = [];

    public CurlCallReader(List<ShellCommand> script, int scriptLength, bool keepVariables)
    {
        _script = script;
        _expander = new(_placeholders, scriptLength, Notice);
        var counts = script.SelectMany(command => command.Assignments).CountBy(assignment => assignment.Name);
        _assignedOnce = keepVariables ? [.. counts.Where(count => count.Value == 1).Select(count => count.Key)] : [];
    }

    public PastedCurl Read()
    {
        foreach (var command in _script)
        {
            _expander.Line = command.Line;
            Read(command);
        }

        if (_commands.Count == 0)
        {
            throw new ShellException(1, "there is no curl command here. A command starts with curl and names a URL.");
        }

        var needsLines = _script.Count(command => command.PipedFrom is null) > 1;
        var notices = _notices.Distinct().Select(notice => needsLines ? $"Line {notice.Line}: {notice.Text}" : notice.Text);
        return new(_commands, [.. notices], [.. _kept.Select(variable => new Variable(variable.Key, variable.Value))]);
    }

    private void Read(ShellCommand command)
    {
        if (CurlWords(command) is { } words)
        {
            ReadCall(command, words);
        }
        else if (command.Words is [] or [{ Literal: "export" or "local" or "readonly" or "declare" }, ..])
        {
            command.Assignments.ForEach(Assign);
        }
        else if (!IsBookkeeping(command) && command.PipedFrom is null && !PipesIntoCurl(command))
        {
            Notice($"\"{Describe(command)}\" is not a curl request and was left out.");
        }
    }

    private void Assign(ShellAssignment assignment)
    {
        _expander.Assign(assignment);
        if (assignment.Name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase) || assignment.Name is "CURL_CA_BUNDLE")
        {
            Notice($"{assignment.Name} is not applied to the requests. Set it where Workbench runs, or in their settings.");
        }
    }

    private static bool IsBookkeeping(ShellCommand command) =>
        command.Words[0].Literal is "set" or ":" or "fi" or "done" or "esac" or "{" or "}" or "then" or "do" or "setlocal";

    private static bool PipesIntoCurl(ShellCommand command)
    {
        var next = command.PipedTo;
        while (next is not null && CurlWords(next) is null)
        {
            next = next.PipedTo;
        }

        return next is not null;
    }

    /// <summary>The words after <c>curl</c>, or null when the command makes no request with it.</summary>
    private static List<ShellWord>? CurlWords(ShellCommand command)
    {
        var at = command.Words.FindIndex(word => word.Literal is not ("sudo" or "time" or "env" or "exec" or "command" or "nohup"
            or "workbench" or "if" or "then" or "else" or "elif" or "do" or "while" or "until" or "!" or "{"));
        var path = at < 0 ? "" : command.Words[at].Literal ?? "";
        var program = path[(path.LastIndexOfAny(['/', '\\']) + 1)..].ToLowerInvariant();
        var onlyAsks = command.Words is [.., { Literal: "-V" or "--version" or "--help" }] && command.Words.Count == at + 2;
        return program is "curl" or "curl.exe" && !onlyAsks ? command.Words[(at + 1)..] : null;
    }

    private void ReadCall(ShellCommand command, List<ShellWord> words)
    {
        var (arguments, tookInput) = Arguments(command, words, keeps: null);
        var parsed = Parse(arguments, command.Line);
        var requests = (_assignedOnce.Count > 0 ? WithVariables(command, words, parsed.Requests) : null) ?? parsed.Requests;
        foreach (var request in requests)
        {
            _commands.Add(new(RequestJson.MapText(request, (_, text) => _placeholders.ToTemplate(text)), command.Comment));
        }

        foreach (var notice in parsed.Notices.Concat(LeftOut(command, tookInput)).Concat(Guesses(arguments)))
        {
            Notice(notice);
        }
    }

    private (List<string> Arguments, bool TookInput) Arguments(
        ShellCommand command, List<ShellWord> words, Func<string, bool>? keeps)
    {
        var arguments = _expander.Expand(words, keeps);
        var fed = PipedInput.Of(command, input => _expander.Expand(input, keeps))?.Into(arguments);
        return (fed ?? arguments, fed is not null);
    }

    private CurlCommand Parse(List<string> arguments, int line)
    {
        try
        {
            return CurlCommand.Parse(arguments);
        }
        catch (CurlUsageException error)
        {
            throw new ShellException(line, Shown(error.Message));
        }
    }

    /// <summary>
    /// The same requests with references in them. A variable can also hold options, a number or <c>user:password</c>, which a
    /// reference cannot stand for, so this gives null unless filling the references in leads to exactly the expected requests.
    /// </summary>
    private IReadOnlyList<Request>? WithVariables(ShellCommand command, List<ShellWord> words, IReadOnlyList<Request> expected)
    {
        var used = new OrderedDictionary<string, string>();
        bool Keeps(string name)
        {
            if (_assignedOnce.Contains(name) && _expander.PlainValue(name) is { } value)
            {
                used[name] = value;
            }

            return used.ContainsKey(name);
        }

        var (arguments, _) = Arguments(command, words, Keeps);
        IReadOnlyList<Request> requests;
        try
        {
            requests = used.Count == 0 ? [] : CurlCommand.Parse(arguments).Requests;
        }
        catch (CurlUsageException)
        {
            return null;
        }

        string Fill(string text) => _placeholders.Replace(text, name => used.GetValueOrDefault(name) ?? _placeholders.For(name));
        if (!requests.Select(request => RequestJson.MapText(request, (_, text) => Fill(text))).SequenceEqual(expected))
        {
            return null;
        }

        foreach (var (name, value) in used)
        {
            _kept[name] = value;
        }

        return requests;
    }

    private static IEnumerable<string> LeftOut(ShellCommand command, bool tookInput)
    {
        if (command.PipedTo is { } next)
        {
            yield return $"The pipe to \"{Describe(next)}\" was left out.";
        }

        if (!tookInput && command.PipedFrom is { } source)
        {
            yield return $"The pipe from \"{Describe(source)}\" was not run, so what it feeds to curl is missing.";
        }
        else if (!tookInput && (command.InputFile ?? command.InputText) is not null)
        {
            yield return "The command's standard input was left out.";
        }

        foreach (var output in command.Outputs)
        {
            yield return $"The redirection \"{Excerpt.Of(output)}\" was left out.";
        }

        foreach (var assignment in command.Assignments)
        {
            yield return $"Setting {assignment.Name} for this one command was left out.";
        }
    }

    /// <summary>curl tells what these arguments mean by looking inside them, which cannot be done with a reference.</summary>
    private IEnumerable<string> Guesses(List<string> arguments)
    {
        foreach (var (option, value) in arguments.Zip(arguments.Skip(1)).Where(pair => _placeholders.AreIn(pair.Second)))
        {
            var guess = option switch
            {
                "-u" or "--user" or "-U" or "--proxy-user" when !value.Contains(':') => "a user name without a password",
                "-b" or "--cookie" when !value.Contains('=') => "the name of a cookie file",
                "-H" or "--header" when !value.Contains(':') => "a header without a name and colon, and is not sent",
                _ => null,
            };
            if (guess is not null)
            {
                yield return $"{option} {Excerpt.Of(Shown(value))} was taken as {guess}.";
            }
        }
    }

    private static string Describe(ShellCommand command) => Excerpt.Of(string.Join(' ', command.Words.Take(8).Select(word =>
        string.Concat(word.Parts.Select(part => part.Kind == WordPartKind.Variable ? "$" + part.Text : part.Text)))));

    private string Shown(string text) => _placeholders.Replace(text, name => "{{" + name + "}}");

    private void Notice(string text) => _notices.Add((_expander.Line, Shown(text)));
}
