using System.Security.Cryptography;
using System.Text;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Auth.Ntlm;

/// <summary>The client's two NTLM messages (MS-NLMP). The answer is always NTLMv2, whatever the age of the challenge.</summary>
internal static class NtlmMessages
{
    private const NtlmFeatures Offered = NtlmFeatures.Unicode | NtlmFeatures.Oem | NtlmFeatures.RequestTarget | NtlmFeatures.Ntlm
        | NtlmFeatures.AlwaysSign | NtlmFeatures.ExtendedSecurity;

    /// <summary>Like curl, keep the machine's real name to ourselves.</summary>
    private const string Workstation = "WORKSTATION";

    private const int AuthenticateHeaderSize = 64;

    /// <summary>Where a response's attributes begin, after the proof, version, time and nonce.</summary>
    private const int ResponseAttributesOffset = 44;

    /// <summary>What curl's limit of 1 KiB for the answer leaves for the server's names and ours.</summary>
    private const int MostNameBytes = 888;

    public static byte[] Negotiate() =>
        [.. NtlmReader.Signature, 1, 0, 0, 0, .. BitConverter.GetBytes((uint)Offered), .. new byte[16]];

    /// <param name="credentials"><c>DOMAIN\user</c> and <c>DOMAIN/user</c> are split; <c>user@domain</c> is sent whole.</param>
    /// <exception cref="FormatException">The challenge is malformed.</exception>
    /// <exception cref="TransferException">The names are too long.</exception>
    public static byte[] Authenticate(byte[] challenge, Credentials credentials, string host, byte[]? channelBinding)
    {
        var reader = new NtlmReader(challenge);
        if (reader.Type != 2)
        {
            throw new FormatException("the NTLM message is not a challenge");
        }

        var attributes = reader.TargetInfo();
        var serverTime = attributes.Find(attribute => attribute is { Id: NtlmAttributeId.Time, Value.Length: 8 })?.Value;

        // These two are the client's word on whom it is talking to, so a relay must not get to supply them.
        attributes.RemoveAll(attribute => attribute.Id is NtlmAttributeId.Service or NtlmAttributeId.ChannelBinding);
        var isUnicode = reader.Features.HasFlag(NtlmFeatures.Unicode);
        Func<string, byte[]> encode = isUnicode ? Encoding.Unicode.GetBytes : RawText.Encode;
        if (Write(attributes).Length + encode(credentials.User + Workstation).Length > MostNameBytes)
        {
            throw new TransferException(ErrorCode.OutOfMemory, "user + domain + host name too big for NTLM");
        }

        if (channelBinding is not null)
        {
            attributes.Add(new(NtlmAttributeId.ChannelBinding, NtlmV2.BindingHash(channelBinding)));
            attributes.Add(new(NtlmAttributeId.Service, Encoding.Unicode.GetBytes($"HTTP/{host}")));
        }

        var (domain, user) = SplitAccount(credentials.User);
        var key = NtlmV2.Key(user, domain, credentials.Password);
        var (serverNonce, clientNonce) = (reader.Bytes(24, 8), RandomNumberGenerator.GetBytes(8));
        var time = serverTime ?? BitConverter.GetBytes(DateTime.UtcNow.ToFileTimeUtc());
        return WriteAuthenticate(
            reader.Features & (Offered | NtlmFeatures.TargetInfo) & ~(isUnicode ? NtlmFeatures.Oem : NtlmFeatures.None),
            serverTime is null ? NtlmV2.LmResponse(key, serverNonce, clientNonce) : new byte[24],
            NtlmV2.NtResponse(key, serverNonce, clientNonce, time, Write(attributes)),
            encode(domain),
            encode(user),
            encode(Workstation),
            []);
    }

