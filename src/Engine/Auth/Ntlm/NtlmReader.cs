using System.Buffers.Binary;
using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Auth.Ntlm;

/// <summary>
/// Reads the fields of an NTLM message (MS-NLMP, 2.2). Whatever lies out of bounds is a <see cref="FormatException"/>.
/// </summary>
internal sealed class NtlmReader(byte[] message)
{
    public static ReadOnlySpan<byte> Signature => "NTLMSSP\0"u8;

    public uint Type => message.AsSpan().StartsWith(Signature) ? Number(8) : throw new FormatException("not an NTLM message");

    public NtlmFeatures Features => (NtlmFeatures)Number(Type switch { 1 => 12, 2 => 20, _ => 60 });

    public byte[] Bytes(long at, int length) => at + length <= message.Length
        ? message.AsSpan((int)at, length).ToArray()
        : throw new FormatException("the NTLM message is cut short");

    /// <summary>The payload that the length and offset at <paramref name="at"/> point to.</summary>
    public byte[] Payload(int at) => (ushort)Number(at) is > 0 and var length ? Bytes(Number(at + 4), length) : [];

    public string Text(int at) =>
        Features.HasFlag(NtlmFeatures.Unicode) ? Encoding.Unicode.GetString(Payload(at)) : RawText.Decode(Payload(at));

    /// <summary>A challenge's attributes. Older servers send none, or leave the field unflagged and meaningless.</summary>
    public List<NtlmAttribute> TargetInfo() =>
        Features.HasFlag(NtlmFeatures.TargetInfo) && message.Length >= 48 ? Attributes(Payload(40)) : [];

    public static List<NtlmAttribute> Attributes(ReadOnlySpan<byte> list)
    {
        var attributes = new List<NtlmAttribute>();
        while (list is [_, _, _, _, ..] and not [0, 0, ..])
        {
            var end = 4 + BinaryPrimitives.ReadUInt16LittleEndian(list[2..]);
            var value = end <= list.Length ? list[4..end] : throw new FormatException("an NTLM attribute is cut short");
            attributes.Add(new((NtlmAttributeId)BinaryPrimitives.ReadUInt16LittleEndian(list), value.ToArray()));
            list = list[end..];
        }

        return attributes;
    }

    private uint Number(int at) => BinaryPrimitives.ReadUInt32LittleEndian(Bytes(at, 4));
}

/// <summary>An AV_PAIR.</summary>
internal sealed record NtlmAttribute(NtlmAttributeId Id, byte[] Value);

internal enum NtlmAttributeId
{
    End = 0,
    Computer = 1,
    Domain = 2,
    DnsComputer = 3,
    DnsDomain = 4,
    DnsForest = 5,
    Time = 7,
    Service = 9,
    ChannelBinding = 10,
}

/// <summary>NegotiateFlags.</summary>
[Flags]
internal enum NtlmFeatures : uint
{
    None = 0,
    Unicode = 0x1,
    Oem = 0x2,
    RequestTarget = 0x4,
    Sign = 0x10,
    Seal = 0x20,
    LanManagerKey = 0x80,
    Ntlm = 0x200,
    Anonymous = 0x800,
    AlwaysSign = 0x8000,
    TargetIsDomain = 0x1_0000,
    TargetIsServer = 0x2_0000,
    ExtendedSecurity = 0x8_0000,
    TargetInfo = 0x80_0000,
    Version = 0x200_0000,
    Key128 = 0x2000_0000,
    KeyExchange = 0x4000_0000,
    Key56 = 0x8000_0000,
}
