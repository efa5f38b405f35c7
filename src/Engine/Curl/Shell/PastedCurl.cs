using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Shell;

/// <summary>The curl commands in a text written for bash or Windows cmd. Reading it runs nothing and opens no file.</summary>
/// <param name="Notices">What was left out or guessed.</param>
/// <param name="Variables">The script's variables that the requests refer to.</param>
internal sealed partial record PastedCurl(
    IReadOnlyList<PastedCommand> Commands, IReadOnlyList<string> Notices, IReadOnlyList<Variable> Variables)
{
    /// <summary>Templates, and at least one.</summary>
    public IReadOnlyList<Request> Requests { get; } = [.. Commands.Select(command => command.Request)];

    /// <summary>Whether curl starts a command anywhere in the text. A URL that merely holds the word is not one.</summary>
    public static bool LooksLikeCurl(string text) => CurlCall().IsMatch(text.Replace('\r', '\n'));

    /// <param name="keepVariables">
    /// Leave <c>$name</c> as <c>{{name}}</c> where the script assigns it once, for a caller that has somewhere to keep it.
    /// </param>
    /// <exception cref="ShellException">A command cannot be read, or there is none.</exception>
    public static PastedCurl Read(string text, bool keepVariables = false)
    {
        text = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
        var script = CmdScript.Recognises(text) ? CmdScript.Split(text) : BashScript.Split(text);
        return new CurlCallReader(script, text.Length, keepVariables).Read();
    }

    [GeneratedRegex(
        @"(?:^|[|;&({>$%❯➜#]|\b(?:sudo|time|exec|command|nohup|if|then|do|workbench)[ \t]|\w=\S*[ \t])[ \t\uFEFF]*"
            + @"(?:[/""@][^\s:]*?|""?[A-Za-z]:\\[^\n]*\\)?curl(?:\.exe)?""?[ \t\u00A0]+\S",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex CurlCall();
}

/// <param name="Comment">The comment above the command, which serves as its name.</param>
internal sealed record PastedCommand(Request Request, string? Comment);
