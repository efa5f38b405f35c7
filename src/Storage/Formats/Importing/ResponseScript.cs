using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Capture = Workbench.Engine.Replay.Capture;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// Scripts are never run, but most only compare parts of the response with plain values, or keep a token. Where a script has
/// no branch, those statements become checks and captures. Postman, Insomnia and JetBrains spell them almost alike.
/// </summary>
internal sealed partial record ResponseScript(IReadOnlyList<Check> Checks, IReadOnlyList<Capture> Captures)
{
    private const string Actual = "(?<actual>" + ScriptValues.Expression + ")";
    private const string Expected = "(?<expected>" + ScriptValues.Literal + ")";

    public static ResponseScript None { get; } = new([], []);

    /// <summary>The notice says how many assertions are lost, since a run may pass without them where it should not.</summary>
    public static ResponseScript Read(string script, ImportSource source)
    {
        if (string.IsNullOrWhiteSpace(script))
        {
            return None;
        }

        var code = Comment().Replace(script, "");
        var values = new ScriptValues(code);
        var checks = Branch().IsMatch(code) ? [] : ChecksIn(code, values);

        // A capture that waits for success is kept: without it, the requests that follow could not be sent at all.
        var captures = Branch().IsMatch(SuccessGuard().Replace(code, "")) ? [] : CapturesIn(code, values);
        string?[] kept =
        [
            checks.Count == 0 ? null : Units.Count(checks.Count, "check"),
            captures.Count == 0 ? null : Units.Count(captures.Count, "capture"),
        ];
        var exception = kept is [null, null] ? "" : $", apart from {string.Join(" and ", kept.OfType<string>())}";
        var lost = AnyAssertion().Count(code) - checks.Count;
        var warning = lost > 0 ? $" {Units.Count(lost, "assertion")} will not be checked." : "";
        source.Notice($"Its test script was left out{exception}.{warning}");
        return new(checks, captures);
    }

    /// <summary>This script and then another, as a folder's runs before each request's own.</summary>
    public ResponseScript Then(ResponseScript next) => new([.. Checks, .. next.Checks], [.. Captures, .. next.Captures]);

    public SavedRequest AddTo(SavedRequest saved) =>
        saved with { Checks = [.. saved.Checks.Union(Checks)], Captures = [.. saved.Captures.Union(Captures)] };

    private static List<Check> ChecksIn(string code, ScriptValues values) =>
        [.. Assertion().Matches(code).Select(match => CheckOf(match, values)).OfType<Check>()];

    private static Check? CheckOf(Match match, ScriptValues values)
    {
        var words = string.Join(' ', match.Groups["words"].Value.Split('.').Except(["", "to", "be", "have", "deep"]));
        var expected = match.Groups["expected"] is { Success: true, Value: var literal }
            ? Template.Escape(ScriptValues.ValueOf(literal))
            : null;
        if (!match.Groups["actual"].Success)
        {
            return (words, expected) switch
            {
                ("status", [>= '1' and <= '5', _, _]) => new(Expected: expected),
                ("ok", null) => new(Expected: "200"),
                ("success", null) => new(Expected: "2xx"),
                ("header", not null) => new(Subject.Header, expected, Comparison.Exists),
                _ => null,
            };
        }

        return values.SourceOf(match.Groups["actual"].Value) is not { } source ? null
            : (words, expected) switch
            {
                ("property", not null) when source.Subject == Subject.JsonPath =>
                    new(source.Subject, JsonQuery.Member(source.Argument!, expected), Comparison.Exists),
                ("true" or "false" or "null", null) => new(source.Subject, source.Argument, Comparison.Is, words),
                ("exist" or "not undefined", null) => new(source.Subject, source.Argument, Comparison.Exists),
                (_, not null) when ComparisonOf(words) is { } how => new(source.Subject, source.Argument, how, expected),
                _ => null,
            };
    }

    private static Comparison? ComparisonOf(string words) => words switch
    {
        "eql" or "equal" or "equals" or "eq" or "==" or "===" => Comparison.Is,
        "not eql" or "not equal" or "!=" or "!==" => Comparison.IsNot,
        "include" or "contain" => Comparison.Contains,
        "not include" or "not contain" => Comparison.Lacks,
        "below" or "lessThan" or "<" => Comparison.Below,
        "above" or "greaterThan" or ">" => Comparison.Above,
        _ => null,
    };

    private static List<Capture> CapturesIn(string code, ScriptValues values) =>
    [
        .. from match in Assignment().Matches(code)
           let source = values.SourceOf(match.Groups["actual"].Value)
           where source is not null
           let name = ForeignTemplate.VariableName(match.Groups["name"].Value)
           select new Capture(name, source.Subject, source.Argument, Secrets.IsSecretName(name)),
    ];

    [GeneratedRegex(@"(?:^|[ \t;])//.*|/\*(?s:.*?)(?:\*/|\z)", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\b(?:(?:if|for|while|switch|catch|skip|sendRequest)\s*\(|else\b)|\|\|")]
    private static partial Regex Branch();

    [GeneratedRegex(@"\bif\s*\(\s*(?:\w+\.response\.code|responseCode\.code|response\.status)\s*===?\s*2[0-9][0-9]\s*\)")]
    private static partial Regex SuccessGuard();

    [GeneratedRegex(@"\b(?:expect\(|assert\(|response\.to\.|tests\[)")]
    private static partial Regex AnyAssertion();

    /// <summary>Chai's, Postman's own on the response, JetBrains', and Postman's old <c>tests[name] = …</c>.</summary>
    [GeneratedRegex(
        @"\b(?:expect\(\s*" + Actual + @"\s*\)|response(?=\.to\.))(?<words>(?>\.\w+){1,9})"
        + @"(?:\(\s*" + Expected + @"\s*\))?(?![.(])"
        + @"|\b(?:assert\(|tests\[[^\]\n]{1,200}\] *=)\s*" + Actual + @" *(?<words>[=!]==?|<|>) *" + Expected + @" *(?=[,);]|$)",
        RegexOptions.Multiline)]
    private static partial Regex Assertion();

    [GeneratedRegex(
        @"(?:(?:environment|collectionVariables|globals?|variables)\.set|set(?:Environment|Global)Variable)"
        + @"\(\s*[""'](?<name>[^""'\n]{1,200})[""']\s*,\s*" + Actual + @"\s*\)")]
    private static partial Regex Assignment();
}
