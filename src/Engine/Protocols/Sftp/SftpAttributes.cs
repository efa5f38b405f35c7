namespace Workbench.Engine.Protocols.Sftp;

/// <summary>What SFTP knows of a file. Each part may be absent, and an absent part is left unchanged when they are set.</summary>
internal sealed record SftpAttributes
{
    private const uint HasSize = 1;
    private const uint HasOwner = 2;
    private const uint HasMode = 4;
    private const uint HasTimes = 8;
    private const uint HasExtensions = 0x8000_0000;

    public long? Size { get; init; }
    public (uint User, uint Group)? Owner { get; init; }
    public uint? Mode { get; init; }
    public (uint Accessed, uint Modified)? Times { get; init; }

    public bool IsLink => (Mode & 0xF000) == 0xA000;

    public static SftpAttributes Read(SftpPacket packet)
    {
        var flags = packet.ReadNumber();
        var attributes = new SftpAttributes
        {
            Size = (flags & HasSize) == 0 ? null : packet.ReadSize(),
            Owner = (flags & HasOwner) == 0 ? null : (packet.ReadNumber(), packet.ReadNumber()),
            Mode = (flags & HasMode) == 0 ? null : packet.ReadNumber(),
            Times = (flags & HasTimes) == 0 ? null : (packet.ReadNumber(), packet.ReadNumber()),
        };
        for (var strings = (flags & HasExtensions) == 0 ? 0 : packet.ReadNumber() * 2L; strings > 0; strings--)
        {
            packet.ReadBytes();
        }

        return attributes.Size < 0 ? throw SftpPacket.Malformed() : attributes;
    }

    /// <summary>Without the size, which we never set.</summary>
    public byte[] Encode()
    {
        uint[] numbers =
        [
            (Owner is null ? 0 : HasOwner) | (Mode is null ? 0 : HasMode) | (Times is null ? 0 : HasTimes),
            .. Owner is var (user, group) ? [user, group] : Array.Empty<uint>(),
            .. Mode is { } mode ? [mode] : Array.Empty<uint>(),
            .. Times is var (accessed, modified) ? [accessed, modified] : Array.Empty<uint>(),
        ];
        return [.. numbers.SelectMany(SftpPacket.Number)];
    }
}
