using System.Formats.Asn1;
using Workbench.Engine.Text;

namespace Workbench.Engine.Protocols.Ldap;

/// <summary>How an operation ended (RFC 4511, 4.1.9).</summary>
/// <param name="Challenge">The server's part of a SASL bind.</param>
internal sealed record LdapResult(int Code, string Message, byte[] Challenge)
{
    public const int SizeLimitExceeded = 4;
    public const int InvalidCredentials = 49;

    private string Meaning => Code switch
    {
        0 => "Success",
        1 => "Operations error",
        2 => "Protocol error",
        3 => "Time limit exceeded",
        SizeLimitExceeded => "Size limit exceeded",
        7 => "Authentication method not supported",
        8 => "Strong(er) authentication required",
        10 => "Referral",
        11 => "Administrative limit exceeded",
        13 => "Confidentiality required",
        14 => "SASL bind in progress",
        32 => "No such object",
        34 => "Invalid DN syntax",
        48 => "Inappropriate authentication",
        InvalidCredentials => "Invalid credentials",
        50 => "Insufficient access",
        51 => "Server is busy",
        52 => "Server is unavailable",
        53 => "Server is unwilling to perform",
        _ => $"Result {Code}",
    };

    public static LdapResult Read(AsnReader content)
    {
        var code = content.ReadEnumeratedBytes().ToArray().Aggregate(0, (sum, digit) => sum << 8 | digit);
        content.ReadOctetString();
        var result = new LdapResult(code, RawText.Decode(content.ReadOctetString()), []);
        var challenge = new Asn1Tag(TagClass.ContextSpecific, 7);
        while (content.HasData && content.PeekTag() != challenge)
        {
            content.ReadEncodedValue();
        }

        return content.HasData ? result with { Challenge = content.ReadOctetString(challenge) } : result;
    }

    public override string ToString() => Message.Length == 0 ? Meaning : $"{Meaning}: {Message}";
}
