using System.Buffers.Text;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Auth;
using Workbench.Engine.Auth.Ntlm;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Inspector;

/// <summary>Spells out what a header's value encodes: challenges, Basic credentials, NTLM messages and JWTs.</summary>
internal static class HeaderDecoder
{
    public const int Indent = 4;

    public static void Decode(Sheet sheet, string name, string value)
    {
        var who = name.StartsWith("Proxy-", StringComparison.OrdinalIgnoreCase) ? "proxy" : "server";
        if (name.ToLowerInvariant() is "www-authenticate" or "proxy-authenticate")
        {
            foreach (var challenge in Challenge.ParseAll([value]))
            {
                Title(sheet, $"The {who} asks for {challenge.Scheme}");
                Describe(sheet, challenge, secretNames: []);
            }
        }
        else if (name.ToLowerInvariant() is "authorization" or "proxy-authorization"
            && Challenge.ParseAll([value]) is [var answer, ..])
        {
            DescribeAnswer(sheet, answer);
        }

        Jwt.DescribeAll(sheet, value);
    }

    public static void Title(Sheet sheet, string text) =>
        sheet.Add(($"  {Glyphs.Current.Because} ", Role.Faint), (text, Role.Info));

    private static void DescribeAnswer(Sheet sheet, Challenge answer)
    {
        if (answer.Is("Basic") && Bytes(answer.Token) is { } bytes
            && RawText.Decode(bytes).Split(':', 2) is [var user, var password])
        {
            // With no password, the user name is an API key.
            sheet.Fact("User", password == "" ? sheet.Masking.Secret(user) : sheet.Masking.Text(user), indent: Indent);
            sheet.Fact("Password", sheet.Masking.Secret(password), indent: Indent);
        }
        else if (answer.Is("Digest") || answer.Is("NTLM") || answer.Is("Negotiate"))
        {
            Describe(sheet, answer, secretNames: ["response"]);
        }
    }

    private static void Describe(Sheet sheet, Challenge challenge, string[] secretNames)
    {
        foreach (var (name, value, _) in challenge.Parameters)
        {
            var isSecret = secretNames.Contains(name, StringComparer.OrdinalIgnoreCase);
            sheet.Fact(name, isSecret ? sheet.Masking.Secret(value) : sheet.Masking.Url(value), indent: Indent);
        }

        if (Bytes(challenge.Token) is not { } token)
        {
            return;
        }

        // SPNEGO wraps the NTLM message, which runs to the end of the token or to a signature after it.
        if (token.AsSpan().IndexOf("NTLMSSP\0"u8) is >= 0 and var start)
        {
            foreach (var (name, value, _) in NtlmMessages.Describe(token[start..]))
            {
                sheet.Fact(name, value, indent: Indent);
            }
        }
        else if (challenge.Is("Negotiate"))
        {
            sheet.Fact("Token", $"SPNEGO or Kerberos, {Units.Size(token.Length)}", indent: Indent);
        }
    }

    private static byte[]? Bytes(string? token) =>
        token is not null && Base64.IsValid(token) ? Convert.FromBase64String(token) : null;
}
