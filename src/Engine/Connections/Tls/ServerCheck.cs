using System.Globalization;
using System.Security.Cryptography.X509Certificates;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Tls;

/// <summary>
/// Decides whether the peer of one handshake is who it should be: by chain, revocation, name and pin, in that order.
/// </summary>
internal sealed class ServerCheck
{
    private readonly TransferContext _context;
    private readonly TlsOptions _options;
    private readonly string _host;
    private readonly TrustStore _store;
    private readonly RevocationLists? _revocations;

    /// <summary>Reads the files at once, so that a bad one fails before anything is sent.</summary>
    public ServerCheck(TransferContext context, TlsOptions options, string host)
    {
        (_context, _options, _host) = (context, options, host);
        _store = options.Insecure ? TrustStore.Empty : TrustStore.Open(context, options);
        if (options.CrlFile is { Length: > 0 } path)
        {
            _revocations = RevocationLists.Load(path);
            context.Info($"  CRLfile: {path}");
        }
    }

    /// <summary>The chain to record, and the failure to report if the connection must not be used.</summary>
    /// <param name="role">Server or Proxy.</param>
    public (ValueList<CertificateInfo> Chain, TransferException? Failure) Examine(
        IReadOnlyList<X509Certificate2> sent, string role)
    {
        var now = _context.Session.Time.GetUtcNow();
        using var verdict = _options.Insecure ? null : ChainVerifier.Verify(sent, _store, now);
        var problem = verdict is null ? null : verdict.Problem ?? _revocations?.Check(verdict.Chain, now);
        var shown = verdict is null || problem is not null ? sent : verdict.Chain;
        ValueList<CertificateInfo> chain = [.. shown.Select(CertificateFacts.Describe)];
        if (problem is not null)
        {
            if (problem == ChainProblem.UnknownIssuer && sent.Count == 1)
            {
                _context.Note(NoteKind.MissingIntermediate, $"The {role.ToLowerInvariant()} sent only its own certificate. "
                    + $"If \"{chain[0].Issuer}\" is an intermediate CA, it must send that too.");
            }

            return (chain, new(ErrorCode.PeerNotVerified, $"SSL certificate problem: {problem.Text}", problem.Detail));
        }

        var own = chain[0];
        _context.Info($"{role} certificate:");
        _context.Info($" subject: {own.Subject}");
        _context.Info($" start date: {Format(own.NotBefore)}");
        _context.Info($" expire date: {Format(own.NotAfter)}");
        return (chain, CheckName(sent[0], own) ?? CheckPin(own));
    }

    private static string Format(DateTimeOffset time) =>
        string.Create(CultureInfo.InvariantCulture, $"{time:MMM} {time.Day,2} {time:HH:mm:ss yyyy} GMT");

    private TransferException? CheckName(X509Certificate2 certificate, CertificateInfo facts)
    {
        if (!_options.Insecure)
        {
            if (!CertificateFacts.Matches(certificate, _host))
            {
                var message = facts.Names.Count > 0
                    ? $"SSL: no alternative certificate subject name matches target host name '{_host}'"
                    : $"SSL: certificate subject name '{CommonName(certificate)}' does not match target host name '{_host}'";
                return new(ErrorCode.PeerNotVerified, message, ErrorDetail.CertificateWrongName);
            }

            _context.Info($" {HowNameMatched(certificate, facts)}");
        }

        _context.Info($" issuer: {facts.Issuer}");
        _context.Info(
            _options.Insecure ? " SSL certificate verification skipped, continuing anyway." : " SSL certificate verify ok.");
        return null;
    }

    private static string CommonName(X509Certificate2 certificate) =>
        certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);

    private string HowNameMatched(X509Certificate2 certificate, CertificateInfo facts)
    {
        if (facts.Names.Count == 0)
        {
            return $"common name: {CommonName(certificate)} (matched)";
        }

        var exact = facts.Names.FirstOrDefault(name => name.Equals(_host, StringComparison.OrdinalIgnoreCase));
        var name = exact ?? $"*.{_host.Split('.', 2)[^1]}";
        var matched = Resolver.ParseAddress(_host) is null ? $"\"{name}\"" : "IP address!";
        return $"subjectAltName: host \"{_host}\" matched cert's {matched}";
    }

    /// <summary>A pin holds under -k too.</summary>
    private TransferException? CheckPin(CertificateInfo facts)
    {
        if (_options.PinnedPublicKey is not { Length: > 0 } pins)
        {
            return null;
        }

        _context.Info($" public key hash: {facts.Pin}");
        return PublicKeyPin.Allows(pins, facts.Pin!)
            ? null
            : new(ErrorCode.PinnedKeyMismatch, "SSL: public key does not match pinned public key");
    }
}
