using System.Net;
using System.Runtime.CompilerServices;
using MailKit.Security;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Sasl;

/// <summary>How one protocol carries SASL (RFC 4422). Challenges and responses are in Base64.</summary>
internal interface ISaslCarrier
{
    Task<SaslReply> StartAsync(string mechanism, string? initialResponse);

    /// <param name="response">Null gives the mechanism up.</param>
    Task<SaslReply> RespondAsync(string? response);
}

/// <param name="Challenge">Null when the exchange is over.</param>
internal sealed record SaslReply(string? Challenge, bool IsSuccess = false);

/// <summary>
/// Signs in with MailKit's SASL mechanisms. Its clients are not used: they parse away the reply lines that curl prints, cannot
/// send a command that the user wrote, and do STARTTLS with their own certificate checks.
/// </summary>
/// <param name="service">The protocol's name in Kerberos and DIGEST-MD5.</param>
internal sealed class SaslLogin(StepLog log, LoginChoice choice, string service, ISaslCarrier carrier)
{
    private const int MaxRounds = 16;

    /// <summary>
    /// curl's order. SCRAM comes last, since curl's usual builds lack it and a server may offer it without having the keys.
    /// </summary>
    private static readonly string[] Preference =
    [
        "EXTERNAL", "GSSAPI", "DIGEST-MD5", "CRAM-MD5", "NTLM", "OAUTHBEARER", "XOAUTH2", "PLAIN", "LOGIN",
        "SCRAM-SHA-256", "SCRAM-SHA-1",
    ];

    public static TransferException Denied() => new(ErrorCode.LoginDenied, "Login denied");

    public static TransferException NoMechanism(IEnumerable<string> offered) => new(
        ErrorCode.LoginDenied,
        $"Login denied: no usable mechanism; the server offers {string.Join(", ", offered.DefaultIfEmpty("none"))}");

    /// <summary>For a protocol that has no other way to sign in.</summary>
    public async Task RunAsync(IReadOnlyCollection<string> offered, bool sendsInitialResponse)
    {
        if (!await TryAsync(offered, sendsInitialResponse))
        {
            throw NoMechanism(offered);
        }
    }

    /// <summary>False when no offered mechanism can be used. A refusal is final, so that a password is not tried twice.</summary>
    public async Task<bool> TryAsync(IReadOnlyCollection<string> offered, bool sendsInitialResponse)
    {
        foreach (var name in Preference.Where(name => offered.Contains(name, StringComparer.OrdinalIgnoreCase) && Suits(name)))
        {
            if (await TryAsync(name, Create(name), sendsInitialResponse))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>MailKit sets this only from its own clients, but several mechanisms name the server with it.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Uri")]
    private static extern void SetUri(SaslMechanism mechanism, Uri uri);

    private bool Suits(string name) => (choice.Mechanisms.Count == 0 || choice.Mechanisms.Contains(name)) && name switch
    {
        "OAUTHBEARER" or "XOAUTH2" => choice.Token is not null,
        "EXTERNAL" => choice.Mechanisms.Count > 0,
        "GSSAPI" => choice.Mechanisms.Count > 0 || choice is { Token: null, Credentials.Password: "" },
        _ => choice.Token is null,
    };

    private SaslMechanism Create(string name)
    {
        var auth = log.Request.Auth;
        var user = new NetworkCredential(choice.Credentials.User, choice.Token ?? choice.Credentials.Password);
        SaslMechanism mechanism = name switch
        {
            "EXTERNAL" => new ExternalMechanism(user),
            "GSSAPI" => new SaslMechanismGssapi(user.Password.Length == 0 ? CredentialCache.DefaultNetworkCredentials : user)
            {
                ServicePrincipalName = $"{auth.ServiceName ?? service}/{log.Url.Host}",
            },
            "DIGEST-MD5" => new SaslMechanismDigestMd5(user),
            "CRAM-MD5" => new SaslMechanismCramMd5(user),
            "NTLM" => new SaslMechanismNtlm(user),
            "OAUTHBEARER" => new SaslMechanismOAuthBearer(user),
            "XOAUTH2" => new SaslMechanismOAuth2(user),
            "PLAIN" => new SaslMechanismPlain(user) { AuthorizationId = auth.SaslAuthzid },
            "LOGIN" => new SaslMechanismLogin(user),
            "SCRAM-SHA-256" => new SaslMechanismScramSha256(user),
            _ => new SaslMechanismScramSha1(user),
        };
        if (Uri.TryCreate($"{service}://{log.Url.BracketedHost}:{log.Url.Port}", UriKind.Absolute, out var server))
        {
            SetUri(mechanism, server);
        }

        return mechanism;
    }

    private async Task<bool> TryAsync(string name, SaslMechanism mechanism, bool sendsInitialResponse)
    {
        string? initial = null;
        if (sendsInitialResponse && mechanism.SupportsInitialResponse && (initial = Answer(name, mechanism, "")) is null)
        {
            return false;
        }

        var reply = await carrier.StartAsync(name, initial);
        for (var round = 0; reply.Challenge is { } challenge && round < MaxRounds; round++)
        {
            var response = Answer(name, mechanism, challenge);
            reply = await carrier.RespondAsync(response);
            if (response is null)
            {
                return false;
            }
        }

        return reply.IsSuccess ? true : throw Denied();
    }

    private string? Answer(string name, SaslMechanism mechanism, string challenge)
    {
        try
        {
            return mechanism.Challenge(challenge.Length == 0 ? null : challenge, log.Token);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // A malformed challenge surfaces as whatever the mechanism's parser happens to throw.
            log.Note($"Cannot use {name}: {error.Message}");
            return null;
        }
    }

    /// <summary>RFC 4422, appendix A: TLS has already said who we are. MailKit lacks this one.</summary>
    private sealed class ExternalMechanism(NetworkCredential user) : SaslMechanism(user)
    {
        public override string MechanismName => "EXTERNAL";
        public override bool SupportsInitialResponse => true;

        protected override byte[] Challenge(byte[]? token, int startIndex, int length, CancellationToken cancellationToken) =>
            System.Text.Encoding.UTF8.GetBytes(Credentials.UserName);
    }
}
