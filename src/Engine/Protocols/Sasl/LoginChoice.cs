using Workbench.Engine.Auth;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Sasl;

/// <summary>Who signs in to a mail or directory server, and by which mechanisms (RFC 2384, RFC 5092).</summary>
/// <param name="Mechanisms">Those named by <c>AUTH=</c>. Empty allows any.</param>
internal sealed record LoginChoice(Credentials Credentials, string? Token, IReadOnlyList<string> Mechanisms)
{
    private const string Option = "AUTH=";

    /// <summary>Null when there is nobody to sign in. --login-options wins over <c>user;AUTH=…</c> in the URL.</summary>
    public static LoginChoice? Of(TransferContext context)
    {
        var (auth, credentials) = (context.Request.Auth, context.Credentials);
        var options = auth.LoginOptions ?? Percent.Decode(context.Url.LoginOptions ?? "");
        string[] named = [.. options.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(Mechanism)];
        var token = auth.Enabled && !string.IsNullOrEmpty(auth.Token) ? auth.Token : null;
        return credentials is null && token is null && !named.Contains("EXTERNAL")
            ? null
            : new(credentials ?? new("", ""), token, named.Contains("*") ? [] : named);
    }

    /// <summary>Whether a protocol's own password command, such as <c>+APOP</c>, may stand in for SASL.</summary>
    public bool AllowsCommand(string name) => Token is null && (Mechanisms.Count == 0 || Mechanisms.Contains(name));

    private static string Mechanism(string option) => option.StartsWith(Option, StringComparison.OrdinalIgnoreCase)
        ? option[Option.Length..].ToUpperInvariant()
        : throw new TransferException(ErrorCode.MalformedUrl, $"Unknown login option {option}; use AUTH=MECHANISM");
}
