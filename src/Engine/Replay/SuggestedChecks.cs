using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>Turns a response into checks that it passes, and that a healthy response should pass tomorrow too.</summary>
internal static partial class SuggestedChecks
{
    private const int MostMembers = 12;
    private const int MostHops = 8;
    private const int LongestValue = 60;

    public static ValueList<Check> From(SendResult result)
    {
        var response = new ResponseValues(result.Transfer, result.TokenHops);
        var secrets = SecretFinder.In(result.Transfer, result.SecretValues, []);
        var checks = Head(response).Concat(Chain(response.Hops)).Concat(Body(response));
        return [.. checks.Select(check => IsSecret(check.Expected)
            ? check with { Comparison = Comparison.Exists, Expected = "" }
            : check with { Expected = Template.Escape(check.Expected) })];

        bool IsSecret(string text) => Secrets.Scrub(text, secrets).Contains(Secrets.Mask, StringComparison.Ordinal);
    }

    private static IEnumerable<Check> Head(ResponseValues response)
    {
        yield return new(Subject.Status, Expected: response.Read(Subject.Status, null)!);
        if (response.Read(Subject.Header, "Content-Type")?.Split(';')[0].Trim() is [_, ..] type)
        {
            yield return new(Subject.Header, "Content-Type", Comparison.Contains, type);
        }
    }

    /// <summary>
    /// Only a chain of redirects repeats itself. Retries and auth legs come and go, and hosts differ by environment.
    /// </summary>
    private static IEnumerable<Check> Chain(IReadOnlyList<Hop> hops)
    {
        if (hops.Count > 1 && hops.Skip(1).All(hop => hop.Cause == HopCause.Redirect))
        {
            yield return new(Subject.HopCount, Expected: $"{hops.Count}");
            foreach (var (index, hop) in hops.SkipLast(1).Take(MostHops).Index())
            {
                yield return new(Subject.HopStatus, $"{index + 1}", Expected: $"{hop.Status}");
            }
        }

        if (hops.Any(hop => hop.Cause == HopCause.Redirect) && UrlParser.TryParse(hops[^1].Url) is { } final)
        {
            yield return new(Subject.FinalUrl, null, Comparison.Contains, final.Path);
        }

        if (hops[^1].Location is { } location && UrlParser.TryParse(location) is { } target)
        {
            yield return new(Subject.HopLocation, "-1", Comparison.Contains, target.Path);
        }
    }

    private static IEnumerable<Check> Body(ResponseValues response)
    {
        try
        {
            return response.Json switch
            {
                JsonObject members => Members("$", members),
                JsonArray and [JsonObject first, ..] =>
                    Members("$[0]", first).Select(check => new Check(check.Subject, check.Argument, Comparison.Exists)),
                _ => [],
            };
        }
        catch (FormatException)
        {
            return [];
        }
    }

    private static IEnumerable<Check> Members(string parent, JsonObject members) => members.Take(MostMembers).Select(member =>
    {
        var path = Template.Escape(JsonQuery.Member(parent, member.Key));
        return IsSteady(member.Key, member.Value)
            ? new Check(Subject.JsonPath, path, Comparison.Is, JsonQuery.ToText(member.Value))
            : new Check(Subject.JsonPath, path, Comparison.Exists);
    });

    private static bool IsSteady(string name, JsonNode? value) => !Secrets.IsSecretName(name) && !ChangingName().IsMatch(name)
        && value?.GetValueKind() is not (JsonValueKind.Object or JsonValueKind.Array)
        && JsonQuery.ToText(value) is { Length: <= LongestValue } text && !ChangingValue().IsMatch(text);

    [GeneratedRegex(@"(^|_)(id|at)$|[a-z](Id|ID|At)$|(?i:uuid|time|date|nonce|expires|elapsed|duration)")]
    private static partial Regex ChangingName();

    /// <summary>Dates, times, timestamps, hashes and UUIDs.</summary>
    [GeneratedRegex(@"\d{4}-\d\d-\d\d|\d\d:\d\d:\d\d|\d{10}|[0-9a-fA-F-]{16}")]
    private static partial Regex ChangingValue();
}
