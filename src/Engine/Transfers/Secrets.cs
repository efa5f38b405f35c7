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

    /// <summary>Keys and one-time codes are at least this long; words and ids under the same names seldom are.</summary>
    private const int ShortestKey = 16;

    private static readonly string[] SecretEndings =
    [
        "password", "passwordconfirmation", "passwordconfirm", "passwd", "passphrase", "secret", "token", "apikey", "accesskey",
        "secretkey", "privatekey", "subscriptionkey", "authkey", "signature", "credential", "credentials", "assertion",
        "sessionid", "devicecode", "codeverifier",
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

    /// <summary>
    /// Whether a parameter, header or variable is one. Names such as <c>key</c> and <c>code</c> are used for harmless things
    /// too, so there the value decides.
    /// </summary>
    public static bool IsSecret(string name, string value) =>
        IsSecretName(name) || (LooksLikeKey(value) && DoubtfulName().IsMatch(name));

    public static bool IsSecretHeader(string name) =>
        name.ToLowerInvariant() is "proxy-authorization" or "cookie" or "set-cookie" || IsSecretName(name);

    /// <summary>Keeps what helps in debugging: the auth scheme, cookie names and attributes, the rest of a URL.</summary>
    public static string MaskHeader(string name, string value) => name.ToLowerInvariant() switch
    {
        "authorization" or "proxy-authorization" =>
            value.Split(' ', 2) is [var scheme, var rest] ? $"{scheme} {Hide(rest)}" : Hide(value),
        "cookie" => MaskCookies(value),
        "set-cookie" => value.IndexOf(';') is >= 0 and var end ? MaskCookies(value[..end]) + value[end..] : MaskCookies(value),
        "link" => string.Join('>', value.Split('>').Select(MaskUrl)),
        _ when IsSecret(name, value) => Hide(value),
        _ => value.AsSpan().ContainsAny('/', '?', '#') ? MaskUrl(value) : value,
    };

    /// <summary>Takes a URL, or a sentence that quotes one.</summary>
    public static string MaskUrl(string url) => MaskPairs(url.Contains('@') ? UrlLogin().Replace(url, HideLogin) : url);

    /// <summary>
    /// Hides the values of secret names in JSON, XML, GraphQL, multipart or URL-encoded text, and leaves every other
    /// character alone.
    /// </summary>
    public static string MaskBody(string text)
    {
        var masked = NamedValue().Replace(text, HideIfSecretName);
        return MaskPairs(masked.Contains("\\\"", StringComparison.Ordinal)
            ? EscapedValue().Replace(masked, HideIfSecretName)
            : masked);
    }

    /// <summary>Hides known values, also in their URL-encoded forms.</summary>
    public static string Scrub(string text, IEnumerable<string> secretValues)
    {
        if (!MayHoldAny(text, secretValues))
        {
            return text;
        }

        var searched = secretValues.Where(value => value.Length >= ShortestScrubbed);
        foreach (var value in searched.OrderByDescending(value => value.Length))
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

    /// <summary>The names inside references are spared: a password that is "token" must not break <c>{{token}}</c>.</summary>
    public static string ScrubTemplate(string template, string[] secretValues) =>
        Template.MapLiterals(template, text => Scrub(text, secretValues));

    /// <summary>The passwords and tokens of a request, for <see cref="Scrub"/>.</summary>
    public static IEnumerable<string> ValuesOf(Request request) => new[]
    {
        request.Auth.Password, request.Auth.Token, request.Auth.OAuth.ClientSecret, request.Auth.OAuth.RefreshToken,
        request.Proxy.Password, request.Tls.KeyPassword, request.Proxy.Tls.KeyPassword,
    }.OfType<string>();

    public static Request Redact(Request request)
    {
        var (auth, body, proxy, http) = (request.Auth, request.Body, request.Proxy, request.Http);
        return request with
        {
            Url = MaskUrl(request.Url),
            DisabledParams = Redact(request.DisabledParams),
            UrlQuery = [.. request.UrlQuery.Select(MaskPairs)],
            Headers = Redact(request.Headers),
            Cookies = request.Cookies with { Values = [.. request.Cookies.Values.Select(MaskCookies)] },
            Tls = request.Tls with { KeyPassword = HideOrNull(request.Tls.KeyPassword) },
            Http = http with { Referer = UrlOrNull(http.Referer), RequestTarget = UrlOrNull(http.RequestTarget) },
            Network = request.Network with { DohUrl = UrlOrNull(request.Network.DohUrl) },
            Protocol = request.Protocol with
            {
                FtpAccount = HideOrNull(request.Protocol.FtpAccount),
                Quote = [.. request.Protocol.Quote.Select(command => LoginCommand().Replace(command, HideValue))],
            },
            Auth = auth with
            {
                // With no password, the user name is an API key.
                User = auth is { Password: "", User: { } key } ? Hide(key) : auth.User,
                Password = HideOrNull(auth.Password),
                Token = HideOrNull(auth.Token),
                OAuth = auth.OAuth with
                {
                    TokenUrl = UrlOrNull(auth.OAuth.TokenUrl),
                    DeviceUrl = UrlOrNull(auth.OAuth.DeviceUrl),
                    ClientSecret = HideOrNull(auth.OAuth.ClientSecret),
                    RefreshToken = HideOrNull(auth.OAuth.RefreshToken),
                },
            },
            Proxy = proxy with
            {
                Url = UrlOrNull(proxy.Url),
                PreProxy = UrlOrNull(proxy.PreProxy),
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

    /// <summary>Hides known values too, in every text of the request.</summary>
    public static Request Redact(Request request, string[] secretValues) => secretValues.Length == 0
        ? Redact(request)
        : RequestJson.MapText(
            Redact(request), (path, text) => RequestJson.IsEnum(path) ? text : ScrubTemplate(text, secretValues));

    /// <summary>A copy that is safe to store or print. It has no captured bytes.</summary>
    public static Hop Redact(Hop hop, IEnumerable<string> secretValues)
    {
        string[] values = [.. secretValues];
        string Text(string text) => Scrub(MaskUrl(text), values);
        ValueList<Field> Headers(ValueList<Field> headers) =>
            [.. headers.Select(header => header with { Value = Scrub(MaskHeader(header.Name, header.Value), values) })];
        ResponseHead Head(ResponseHead head) =>
            head with { Reason = Scrub(head.Reason, values), Headers = Headers(head.Headers) };

        var copy = hop.Copy();
        copy.Capture = null;
        copy.Url = Text(hop.Url);
        copy.Location = hop.Location is null ? null : Text(hop.Location);
        copy.Reason = hop.Reason is null ? null : Text(hop.Reason);
        copy.Changes = [.. hop.Changes.Select(change => change with { Text = Text(change.Text) })];
        copy.Notes = [.. hop.Notes.Select(note => note with { Text = Text(note.Text) })];
        copy.Request = hop.Request is null ? null : Redact(hop.Request, values);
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

    private static ValueList<Header> Redact(ValueList<Header> headers) =>
    [
        .. headers.Select(header => header.Value is { } value ? header with { Value = MaskHeader(header.Name, value) } : header),
    ];

    private static ValueList<Field> Redact(ValueList<Field> fields) =>
        [.. fields.Select(field => IsSecret(field.Name, field.Value) ? field with { Value = Hide(field.Value) } : field)];

    private static ValueList<FormPart> Redact(ValueList<FormPart> parts) =>
    [
        .. parts.Select(part => part with
        {
            Value = part.Source == PartSource.Text && IsSecret(part.Name, part.Value) ? Hide(part.Value) : part.Value,
            Parts = Redact(part.Parts),
        }),
    ];

    private static bool LooksLikeKey(string value) =>
        value.Length >= ShortestKey && !value.AsSpan().ContainsAny(' ', ':', '{')
        && value.Any(char.IsAsciiDigit) && value.Any(char.IsAsciiLetter);

    private static string MaskCookies(string cookies) => string.Join(';', cookies.Split(';').Select(pair =>
        pair.Split('=', 2) is [var name, var value] ? $"{name}={Hide(value)}" : pair.Trim() == "" ? pair : Hide(pair)));

    private static string MaskPairs(string text) => text.Contains('=') ? Pair().Replace(text, HideIfSecret) : text;

    private static string HideIfSecret(Match match) =>
        IsSecret(match.Groups["name"].Value, match.Groups["value"].Value) ? HideValue(match) : match.Value;

    /// <summary>Data is full of keys and codes, and a comparison has to see them change.</summary>
    private static string HideIfSecretName(Match match) =>
        IsSecretName(match.Groups["name"].Value) ? HideValue(match) : match.Value;

    private static string HideLogin(Match match) =>
        !match.Groups["alone"].Success || LooksLikeKey(match.Groups["value"].Value) ? HideValue(match) : match.Value;

    private static string HideValue(Match match)
    {
        var value = match.Groups["value"];
        var start = value.Index - match.Index;
        return match.Value[..start] + Hide(value.Value) + match.Value[(start + value.Length)..];
    }

    private static string? HideOrNull(string? value) => value is null ? null : Hide(value);

    private static string? UrlOrNull(string? url) => url is null ? null : MaskUrl(url);

    private static string Hide(string value) => value == "" || IsOnlyReferences(value) ? value : Mask;

    private static bool IsOnlyReferences(string value) =>
        value.Contains("{{", StringComparison.Ordinal) && !Template.Expand(value, _ => "").Any(char.IsLetterOrDigit);

    [GeneratedRegex(
        @"^(?:code|appid|sid|session|ticket)$|(?<!(?:idempotency|websocket|surrogate|cache|partition|public|row|sort)[-_]?)key$",
        RegexOptions.IgnoreCase)]
    private static partial Regex DoubtfulName();

    /// <summary>A password; one with a slash that was not escaped; or a user name alone, which may be a token.</summary>
    [GeneratedRegex(
        @"(?:^(?:[a-zA-Z][\w+.-]*:/+)?[^/?#@:]*|://[^/?#@:\s]*):(?<value>[^/?#]*)@"
        + @"|://[^/?#@:\[\s]*:(?![0-9]*(?:[/?#]|\{\{))(?<value>[^@\s]{1,256})@"
        + @"|(?<alone>://)(?<value>[^/?#@:\s]+)@")]
    private static partial Regex UrlLogin();

    [GeneratedRegex(@"(?<=^|[?&#])(?<name>[\w.%\[\]-]{1,64})=(?<value>[^&#""\r\n]*)")]
    private static partial Regex Pair();

    /// <summary>A JSON string, a GraphQL argument, an XML element and a form part.</summary>
    [GeneratedRegex(
        @"""(?<name>[\w.-]{1,64})""\s*:\s*""(?<value>(?>[^""\\]+|\\.)*)"""
        + @"|:(?<=[(,{\s](?<name>\w{1,64}):) *""(?<value>[^""\\\n]+)"""
        + @"|<(?:\w{1,64}:)?(?<name>[\w.-]{1,64})(?:\s[^<>]{0,500})?>(?<value>[^<\s][^<]*)</"
        + @"|; name=""(?<name>[^""\n]{1,64})""\r?\n\r?\n(?<value>[^\r\n]+)")]
    private static partial Regex NamedValue();

    /// <summary>JSON or GraphQL that is itself inside a JSON string.</summary>
    [GeneratedRegex(@":(?<=\b(?<name>[\w.-]{1,64})(?:\\"")?:) *\\""(?<value>[^""\\]+)\\""")]
    private static partial Regex EscapedValue();

    [GeneratedRegex(@"^[-+*]*(?:PASS|ACCT) (?<value>.+)", RegexOptions.IgnoreCase)]
    private static partial Regex LoginCommand();
}
