using System.Text.RegularExpressions;
using Workbench.Engine.Curl.Shell;
using Workbench.Storage.Formats.Curl;
using Workbench.Storage.Formats.HttpFiles;

namespace Workbench.Storage.Formats.Importing;

internal enum Syntax { Empty, Json, Yaml, HttpFile, CurlScript, CurlConfig, Unknown }

/// <summary>
/// Tells how a text is written. Any of the formats can quote another in a body or a description, so the first line that is not
/// a comment counts for most, and signs further down decide only when it says nothing.
/// </summary>
internal static partial class FormatDetection
{
    /// <summary>
    /// Takes off the Markdown fence of a text that was copied from a chat or a README, and keeps its line numbers.
    /// </summary>
    public static string WithoutFence(string text) =>
        text.AsSpan().Trim() is ['`', '`', '`', .., '\n', '`', '`', '`']
            ? text[text.IndexOf('\n', text.IndexOf('`'))..text.LastIndexOf("```", StringComparison.Ordinal)]
            : text;

    public static Syntax Of(string text)
    {
        var first = FirstLine().Match(text);
        var start = text.AsSpan(first.Index).TrimStart();
        return first.Value switch
        {
            "" => Syntax.Empty,
            _ when JsonStart().IsMatch(start) => Syntax.Json,
            var line when HttpFileReader.IsTelling(line) || SeparatedRequest().IsMatch(text) => Syntax.HttpFile,
            _ when YamlMark().IsMatch(text) => Syntax.Yaml,
            var line when CurlReader.IsConfigLine(line) && !ShellLine().IsMatch(line) => Syntax.CurlConfig,
            _ when PastedCurl.LooksLikeCurl(text) => Syntax.CurlScript,
            var line when CurlReader.IsConfigLine(line) => Syntax.CurlConfig,
            _ when start is ['{' or '[', ..] => Syntax.Json,
            _ => text.Split('\n').Any(HttpFileReader.IsTelling) ? Syntax.HttpFile : Syntax.Unknown,
        };
    }

    [GeneratedRegex(@"^(?>[^\S\n]*)(?!#|//)\S.{0,500}", RegexOptions.Multiline)]
    private static partial Regex FirstLine();

    [GeneratedRegex(@"^(?:\{\s*[""}]|\[\s*[{""\]]|/\*)")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^###.*\n(?:(?:#|//).*\n|[ \t]*\n){0,20}[A-Z]+ (?:https?://|\{\{|/)", RegexOptions.Multiline)]
    private static partial Regex SeparatedRequest();

    [GeneratedRegex(@"^[""']?(?:(?:openapi|swagger)[""']? *:|_type: *export|type: *\w+\.insomnia\.rest)", RegexOptions.Multiline)]
    private static partial Regex YamlMark();

    /// <summary>
    /// Such as <c>url=https://…</c> or <c>head file</c>, which a script and a config file could both start with.
    /// </summary>
    [GeneratedRegex(@"^\s*\w+(?:=| +[^\s=:])")]
    private static partial Regex ShellLine();
}
