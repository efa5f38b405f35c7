using System.Buffers.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector;

/// <summary>
/// Finds JSON Web Tokens (RFC 7519) in text and lists their claims. The signature is neither checked nor shown.
/// </summary>
internal static partial class Jwt
{
    private const int MostTokens = 8;
    private const long LatestTime = 253_402_300_799;

    public static bool IsIn(string text) => Token().IsMatch(text);

    public static void DescribeAll(Sheet sheet, string text)
    {
        foreach (var match in Token().Matches(text).DistinctBy(match => match.Value).Take(MostTokens))
        {
            if (Members(match.Groups[1].Value) is { } header && Members(match.Groups[2].Value) is { } claims)
            {
                HeaderDecoder.Title(sheet, "JWT, signature not checked");
                foreach (var (name, value) in header.Concat(claims))
                {
                    Claim(sheet, name, value);
                }
            }
        }
    }

    private static void Claim(Sheet sheet, string name, string value)
    {
        var role = Role.Text;
        if (name is "exp" or "nbf" or "iat" && long.TryParse(value.Split('.')[0], out var seconds)
            && seconds is >= 0 and <= LatestTime)
        {
            var time = DateTimeOffset.FromUnixTimeSeconds(seconds);
            var fault = name == "exp" && time < DateTimeOffset.UtcNow ? ": expired"
                : name == "nbf" && time > DateTimeOffset.UtcNow ? ": not valid yet" : "";
            (value, role) = (Sheet.When(time) + fault, fault == "" ? Role.Text : Role.Error);
        }

        var shown = Secrets.IsSecretName(name) ? sheet.Masking.Secret(value) : sheet.Masking.Text(value);
        sheet.Fact(name, shown, role, HeaderDecoder.Indent);
    }

    private static List<(string Name, string Value)>? Members(string part)
    {
        try
        {
            return [.. JsonElement.Parse(Base64Url.DecodeFromChars(part)).EnumerateObject()
                .Select(member => (member.Name, member.Value.ToString()))];
        }
        catch (Exception error) when (error is FormatException or JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Both parts are JSON objects, so both start as <c>{"</c> encodes.</summary>
    [GeneratedRegex(@"(?<![\w-])(eyJ(?>[\w-]+))\.(ey(?>[\w-]+))\.[\w-]*")]
    private static partial Regex Token();
}
