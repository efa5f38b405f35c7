using System.Buffers.Binary;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Sftp;

/// <summary>A packet from an SFTP server, read field by field (draft-ietf-secsh-filexfer-02).</summary>
internal sealed class SftpPacket(SftpCode code, ReadOnlyMemory<byte> fields)
{
    public SftpCode Code => code;

    public static TransferException Malformed() => new(ErrorCode.Ssh, "The server sent a malformed SFTP packet");

    public static byte[] Number(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    public static byte[] Offset(long value) => [.. Number((uint)(value >> 32)), .. Number((uint)value)];

    public static byte[] Bytes(ReadOnlySpan<byte> value) => [.. Number((uint)value.Length), .. value];

    public static byte[] Name(string value) => Bytes(RawText.Encode(value));

    public uint ReadNumber() => BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);

    public long ReadSize() => BinaryPrimitives.ReadInt64BigEndian(Take(8).Span);

    public ReadOnlyMemory<byte> ReadBytes() => Take(ReadNumber());

    public string ReadText() => RawText.Decode(ReadBytes().Span);

    private ReadOnlyMemory<byte> Take(uint count)
    {
        var taken = count <= fields.Length ? fields[..(int)count] : throw Malformed();
        fields = fields[taken.Length..];
        return taken;
    }
}

internal enum SftpCode : byte
{
    Init = 1,
    Version = 2,
    Open = 3,
    Close = 4,
    Read = 5,
    Write = 6,
    SetStat = 9,
    OpenDir = 11,
    ReadDir = 12,
    Remove = 13,
    MkDir = 14,
    RmDir = 15,
    RealPath = 16,
    Stat = 17,
    Rename = 18,
    ReadLink = 19,
    SymLink = 20,
    Status = 101,
    Handle = 102,
    Data = 103,
    Name = 104,
    Attributes = 105,
}
