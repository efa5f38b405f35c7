using System.Buffers.Text;
using Workbench.Engine.Auth;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Who refused the request, and why: 407 against 401 against 403, the wrong scheme, and broken credentials.</summary>
internal static class AuthRules
{
    /// <summary>Strongest first, as --anyauth picks them. Negotiate comes late because it needs a ticket too.</summary>
    private static readonly (string Name, AuthSchemes Scheme)[] Answerable =
    [
        ("Digest", AuthSchemes.Digest), ("NTLM", AuthSchemes.Ntlm), ("Basic", AuthSchemes.Basic),
        ("Negotiate", AuthSchemes.Negotiate),
    ];

    public static IEnumerable<Finding> Apply(Evidence evidence)
    {
        var causes = new[] { BasicNewline(evidence), NoNetrcEntry(evidence) }.OfType<Finding>().ToList();
        var isExplained = causes.Count > 0 || RedirectRules.LostCredentials(evidence) is not null;
        var refusal = evidence.Status switch
        {
            407 => ProxyRefusal(evidence.Request, evidence.Answer!),
            401 when !isExplained => OriginRefusal(evidence.Request, evidence.Answer!),
            403 when !isExplained => Forbidden(evidence.Answer!),
            _ => null,
        };
        if (refusal is not null)
        {
            // A refused tunnel fails the transfer, and this is the cause.
            causes.Add(evidence.Error is not null && evidence.Answer!.Kind == HopKind.Tunnel
                ? refusal with { Severity = Severity.Error }
                : refusal);
        }

        return causes;
    }

    private static Finding ProxyRefusal(Request request, Hop hop)
    {
        var (offered, used) = (Offered(hop, "Proxy-Authenticate"), SchemeSent(hop, "Proxy-Authorization"));
        const string Who = "407 comes from the proxy, not the server";
        if (used is not null && IsAmong(used, offered))
        {
            return new(FindingKind.ProxyRefused, Severity.Warning, hop.Number,
                $"{Who}: it rejected the proxy user or password ({used}).");
        }

        if (used is null && request.Proxy.User is null)
        {
            return new(FindingKind.ProxyRefused, Severity.Warning, hop.Number,
                $"{Who}: it wants its own user and password{InBrackets(offered)}. Set the proxy user.");
        }

        var fix = Best(offered) is var (name, scheme) && scheme != request.Proxy.Schemes
            ? new Fix(FixKind.Auth, $"Use {name}", $"--proxy-{name.ToLowerInvariant()}",
                edit => edit with { Proxy = edit.Proxy with { Schemes = scheme } })
            : null;
        return new(FindingKind.OtherScheme, Severity.Warning, hop.Number, $"{Who}: it wants {Mismatch(offered, used)}.", fix);
    }

    private static Finding OriginRefusal(Request request, Hop hop)
    {
        var (offered, used) = (Offered(hop, "WWW-Authenticate"), SchemeSent(hop, "Authorization"));
        var (auth, host) = (request.Auth, Evidence.HostOf(hop));
        if (used is not null && IsAmong(used, offered))
        {
            var what = used.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? "token" : $"credentials ({used})";
            return new(FindingKind.Unauthorized, Severity.Warning, hop.Number,
                $"401: {host} rejected the {what}{StatedReason(hop)}.");
        }

        if (used is null && !auth.Enabled)
        {
            var fix = auth.User is null && auth.Token is null
                ? null
                : new Fix(FixKind.Auth, "Turn auth on", null, edit => edit with { Auth = edit.Auth with { Enabled = true } });
            return new(FindingKind.Unauthorized, Severity.Warning, hop.Number,
                $"401: {host} wants credentials{InBrackets(offered)} and no Authorization was sent.", fix);
        }

        if (offered.Count == 0
            || (used is null && Answerable.Any(each => auth.Schemes.HasFlag(each.Scheme) && offered.Contains(each.Name))))
        {
            return new(FindingKind.Unauthorized, Severity.Warning, hop.Number,
                $"401: {host} wants credentials{InBrackets(offered)}, and the auth settings gave none that fit.");
        }

        var hasUser = auth.User is not null || auth.Netrc != NetrcMode.Off || UrlParser.TryParse(request.Url)?.User is not null;
        var change = hasUser && request.Headers.Find("Authorization") is null && Best(offered) is var (name, scheme)
            ? new Fix(FixKind.Auth, $"Use {name}", $"--{name.ToLowerInvariant()}",
                edit => edit with { Auth = edit.Auth with { Enabled = true, Schemes = scheme } })
            : null;
        return new(FindingKind.OtherScheme, Severity.Warning, hop.Number, $"The server wants {Mismatch(offered, used)}.", change);
    }