    /// <summary>What a message of any type says, for people. The password proof is left out.</summary>
    public static ValueList<Field> Describe(byte[] message)
    {
        var fields = new List<Field>();
        try
        {
            foreach (var field in Fields(new(message)))
            {
                fields.Add(field);
            }
        }
        catch (FormatException error)
        {
            fields.Add(new("Malformed", error.Message));
        }

        return [.. fields.Where(field => field.Value != "")];
    }

    private static IEnumerable<Field> Fields(NtlmReader reader)
    {
        yield return new("Message", reader.Type switch
        {
            1 => "type 1, negotiate",
            2 => "type 2, challenge",
            3 => "type 3, authenticate",
            var other => throw new FormatException($"there is no NTLM message of type {other}"),
        });
        yield return new("Flags", reader.Features.ToString());
        var attributes = new List<NtlmAttribute>();
        if (reader.Type == 2)
        {
            yield return new("Target", reader.Text(12));
            yield return new("Nonce", Convert.ToHexStringLower(reader.Bytes(24, 8)));
            attributes = reader.TargetInfo();
        }
        else if (reader.Type == 3)
        {
            var response = reader.Payload(20);
            yield return new("Domain", reader.Text(28));
            yield return new("User", reader.Text(36));
            yield return new("Workstation", reader.Text(44));
            yield return new("Response", response.Length switch { 0 => "anonymous", 24 => "NTLMv1", _ => "NTLMv2" });
            attributes = NtlmReader.Attributes(response.AsSpan(Math.Min(response.Length, ResponseAttributesOffset)));
        }

        foreach (var attribute in attributes)
        {
            yield return Describe(attribute);
        }
    }

    private static Field Describe(NtlmAttribute attribute)
    {
        var text = Encoding.Unicode.GetString(attribute.Value);
        return attribute.Id switch
        {
            NtlmAttributeId.Computer => new("Server name", text),
            NtlmAttributeId.Domain => new("Server domain", text),
            NtlmAttributeId.DnsComputer => new("DNS name", text),
            NtlmAttributeId.DnsDomain => new("DNS domain", text),
            NtlmAttributeId.DnsForest => new("DNS forest", text),
            NtlmAttributeId.Service => new("Service", text),
            NtlmAttributeId.ChannelBinding => new("Channel binding", Convert.ToHexStringLower(attribute.Value)),
            NtlmAttributeId.Time when attribute.Value.Length == 8 && BitConverter.ToInt64(attribute.Value) is >= 0 and var ticks
                && ticks <= DateTime.MaxValue.ToFileTimeUtc() => new("Server time", $"{DateTime.FromFileTimeUtc(ticks):u}"),
            _ => new($"Attribute {(int)attribute.Id}", Convert.ToHexStringLower(attribute.Value)),
        };
    }

    private static (string Domain, string User) SplitAccount(string account)
    {
        var at = account.Contains('\\') ? account.IndexOf('\\') : account.IndexOf('/');
        return at < 0 ? ("", account) : (account[..at], account[(at + 1)..]);
    }

    private static byte[] Write(List<NtlmAttribute> attributes) =>
    [
        .. attributes.Append(new(NtlmAttributeId.End, []))
            .SelectMany(attribute => (byte[])[.. Short((int)attribute.Id), .. Short(attribute.Value.Length), .. attribute.Value]),
    ];

    private static byte[] WriteAuthenticate(NtlmFeatures features, params byte[][] payloads)
    {
        List<byte> message = [.. NtlmReader.Signature, 3, 0, 0, 0];
        var offset = AuthenticateHeaderSize;
        foreach (var payload in payloads)
        {
            message.AddRange([.. Short(payload.Length), .. Short(payload.Length), .. BitConverter.GetBytes(offset)]);
            offset += payload.Length;
        }

        return [.. message, .. BitConverter.GetBytes((uint)features), .. payloads.SelectMany(payload => payload)];
    }

    private static byte[] Short(int value) =>
        value <= ushort.MaxValue ? [(byte)value, (byte)(value >> 8)] : throw new FormatException("an NTLM field is over 64 KiB");
}
