using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Capture = Workbench.Engine.Replay.Capture;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// Scripts are never run, but most only expect a status or keep a token. Where a script has no branch, those statements
/// become a check and captures. Postman, Insomnia and JetBrains spell them almost alike.
/// </summary>
internal static partial class ResponseScript
{
    public static SavedRequest Apply(SavedRequest saved, string script, ImportSource source)
    {
        if (string.IsNullOrWhiteSpace(script))
        {
            return saved;
        }

        var code = Comment().Replace(script, "");
        var (checks, captures) = Branch().IsMatch(code) ? ([], []) : (ChecksIn(code), CapturesIn(code));
        string?[] kept =
        [
            checks.Count == 0 ? null : Units.Count(checks.Count, "status check"),
            captures.Count == 0 ? null : Units.Count(captures.Count, "capture"),
        ];
        var exception = kept is [null, null] ? "" : $", apart from {string.Join(" and ", kept.OfType<string>())}";
        source.Notice($"Its test script was left out{exception}.");
        return saved with { Checks = [.. saved.Checks, .. checks], Captures = [.. saved.Captures, .. captures] };
    }

    private static List<Check> ChecksIn(string code) =>
        [.. Status().Matches(code).Select(match => new Check(Expected: match.Groups["status"].Value)).Distinct()];

    private static List<Capture> CapturesIn(string code)
    {
        var bodies = BodyAlias().Matches(code).Select(match => match.Groups["name"].Value).ToHashSet();
        return
        [
            .. from match in Assignment().Matches(code)
               where !match.Groups["alias"].Success || bodies.Contains(match.Groups["alias"].Value)
               let path = match.Groups["path"].Value
               where !path.EndsWith(".length", StringComparison.Ordinal)
               let name = ForeignTemplate.VariableName(match.Groups["name"].Value)
               select new Capture(name, Subject.JsonPath, "$" + path, Secrets.IsSecretName(name)),
        ];
    }

    [GeneratedRegex(@"(?:^|[ \t;])//.*|/\*(?s:.*?)(?:\*/|\z)", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\b(?:if|for|while|switch|catch|skip|sendRequest)\s*\(|\|\|")]
    private static partial Regex Branch();

    [GeneratedRegex(
        @"(?:response\.to\.have\.status\(|expect\(\w+\.response\.code\)\.to\.(?:eql|equal)\(|assert\(response\.status ===? )"
        + @"(?<status>\d{3})\b")]
    private static partial Regex Status();

    [GeneratedRegex(@"\b(?<name>\w+) *= *(?:\w+\.response\.json\(\)|JSON\.parse\(responseBody\)|response\.body) *(?:;|\r?$)",
        RegexOptions.Multiline)]
    private static partial Regex BodyAlias();

    [GeneratedRegex(
        @"(?:(?:environment|collectionVariables|globals?|variables)\.set|set(?:Environment|Global)Variable)"
        + @"\( *[""'](?<name>[^""'\n]{1,200})[""'] *, *(?:\w+\.response\.json\(\)|response\.body|(?<alias>\w+))"
        + @"(?<path>(?:\.[A-Za-z_]\w*|\[\d+\])+) *\)")]
    private static partial Regex Assignment();
}
