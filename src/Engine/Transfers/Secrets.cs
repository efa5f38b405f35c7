using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Transfers;

/// <summary>
/// Decides what is a secret and hides it. A secret is found by where it stands (a password, an Authorization header, a field
/// named like a token) or by its value, for secret variables. A <c>{{reference}}</c> is no secret, and stays.
/// </summary>
internal static partial class Secrets
{
    public const string Mask = "********";

    /// <summary>Shorter values would match ordinary text all over.</summary>
    private const int ShortestScrubbed = 4;

    private static readonly string[] SecretEndings =
    [
        "password", "passwd", "passphrase", "secret", "token", "apikey", "accesskey", "secretkey", "privatekey", "subscriptionkey",
        "signature", "credential", "credentials", "assertion", "sessionid", "devicecode",
    ];

    public static bool IsSecretName(string name)
    {
        Span<char> letters = stackalloc char[64];
        var length = 0;
        foreach (var character in name.AsSpan(Math.Max(0, name.Length - letters.Length)))
        {
            if (char.IsAsciiLetterOrDigit(character))
            {
                letters[length++] = char.ToLowerInvariant(character);
            }
        }

        letters = letters[..length];
        foreach (var ending in SecretEndings)
        {
            if (letters.EndsWith(ending))
            {
                return !letters.EndsWith("pagetoken") && letters is not "accesscontrolallowcredentials";
            }
        }

        return letters is "pass" or "pwd" or "jwt" or "sig" or "auth" or "xauth" or "authorization";
    }

    public static bool IsSecretHeader(string name) =>
        name.ToLowerInvariant() is "proxy-authorization" or "cookie" or "set-cookie" || IsSecretName(name);

    /// <summary>Keeps what helps in debugging: the auth scheme, cookie names and attributes, the rest of a URL.</summary>
    public static string MaskHeader(string name, string value) => name.ToLowerInvariant() switch
    {
        "authorization" or "proxy-authorization" when value.Split(' ', 2) is [var scheme, var rest] => $"{scheme} {Hide(rest)}",
        "cookie" => MaskCookies(value),
        "set-cookie" => value.IndexOf(';') is >= 0 and var end ? MaskCookies(value[..end]) + value[end..] : MaskCookies(value),
        "location" or "referer" or ":path" => MaskUrl(value),
        _ => IsSecretName(name) ? Hide(value) : value,
    };

    public static string MaskUrl(string url) => MaskPairs(url.Contains('@') ? UrlPassword().Replace(url, HideValue) : url);

    /// <summary>Hides the values of secret names in JSON or URL-encoded text, and leaves every other character alone.</summary>
    public static string MaskBody(string text) => MaskPairs(JsonMember().Replace(text, HideIfSecret));

    /// <summary>Hides known values, also in their URL-encoded forms.</summary>
    public static string Scrub(string text, IEnumerable<string> secretValues)
    {
        if (!MayHoldAny(text, secretValues))
        {
            return text;
        }

        foreach (var value in secretValues.Where(value => value.Length >= ShortestScrubbed).OrderByDescending(value => value.Length))
        {
            var encoded = Percent.Encode(value);
            text = text.Replace(value, Mask, StringComparison.Ordinal);
            if (encoded != value)
            {
                text = text.Replace(encoded, Mask, StringComparison.OrdinalIgnoreCase)
                    .Replace(encoded.Replace("%20", "+"), Mask, StringComparison.OrdinalIgnoreCase);
            }
        }

        return text;
    }

    /// <summary>The passwords and tokens of a request, for <see cref="Scrub"/>.</summary>
    public static IEnumerable<string> ValuesOf(Request request) => new[]
    {
        request.Auth.Password, request.Auth.Token, request.Auth.OAuth.ClientSecret, request.Auth.OAuth.RefreshToken,
        request.Proxy.Password, request.Tls.KeyPassword, request.Proxy.Tls.KeyPassword,
    }.OfType<string>();

    public static Request Redact(Request request)
    {
        var (auth, body, proxy) = (request.Auth, request.Body, request.Proxy);
        return request with
        {
            Url = MaskUrl(request.Url),
            DisabledParams = Redact(request.DisabledParams),
            UrlQuery = [.. request.UrlQuery.Select(MaskPairs)],
            Headers = Redact(request.Headers),
            Cookies = request.Cookies with { Values = [.. request.Cookies.Values.Select(MaskCookies)] },
            Tls = request.Tls with { KeyPassword = HideOrNull(request.Tls.KeyPassword) },
            Auth = auth with
            {
                // With no password, the user name is an API key.
                User = auth is { Password: "", User: { } key } ? Hide(key) : auth.User,
                Password = HideOrNull(auth.Password),
                Token = HideOrNull(auth.Token),
                OAuth = auth.OAuth with { ClientSecret = HideOrNull(auth.OAuth.ClientSecret), RefreshToken = HideOrNull(auth.OAuth.RefreshToken) },
            },
            Proxy = proxy with
            {
                Url = proxy.Url is null ? null : MaskUrl(proxy.Url),
                PreProxy = proxy.PreProxy is null ? null : MaskUrl(proxy.PreProxy),
                Password = HideOrNull(proxy.Password),
                Headers = Redact(proxy.Headers),
                Tls = proxy.Tls with { KeyPassword = HideOrNull(proxy.Tls.KeyPassword) },
            },
            Body = body with
            {
                Text = body.Text is null ? null : MaskBody(body.Text),
                Variables = body.Variables is null ? null : MaskBody(body.Variables),
                Fields = Redact(body.Fields),
                Pieces = [.. body.Pieces.Select(piece => piece with { Value = MaskBody(piece.Value) })],
                Parts = Redact(body.Parts),
            },
        };
    }

