using System.Text.RegularExpressions;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>Reads a URL as it is being typed, when it may be unfinished and may hold variables.</summary>
internal static partial class UrlText
{
    /// <summary>The scheme that the draft would be sent with.</summary>
    public static string SchemeOf(Shell shell)
    {
        var request = shell.Draft.Effective.Request;
        var url = request.Url.StartsWith("{{", StringComparison.Ordinal)
            ? shell.Environments.Scope.Preview(request.Url)
            : request.Url;
        var scheme = Scheme().Match(url) is { Success: true } match ? match.Groups[1].Value : request.Network.DefaultScheme;
        return Schemes.Supported.FirstOrDefault(known => known.Equals(scheme, StringComparison.OrdinalIgnoreCase)) ?? "http";
    }

    /// <summary>Whether the scheme starts with an HTTP request.</summary>
    public static bool IsWeb(string scheme) => scheme is "http" or "https" or "ws" or "wss";

    /// <summary>Quietens the scheme and punctuation, and masks a password and secret parameters.</summary>
    public static void Paint(string url, Span<Role> roles)
    {
        roles[..Scheme().Match(url).Length].Fill(Role.Muted);
        if (Password().Match(url).Groups[1] is { Success: true } password)
        {
            roles.Slice(password.Index, password.Length).Fill(Role.Secret);
        }

        foreach (Match parameter in Parameter().Matches(url))
        {
            var (name, value) = (parameter.Groups[1], parameter.Groups[2]);
            roles.Slice(parameter.Index, parameter.Length).Fill(Role.Muted);
            roles.Slice(name.Index, name.Length).Fill(Role.HeaderName);
            roles.Slice(value.Index, value.Length).Fill(Secrets.IsSecretName(name.Value) ? Role.Secret : Role.Text);
        }
    }

    [GeneratedRegex(@"^ *([A-Za-z][A-Za-z0-9]*)://")]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^(?>(?: *\w+://)?)[^/?#:@ ]*:([^/?# ]*)@")]
    private static partial Regex Password();

    [GeneratedRegex(@"[?&]([^=&#]*)=?([^&#]*)")]
    private static partial Regex Parameter();
}
