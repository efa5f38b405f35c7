using System.Diagnostics.CodeAnalysis;
using Workbench.Engine.Auth.Ntlm;

namespace Workbench.Engine.Auth;

internal enum HandshakeStage { None, Opened, Answered, Accepted }

/// <summary>
/// How far NTLM or Negotiate has come on one connection. They sign in the connection, so it is theirs alone after.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Accept releases it; an abandoned one holds only safe handles.")]
internal sealed class Handshake
{
    private NegotiateSession? _negotiate;
    private string? _nextToken;

    /// <summary>Stands for whoever holds the Kerberos ticket, when no name was given.</summary>
    public static Credentials TicketHolder { get; } = new("", "");

    public HandshakeStage Stage { get; private set; }

    /// <summary>Null while nobody has signed in.</summary>
    public Credentials? Owner { get; private set; }

    public void Reset() => (Stage, _nextToken) = (HandshakeStage.None, null);

    /// <summary>Notes that the last leg was not refused, and says whether the connection is now signed in by NTLM.</summary>
    public bool Accept()
    {
        _negotiate?.Dispose();
        _negotiate = null;
        Stage = Stage == HandshakeStage.Answered ? HandshakeStage.Accepted : Stage;
        return Stage == HandshakeStage.Accepted;
    }

    public string? NextNtlm(Credentials credentials)
    {
        Owner = credentials;
        if (Stage is HandshakeStage.Answered or HandshakeStage.Accepted)
        {
            return null;
        }

        var token = _nextToken ?? Convert.ToBase64String(NtlmMessages.Negotiate());
        (Stage, _nextToken) = (_nextToken is null ? HandshakeStage.Opened : HandshakeStage.Answered, null);
        return $"NTLM {token}";
    }

    /// <summary>Works out the last leg, or says why it cannot.</summary>
    public string? AnswerNtlm(string challenge, AuthTarget target)
    {
        try
        {
            var message = Stage == HandshakeStage.Opened
                ? Convert.FromBase64String(challenge)
                : throw new FormatException("the credentials were refused");
            var answer = NtlmMessages.Authenticate(message, target.Credentials!, target.Host, target.ChannelBinding);
            _nextToken = Convert.ToBase64String(answer);
            return null;
        }
        catch (FormatException error)
        {
            Reset();
            return error.Message;
        }
    }

    /// <summary>Works out the first token, or the answer to the server's; or says why it cannot.</summary>
    public string? StepNegotiate(string? serverToken, AuthTarget target, string service, string? delegation)
    {
        if (serverToken is null || _negotiate is null)
        {
            _negotiate?.Dispose();
            _negotiate = new(target.Credentials, target.Host, service, delegation, target.ChannelBinding);
        }

        _nextToken = _negotiate.Next(serverToken);
        return _nextToken is null ? _negotiate.Failure ?? "the credentials were refused" : null;
    }

    public string? TakeNegotiate(Credentials? credentials)
    {
        var token = _nextToken;
        (_nextToken, Owner) = (null, token is null ? Owner : credentials ?? TicketHolder);
        return token;
    }
}
