using System.IO.Enumeration;
using System.Text.Json.Nodes;
using Json.Path;

namespace Workbench.Engine.Replay.Comparing;

/// <summary>
/// What a comparison leaves out. A rule is a JSONPath, <c>header:NAME</c>, one of <c>:headers</c>, <c>:body</c> and
/// <c>:hops</c>, or a bare name, which stands for a header and for a JSON key at any depth. Names may hold <c>*</c>.
/// </summary>
internal sealed class IgnoreRules(IEnumerable<string> rules)
{
    private const string HeaderPrefix = "header:";

    /// <summary>These differ between any two responses, or only repeat what the body and the connection say.</summary>
    private static readonly string[] ChangingHeaders =
    [
        "Date", "Age", "Expires", "Last-Modified", "ETag", "Content-Length", "Transfer-Encoding", "Connection", "Keep-Alive",
        "Retry-After", "Server-Timing", "Via", "Report-To", "Reporting-Endpoints", "NEL", "CF-Ray", "CF-Cache-Status", "X-Cache*",
        "X-Served-By", "X-Timer", "X-Runtime", "X-Amz-Cf-*", "X-Amz-Id-2", "*Request-Id", "*RequestId", "*Correlation-Id",
        "*Trace*", "*RateLimit*", "*Rate-Limit*", "*Response-Time", "*Service-Time",
    ];

    private readonly string[] _rules = [.. rules.Select(rule => rule.Trim())];

    public bool Body => _rules.Contains(":body");
    public bool Hops => _rules.Contains(":hops");

    /// <exception cref="FormatException">A rule is not valid.</exception>
    public static void Validate(IEnumerable<string> rules)
    {
        foreach (var rule in rules.Select(rule => rule.Trim()))
        {
            if (IsPath(rule))
            {
                JsonQuery.ParsePath(rule);
            }
            else if (rule is "" or ([':', ..] and not (":body" or ":hops" or ":headers")))
            {
                throw new FormatException($"\"{rule}\" is not a name, a JSONPath, header:NAME, :headers, :body or :hops");
            }
        }
    }

    public bool Header(string name) => _rules.Contains(":headers")
        || _rules.Select(WithoutPrefix).Concat(ChangingHeaders).Any(rule => FileSystemName.MatchesSimpleExpression(rule, name));

    public bool Key(string name) =>
        Array.Exists(_rules, rule => FileSystemName.MatchesSimpleExpression(rule, name, ignoreCase: false));

    /// <summary>The places in a document that the JSONPath rules select, as JSON Pointers.</summary>
    public IEnumerable<string> PointersIn(JsonNode? document) => _rules.Where(IsPath).SelectMany(rule =>
    {
        try
        {
            return JsonQuery.Match(document, rule).Select(match => match.Location!.AsJsonPointer());
        }
        catch (FormatException)
        {
            // A saved rule that is not valid hides nothing, so the difference that it was meant for shows.
            return [];
        }
    });

    private static string WithoutPrefix(string rule) =>
        rule.StartsWith(HeaderPrefix, StringComparison.OrdinalIgnoreCase) ? rule[HeaderPrefix.Length..].Trim() : rule;

    private static bool IsPath(string rule) => rule is "$" or ['$', '.' or '[', ..];
}
