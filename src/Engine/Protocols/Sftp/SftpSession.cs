using System.Buffers.Binary;
using Workbench.Engine.Protocols.Ssh;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;
using static Workbench.Engine.Protocols.Sftp.SftpPacket;

namespace Workbench.Engine.Protocols.Sftp;

/// <summary>Version 3 of SFTP on an SSH channel: numbered requests, of which many may be under way, and their replies.</summary>
internal sealed class SftpSession(StepLog log, SshChannel channel)
{
    private const uint ProtocolVersion = 3;
    private const int MaxPacket = 1 << 20;

    /// <summary>Each request under way, with its reply once that has come.</summary>
    private readonly Dictionary<uint, SftpPacket?> _pending = [];

    private uint _lastId;

    public StepLog Log => log;

    /// <returns>The home directory.</returns>
    public async Task<string> StartAsync()
    {
        channel.StartSubsystem("sftp");
        channel.Send(Bytes([(byte)SftpCode.Init, .. Number(ProtocolVersion)]));
        return (await ReadPacketAsync()).Code == SftpCode.Version ? await NameAsync(SftpCode.RealPath, ".") : throw Malformed();
    }

    public uint Send(SftpCode code, ReadOnlySpan<byte> fields, ReadOnlySpan<byte> data = default)
    {
        _pending[++_lastId] = null;
        channel.Send([.. Number((uint)(5 + fields.Length + data.Length)), (byte)code, .. Number(_lastId), .. fields, .. data]);
        return _lastId;
    }

    /// <summary>The reply to a request, or null when the server says that the file or directory has ended.</summary>
    /// <exception cref="SftpRefusalException">The server refused.</exception>
    public async Task<SftpPacket?> ReceiveAsync(uint id, SftpCode expected)
    {
        var reply = await TakeAsync(id);
        return (reply.Code == SftpCode.Status ? reply.ReadNumber() : 0) switch
        {
            0 => reply.Code == expected ? reply : throw Malformed(),
            SftpRefusalException.EndOfFile when expected is SftpCode.Data or SftpCode.Name => null,
            var status => throw new SftpRefusalException(status),
        };
    }

    /// <summary>The reply to a request, whatever it says.</summary>
    public async Task<SftpPacket> TakeAsync(uint id)
    {
        while (_pending[id] is null)
        {
            var packet = await ReadPacketAsync();
            var answered = packet.ReadNumber();
            _pending[answered] = _pending.ContainsKey(answered) ? packet : throw Malformed();
        }

        _pending.Remove(id, out var reply);
        return reply!;
    }

    /// <summary>A request about a path, with it and its outcome in the dialogue.</summary>
    public async Task<SftpPacket> AskAsync(SftpCode code, string path, byte[]? more = null, SftpCode expected = SftpCode.Status)
    {
        log.Sent($"{code.ToString().ToUpperInvariant()} {path}");
        try
        {
            var reply = await ReceiveAsync(Send(code, Name(path), more), expected) ?? throw Malformed();
            log.Received("OK");
            log.Reply("OK");
            return reply;
        }
        catch (SftpRefusalException refusal)
        {
            log.Received(refusal.Message);
            log.Reply(refusal.Message);
            throw;
        }
    }

    public async Task<SftpAttributes> StatAsync(string path) =>
        SftpAttributes.Read(await AskAsync(SftpCode.Stat, path, expected: SftpCode.Attributes));

    public async Task<string> NameAsync(SftpCode code, string path) =>
        await AskAsync(code, path, expected: SftpCode.Name) is var names && names.ReadNumber() > 0
            ? names.ReadText()
            : throw Malformed();

    /// <summary>Opens a file or directory, and returns its handle ready to be sent as a field.</summary>
    public async Task<byte[]> OpenAsync(SftpCode code, string path, byte[]? more = null) =>
        Bytes((await AskAsync(code, path, more, SftpCode.Handle)).ReadBytes().Span);

    /// <summary>The next batch of names, or null after the last.</summary>
    public Task<SftpPacket?> ReadDirectoryAsync(byte[] handle) => ReceiveAsync(Send(SftpCode.ReadDir, handle), SftpCode.Name);

    public Task CloseAsync(byte[] handle) => ReceiveAsync(Send(SftpCode.Close, handle), SftpCode.Status);

    public Task<SftpPacket> MakeDirectoryAsync(string path) =>
        AskAsync(SftpCode.MkDir, path, new SftpAttributes { Mode = 0b111_101_101 }.Encode());

    /// <summary>Null where the server refuses, for a request that the transfer can do without.</summary>
    public static async Task<T?> UnlessRefusedAsync<T>(Task<T> request)
        where T : class
    {
        try
        {
            return await request;
        }
        catch (SftpRefusalException)
        {
            return null;
        }
    }

    private async Task<SftpPacket> ReadPacketAsync()
    {
        try
        {
            var head = new byte[4];
            await channel.Input.ReadExactlyAsync(head, log.Token);
            var size = BinaryPrimitives.ReadUInt32BigEndian(head);
            var bytes = size is > 0 and <= MaxPacket ? GC.AllocateUninitializedArray<byte>((int)size) : throw Malformed();
            await channel.Input.ReadExactlyAsync(bytes, log.Token);
            return new((SftpCode)bytes[0], bytes.AsMemory(1));
        }
        catch (EndOfStreamException)
        {
            log.Token.ThrowIfCancellationRequested();
            throw new TransferException(ErrorCode.Ssh, "The server closed the SFTP session");
        }
    }
}
