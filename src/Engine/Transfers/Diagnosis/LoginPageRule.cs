using System.Text;
using System.Text.RegularExpressions;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>An API call that "succeeded" with a page asking a person to sign in.</summary>
internal static partial class LoginPageRule
{
    private const int BytesSearched = 256 * 1024;

    public static IEnumerable<Finding> Apply(Evidence evidence)
    {
        var last = evidence.Last;
        if (evidence.Status is < 200 or >= 300 || evidence.Attempt is not [var first, ..]
            || last.Response?.Header("Content-Type")?.Contains("html", StringComparison.OrdinalIgnoreCase) != true
            || LoginPath().IsMatch(PathOf(first)) || !IsApiCall(first))
        {
            yield break;
        }

        var page = Encoding.Latin1.GetString(last.Capture?.Body.ToArray(BytesSearched) ?? []);
        if (LoginPath().IsMatch(PathOf(last)) || PasswordField().IsMatch(page))
        {
            var cause = RedirectRules.LostCredentials(evidence) is { } lost
                ? $"Hop {lost.Number} left the credentials behind."
                : "Its credentials are missing, expired or not accepted.";
            yield return new(FindingKind.LoginPage, Severity.Warning, last.Number,
                $"This {last.Status} is an HTML login page, not the API's answer. {cause}");
        }
    }

    private static bool IsApiCall(Hop hop) =>
        DataType().IsMatch($"{hop.Sent?.Header("Accept")} {hop.Sent?.Header("Content-Type")}")
        || hop.Sent?.Header("Authorization") is not null || ApiUrl().IsMatch(hop.Url.Split('?')[0]);

    private static string PathOf(Hop hop) => UrlParser.TryParse(hop.Url)?.Path ?? "";

    [GeneratedRegex(@"\b(?:log[-_]?[io]n|sign[-_]?[io]n|sso|saml2?|authorize)\b", RegexOptions.IgnoreCase)]
    private static partial Regex LoginPath();

    [GeneratedRegex("""\btype ?= ?["']?password\b""", RegexOptions.IgnoreCase)]
    private static partial Regex PasswordField();

    [GeneratedRegex("^(?!.*html).*(?:json|xml)", RegexOptions.IgnoreCase)]
    private static partial Regex DataType();

    [GeneratedRegex(@"/(?:api|graphql|rest|v\d+)\b|\.json$", RegexOptions.IgnoreCase)]
    private static partial Regex ApiUrl();
}
