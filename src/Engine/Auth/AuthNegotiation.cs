using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Auth;

/// <summary>Whom a negotiation signs in to, and with what.</summary>
/// <param name="Handshake">The connection's own state, for the schemes that sign in a connection and not a request.</param>
internal sealed record AuthTarget(
    AuthSchemes Wanted, Credentials? Credentials, string Host, Handshake Handshake, byte[]? ChannelBinding);

/// <summary>
/// The auth policy toward the origin or the proxy: what to send now, and whether a challenge earns another leg. One wanted
/// scheme is used at once; with several, the first request goes bare and the strongest one on offer is picked.
/// </summary>
internal sealed class AuthNegotiation(TransferContext context, bool isProxy)
{
    /// <summary>A server that calls every nonce stale would otherwise be answered for ever.</summary>
    private const int MostLegs = 8;

    private static readonly AuthSchemes[] ByStrength =
        [AuthSchemes.Negotiate, AuthSchemes.Bearer, AuthSchemes.Digest, AuthSchemes.Ntlm, AuthSchemes.Basic];

    private AuthSchemes? _picked;
    private AuthSchemes _sent;
    private DigestSession? _digest;
    private bool _digestIsFresh;
    private bool _hasSignedInConnection;
    private bool _wasAskedForNtlm;
    private int _legs;

    /// <summary>Whether the request being sent only opens a handshake. Its body is then held back until the next leg.</summary>
    public bool IsOpening { get; private set; }

    private string Party => isProxy ? "proxy" : "origin";

    public static AuthSchemes WantedBy(AuthOptions auth) => auth switch
    {
        { Enabled: false } => AuthSchemes.Basic,
        { Schemes: not AuthSchemes.None } => auth.Schemes,
        { AwsSigV4: not null } => AuthSchemes.AwsSigV4,
        { Token: not null } => AuthSchemes.Bearer,
        _ => AuthSchemes.Basic,
    };

    public AuthSchemes Scheme(AuthSchemes wanted) => _picked is { } picked && (picked & wanted) == picked ? picked : wanted;

    /// <summary>The transfer is at another URL or attempt, which may bring a challenge of its own.</summary>
    public void Moved() => (_legs, _digestIsFresh, _wasAskedForNtlm) = (0, false, false);

    /// <summary>The peer took an opening request without asking for anything, so the real one goes bare.</summary>
    public void NotNeeded() => _picked = IsOpening ? AuthSchemes.None : _picked;

    /// <summary>The value for Authorization or Proxy-Authorization, if there is one to send.</summary>
    public string? Authorize(AuthTarget target, string method, string uri)
    {
        if (_hasSignedInConnection && target.Handshake.Stage == HandshakeStage.None)
        {
            (_picked, _hasSignedInConnection) = (null, false);
        }

        var (scheme, credentials) = (Scheme(target.Wanted), target.Credentials);
        var value = scheme switch
        {
            AuthSchemes.Bearer when context.Request.Auth.Token is { } token => $"Bearer {token}",
            AuthSchemes.Negotiate when isProxy || credentials is not null || context.Chain.IsTrusted => Negotiate(target),
            _ when credentials is null => null,
            AuthSchemes.Basic => $"Basic {Convert.ToBase64String(RawText.Encode($"{credentials.User}:{credentials.Password}"))}",
            AuthSchemes.Digest => _digest?.Authorize(credentials, method, uri),
            AuthSchemes.Ntlm => target.Handshake.NextNtlm(credentials),
            _ => null,
        };
        _sent = value is null ? AuthSchemes.None : scheme;
        IsOpening = credentials is not null && scheme switch
        {
            AuthSchemes.Digest => _digest is null,
            AuthSchemes.Ntlm => target.Handshake.Stage == HandshakeStage.Opened,
            _ => false,
        };
        if (value is not null || IsOpening)
        {
            context.Info($"{(isProxy ? "Proxy" : "Server")} auth using {Name(scheme)} with user '{credentials?.User}'");
        }

        return value;
    }

