using System.Buffers.Binary;

namespace Workbench.Engine.Protocols.Tftp;

/// <param name="Content">All that follows the two bytes of the code.</param>
internal readonly record struct TftpPacket(TftpCode Code, ReadOnlyMemory<byte> Content)
{
    /// <summary>The block's number, or an error's. -1 in a packet too short to have one.</summary>
    public int Number => Content.Length < 2 ? -1 : BinaryPrimitives.ReadUInt16BigEndian(Content.Span);

    public ReadOnlyMemory<byte> Payload => Content[Math.Min(2, Content.Length)..];

    public static TftpPacket Numbered(TftpCode code, ushort block, ReadOnlySpan<byte> payload = default) =>
        new(code, (byte[])[(byte)(block >> 8), (byte)block, .. payload]);

    public bool Is(TftpCode code, ushort block) => Code == code && Number == block;

    public byte[] Encode() => [0, (byte)Code, .. Content.Span];
}

internal enum TftpCode { Read = 1, Write, Data, Ack, Error, OptionAck }
