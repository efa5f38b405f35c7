using System.Text;
using System.Text.RegularExpressions;

namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// What a script feeds to curl's standard input, where that is known without running anything: a file, a here-document, or
/// the output of echo, printf or cat. A saved request has no standard input, so it goes into the arguments.
/// </summary>
internal sealed partial record PipedInput(string Content, bool IsFile)
{
    public static PipedInput? Of(ShellCommand command, Func<IEnumerable<ShellWord>, List<string>> expand) =>
        Redirected(command, expand) ?? (command.PipedFrom is { PipedFrom: null } source ? OutputOf(source, expand) : null);

    /// <summary>The arguments with this input in place of the first <c>@-</c>; null when none of them can take it.</summary>
    public List<string>? Into(List<string> arguments)
    {
        for (var at = 0; at < arguments.Count; at++)
        {
            var attached = arguments[at] == "-d@-";
            if ((attached || at + 1 < arguments.Count)
                && Replacement(attached ? "-d" : arguments[at], attached ? "@-" : arguments[at + 1]) is { } replacement)
            {
                return [.. arguments[..at], .. replacement, .. arguments[(at + (attached ? 1 : 2))..]];
            }
        }

        return null;
    }

    private string[]? Replacement(string option, string value) => (option, value) switch
    {
        ("-T" or "--upload-file", "-" or ".") when IsFile => [option, Content],
        (not "--data-raw" and ['-', ..], [.., '@' or '<', '-']) when IsFile => [option, value[..^1] + Content],
        _ when IsFile => null,
        ("-d" or "--data" or "--data-ascii", "@-") => ["--data-raw", Content.Replace("\r", "").Replace("\n", "")],
        (['-', not '-', .., 'd'], "@-") => [option[..^1], .. Replacement("-d", value)!],
        ("--data-binary", "@-") => ["--data-raw", Content],
        ("--json", "@-") when !Content.StartsWith('@') => [option, Content],
        ("--data-urlencode", [.. var name, '@', '-']) when !name.Contains('=') => [option, $"{name}={Content}"],
        ("-F" or "--form", [.. var name, '=', '<', '-']) => ["--form-string", $"{name}={Content}"],
        ("-H" or "--header", "@-") =>
            [.. Content.Split('\n', StringSplitOptions.RemoveEmptyEntries).SelectMany(line => new[] { option, line })],
        _ => null,
    };

    private static PipedInput? Redirected(ShellCommand command, Func<IEnumerable<ShellWord>, List<string>> expand) =>
        (command.InputText ?? command.InputFile) is { } word
            ? new(string.Join(' ', expand([word])), IsFile: command.InputText is null)
            : null;

    private static PipedInput? OutputOf(ShellCommand source, Func<IEnumerable<ShellWord>, List<string>> expand) =>
        source.Words is not [{ Literal: "cat" or "type" or "echo" or "printf" }, ..] ? null : expand(source.Words) switch
        {
            ["cat"] or ["cat", "-"] => Redirected(source, expand),
            ["cat" or "type", var file] => new(file, IsFile: true),
            ["echo", .. var words] => new(Echo(words), IsFile: false),
            ["printf", "--", var format, .. var values] => Printf(format, values),
            ["printf", var format, .. var values] => Printf(format, values),
            _ => null,
        };

    private static string Echo(List<string> words)
    {
        var flags = words.TakeWhile(word => word is "-n" or "-e" or "-ne" or "-en" or "-E").ToList();
        var text = string.Join(' ', words.Skip(flags.Count));
        return (flags.Any(flag => flag.Contains('e')) ? BackslashEscapes.Decode(text) : text)
            + (flags.Any(flag => flag.Contains('n')) ? "" : "\n");
    }

    /// <summary>Knows <c>%s</c> and <c>%%</c>, with one value for each <c>%s</c>.</summary>
    private static PipedInput? Printf(string format, List<string> values)
    {
        var (text, used) = (new StringBuilder(), 0);
        foreach (var piece in Directive().Split(format))
        {
            if (piece is ['%', ..] and not ("%%" or "%s"))
            {
                return null;
            }

            text.Append(piece switch
            {
                "%%" => "%",
                "%s" => values.ElementAtOrDefault(used++),
                _ => BackslashEscapes.Decode(piece),
            });
        }

        return used == values.Count ? new(text.ToString(), IsFile: false) : null;
    }

    [GeneratedRegex("(%.?)")]
    private static partial Regex Directive();
}