    /// <summary>The reason to send the request again, or null when this response asks nothing that can be answered.</summary>
    public string? Answer(AuthTarget target, ResponseHead response, bool connectionCloses)
    {
        if (response.Status != (isProxy ? 407 : 401))
        {
            _hasSignedInConnection = response.Status != 407 && target.Handshake.Accept();
            return null;
        }

        var offered = Challenge.ParseAll(response.Headers.ValuesOf(isProxy ? "Proxy-Authenticate" : "WWW-Authenticate")).ToList();
        var scheme = Array.Find(
            ByStrength, scheme => target.Wanted.HasFlag(scheme) && CanUse(scheme, target) && offered.Exists(Of(scheme)));
        if (scheme == AuthSchemes.None || ++_legs > MostLegs)
        {
            return null;
        }

        _picked = scheme;
        var challenges = offered.FindAll(Of(scheme));
        var challenge = challenges.Find(challenge => challenge.Token is not null) ?? challenges[0];
        var reason = scheme switch
        {
            AuthSchemes.Digest => AnswerDigest(challenges),
            AuthSchemes.Ntlm => AnswerNtlm(target, challenge, connectionCloses),
            AuthSchemes.Negotiate => AnswerNegotiate(target, challenge),
            _ => _sent == scheme ? null : Asked(scheme),
        };
        if (reason is null)
        {
            context.Info("Authentication problem. Ignoring this.");
        }

        return reason;
    }

    private static string Name(AuthSchemes scheme) => scheme switch
    {
        AuthSchemes.Basic => "Basic",
        AuthSchemes.Digest => "Digest",
        AuthSchemes.Ntlm => "NTLM",
        AuthSchemes.Negotiate => "Negotiate",
        _ => "Bearer",
    };

    private static Predicate<Challenge> Of(AuthSchemes scheme) => challenge => challenge.Is(Name(scheme));

    private string Asked(AuthSchemes scheme) => $"the {Party} asked for {Name(scheme)}";

    private bool CanUse(AuthSchemes scheme, AuthTarget target) =>
        scheme == AuthSchemes.Bearer ? !isProxy && context.Request.Auth.Token is not null : target.Credentials is not null;

    private string? AnswerDigest(List<Challenge> challenges)
    {
        var next = challenges.Select(DigestSession.From).FirstOrDefault(session => session is not null);
        var wasAnswered = _digestIsFresh && _sent == AuthSchemes.Digest;
        if (next is null || (wasAnswered && !next.IsStale))
        {
            return null;
        }

        (_digest, _digestIsFresh) = (next, true);
        return wasAnswered ? $"the {Party}'s Digest nonce was stale" : Asked(AuthSchemes.Digest);
    }

    private string? AnswerNtlm(AuthTarget target, Challenge challenge, bool connectionCloses)
    {
        if (challenge.Token is null || _sent != AuthSchemes.Ntlm)
        {
            // A server may ignore an opening that it did not ask for. Once it has asked, asking again is a refusal.
            var isRefusal = _sent == AuthSchemes.Ntlm && (_wasAskedForNtlm || target.Handshake.Stage != HandshakeStage.Opened);
            _wasAskedForNtlm = true;
            target.Handshake.Reset();
            return isRefusal ? null : Asked(AuthSchemes.Ntlm);
        }

        var failure = connectionCloses
            ? "the connection closed in the middle of the handshake"
            : target.Handshake.AnswerNtlm(challenge.Token, target);
        return failure is null ? $"answering the {Party}'s NTLM challenge" : GiveUp($"NTLM failed: {failure}");
    }

    private string? Negotiate(AuthTarget target)
    {
        var value = target.Handshake.TakeNegotiate(target.Credentials)
            ?? (StartNegotiate(target, null) ? target.Handshake.TakeNegotiate(target.Credentials) : null);
        return value is null ? null : $"Negotiate {value}";
    }

    private string? AnswerNegotiate(AuthTarget target, Challenge challenge)
    {
        var wasSent = _sent == AuthSchemes.Negotiate;
        if (wasSent ? challenge.Token is null : Scheme(target.Wanted) == target.Wanted)
        {
            return null;
        }

        return !StartNegotiate(target, wasSent ? challenge.Token : null) ? null
            : wasSent ? $"answering the {Party}'s Negotiate challenge"
            : Asked(AuthSchemes.Negotiate);
    }

    private bool StartNegotiate(AuthTarget target, string? serverToken)
    {
        var request = context.Request;
        var service = (isProxy ? request.Proxy.ServiceName : request.Auth.ServiceName) ?? "HTTP";
        var failure = target.Handshake.StepNegotiate(serverToken, target, service, request.Auth.Delegation);
        return failure is null || GiveUp($"Negotiate failed: {failure}") is not null;
    }

    private string? GiveUp(string why)
    {
        context.Info(why);
        context.Note(NoteKind.Other, why);
        return null;
    }
}