    /// <summary>A copy that is safe to store or print. It has no captured bytes.</summary>
    public static Hop Redact(Hop hop, IEnumerable<string> secretValues)
    {
        string[] values = [.. secretValues];
        string Text(string text) => Scrub(MaskUrl(text), values);
        ValueList<Field> Headers(ValueList<Field> headers) =>
            [.. headers.Select(header => header with { Value = Scrub(MaskHeader(header.Name, header.Value), values) })];
        ResponseHead Head(ResponseHead head) => head with { Reason = Scrub(head.Reason, values), Headers = Headers(head.Headers) };

        var copy = hop.Copy();
        copy.Capture = null;
        copy.Url = Text(hop.Url);
        copy.Location = hop.Location is null ? null : Text(hop.Location);
        copy.Request = hop.Request is null ? null : Scrub(Redact(hop.Request), values);
        copy.Sent = hop.Sent is { } sent ? sent with { Target = Text(sent.Target), Headers = Headers(sent.Headers) } : null;
        copy.Interim = [.. hop.Interim.Select(Head)];
        copy.Response = hop.Response is null ? null : Head(hop.Response);
        copy.Trailers = Headers(hop.Trailers);
        copy.Cookies = [.. hop.Cookies.Select(cookie => cookie with { Value = Hide(cookie.Value) })];
        copy.Dialogue = [.. hop.Dialogue.Select(line => line with { Text = Scrub(MaskBody(line.Text), values) })];
        copy.Error = hop.Error is { } error ? error with { Message = Text(error.Message) } : null;
        return copy;
    }

    /// <summary>Most texts hold no secret, and a run scrubs dozens for each hop.</summary>
    private static bool MayHoldAny(string text, IEnumerable<string> values)
    {
        foreach (var value in values)
        {
            if (text.Contains(value, StringComparison.Ordinal) || text.AsSpan().ContainsAny('%', '+'))
            {
                return true;
            }
        }

        return false;
    }

    private static Request Scrub(Request request, string[] values) =>
        values.Length == 0 ? request : RequestJson.MapText(request, (path, text) => RequestJson.IsEnum(path) ? text : Scrub(text, values));

    private static ValueList<Header> Redact(ValueList<Header> headers) =>
        [.. headers.Select(header => header.Value is null ? header : header with { Value = MaskHeader(header.Name, header.Value) })];

    private static ValueList<Field> Redact(ValueList<Field> fields) =>
        [.. fields.Select(field => IsSecretName(field.Name) ? field with { Value = Hide(field.Value) } : field)];

    private static ValueList<FormPart> Redact(ValueList<FormPart> parts) =>
    [
        .. parts.Select(part => part with
        {
            Value = part.Source == PartSource.Text && IsSecretName(part.Name) ? Hide(part.Value) : part.Value,
            Parts = Redact(part.Parts),
        }),
    ];

    private static string MaskCookies(string cookies) =>
        string.Join(';', cookies.Split(';').Select(pair => pair.Split('=', 2) is [var name, var value] ? $"{name}={Hide(value)}" : pair));

    private static string MaskPairs(string text) => text.Contains('=') ? Pair().Replace(text, HideIfSecret) : text;

    private static string HideIfSecret(Match match) => IsSecretName(match.Groups["name"].Value) ? HideValue(match) : match.Value;

    private static string HideValue(Match match)
    {
        var value = match.Groups["value"];
        var start = value.Index - match.Index;
        return match.Value[..start] + Hide(value.Value) + match.Value[(start + value.Length)..];
    }

    private static string? HideOrNull(string? value) => value is null ? null : Hide(value);

    private static string Hide(string value) =>
        value == "" || (value.Contains("{{", StringComparison.Ordinal) && !Template.Expand(value, _ => "").Any(char.IsLetterOrDigit)) ? value : Mask;

    [GeneratedRegex(@"^(?:[a-zA-Z][\w+.-]*:/+)?[^/?#@:]*:(?<value>[^/?#]*)@")]
    private static partial Regex UrlPassword();

    [GeneratedRegex(@"(?<=^|[?&#])(?<name>[\w.%\[\]-]{1,64})=(?<value>[^&#""\r\n]*)")]
    private static partial Regex Pair();

    [GeneratedRegex(@"""(?<name>[\w.-]{1,64})""\s*:\s*""(?<value>(?>[^""\\]+|\\.)*)""")]
    private static partial Regex JsonMember();
}