    private static Finding Forbidden(Hop hop) => new(FindingKind.Forbidden, Severity.Warning, hop.Number, hop switch
    {
        { Kind: HopKind.Tunnel } => "403 comes from the proxy, not the server: it does not allow this tunnel.",
        _ when hop.Sent?.Header("Authorization") is not null =>
            $"403, not 401: {Evidence.HostOf(hop)} got the credentials, and they do not allow this{StatedReason(hop)}.",
        _ => $"403, not 401: {Evidence.HostOf(hop)} refuses this request without asking for credentials.",
    });

    /// <summary><c>echo user:password | base64</c> encodes echo's newline too.</summary>
    private static Finding? BasicNewline(Evidence evidence)
    {
        var hop = evidence.Attempt.FirstOrDefault(hop => WithoutNewline(hop.Sent?.Header("Authorization")) is not null);
        return hop is null
            ? null
            : new(FindingKind.BasicNewline, evidence.WasDenied ? Severity.Warning : Severity.Note, hop.Number,
                "The Basic value ends in a newline, as echo without -n leaves it.",
                new(FixKind.Auth, "Remove the newline", null, request => request with
                {
                    Headers =
                    [
                        .. request.Headers.Select(header =>
                            header.Is("Authorization") && WithoutNewline(header.Value) is { } value
                                ? header with { Value = value }
                                : header),
                    ],
                }));
    }

    private static string? WithoutNewline(string? authorization)
    {
        if (authorization?.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var token]
            || !scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) || !Base64.IsValid(token))
        {
            return null;
        }

        ReadOnlySpan<byte> login = Convert.FromBase64String(token);
        return login is [.., (byte)'\n'] ? $"{scheme} {Convert.ToBase64String(login.TrimEnd("\r\n"u8))}" : null;
    }

    /// <summary>Most hosts need no entry, so a missing one matters only where the login then failed.</summary>
    private static Finding? NoNetrcEntry(Evidence evidence) =>
        evidence.WasDenied && evidence.Noted(NoteKind.NoNetrcEntry) is var (hop, text)
            && Evidence.HostOf(hop) == Evidence.HostOf(evidence.Last) && evidence.Last.Sent?.Header("Authorization") is null
            ? new(FindingKind.NoNetrcEntry, Severity.Warning, hop.Number,
                $"{PlainWords.Sentence(text)} Add \"machine {UrlParser.TryParse(hop.Url)?.Host} login USER password SECRET\".")
            : null;

    private static IReadOnlyList<Challenge> Challenges(Hop hop, string header) =>
        [.. Challenge.ParseAll(hop.Response!.Headers.ValuesOf(header))];

    private static List<string> Offered(Hop hop, string header) =>
        [.. Challenges(hop, header).Select(challenge => challenge.Scheme).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>A value of one word is all secret, so it names no scheme.</summary>
    private static string? SchemeSent(Hop hop, string header) => hop.Sent?.Header(header)?.Split(' ', 2) switch
    {
        null => null,
        [var scheme, _] => scheme,
        _ => "a bare token",
    };

    private static bool IsAmong(string used, List<string> offered) =>
        offered.Count == 0 || offered.Contains(used, StringComparer.OrdinalIgnoreCase);

    private static (string Name, AuthSchemes Scheme)? Best(List<string> offered) =>
        Array.FindIndex(Answerable, each => offered.Contains(each.Name, StringComparer.OrdinalIgnoreCase)) is >= 0 and var index
            ? Answerable[index]
            : null;

    private static string Mismatch(List<string> offered, string? used) =>
        (offered.Count == 0 ? "credentials" : string.Join(" or ", offered)) + (used is null ? "" : $", not {used}");

    private static string InBrackets(List<string> offered) => offered.Count == 0 ? "" : $" ({string.Join(", ", offered)})";

    /// <summary>RFC 6750, 3.</summary>
    private static string StatedReason(Hop hop) =>
        Challenges(hop, "WWW-Authenticate")
            .Select(challenge => challenge.Parameters.ValueOf("error_description") ?? challenge.Parameters.ValueOf("error"))
            .FirstOrDefault(reason => reason is not null) is { } stated ? $": {stated.TrimEnd('.')}" : "";
}
