using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Shell;

/// <summary>Writes a request as a curl command for bash or zsh.</summary>
internal static class CurlScript
{
    private const int LineLength = 80;

    /// <summary>Linux refuses an argument of 128 KiB, and a character takes up to three bytes.</summary>
    private const int LongestArgument = 40_000;

    /// <summary>
    /// Writes a template. Each reference left in it reads a shell variable: <c>{{env.X}}</c> becomes <c>"$X"</c>.
    /// </summary>
    public static string Write(Request template, string program = "curl")
    {
        var placeholders = new Placeholders();
        return Write(RequestJson.MapText(template, (_, text) => Template.Expand(text, placeholders.For)), placeholders, program);
    }

    /// <summary>Writes a request whose texts are final, such as a hop's. Braces in them stay text.</summary>
    public static string WriteExact(Request request) => Write(request, new(), "curl");

    /// <summary>The shell variable that stands for a reference.</summary>
    public static string VariableFor(string reference)
    {
        var name = reference.StartsWith(Scope.ProcessPrefix, StringComparison.Ordinal)
            ? reference[Scope.ProcessPrefix.Length..]
            : reference;
        name = string.Concat(name.TrimStart('$').Select(character => char.IsAsciiLetterOrDigit(character) ? character : '_'));
        return name is "" or [>= '0' and <= '9', ..] ? "_" + name : name;
    }

    private static string Write(Request request, Placeholders placeholders, string program)
    {
        var options = CurlArguments.From(request).ToList();
        var input = "";
        var piped = options.FindIndex(CannotBeAnArgument);
        if (piped >= 0)
        {
            input = Printf(options[piped][1], placeholders) + " |\n  ";
            options[piped] = [options[piped][0] == "--json" ? "--json" : "--data-binary", "@-"];
        }

        var lines = options.Select(option => string.Join(' ', option.Select(argument => Word(argument, placeholders)))).ToList();
        var fitsOneLine = lines.Sum(line => line.Length + 1) < LineLength - program.Length;
        return $"{input}{program} {string.Join(fitsOneLine ? " " : " \\\n  ", lines)}";
    }

    private static bool CannotBeAnArgument(string[] option) =>
        option is ["--data-raw" or "--data-binary" or "--json" or "-d", var data]
        && (data.Length > LongestArgument || data.Contains('\0'));

    private static string Word(string argument, Placeholders placeholders) => !placeholders.AreIn(argument)
        ? ShellQuote.Of(argument)
        : string.Concat(placeholders.Split(argument).Where(piece => piece.Text != "")
            .Select(piece => piece.IsReference ? Reference(piece.Text) : ShellQuote.Of(piece.Text)));

    /// <summary>printf is built into the shell, so its arguments have no limit, and its format can spell NUL.</summary>
    private static string Printf(string data, Placeholders placeholders)
    {
        var pieces = placeholders.Split(data).ToList();
        var format = string.Concat(
            pieces.Select(piece => piece.IsReference ? "%s" : ShellQuote.Escape(piece.Text).Replace("%", "%%")));
        var values = pieces.Where(piece => piece.IsReference).Select(piece => " " + Reference(piece.Text));
        return $"printf -- {ShellQuote.Of(format)}{string.Concat(values)}";
    }

    private static string Reference(string name) => $"\"${VariableFor(name)}\"";
}
