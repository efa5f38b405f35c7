using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Renci.SshNet;
using Renci.SshNet.Messages.Connection;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>
/// The one channel of an SSH session, as plain bytes. SSH.NET's own clients cannot give curl's results: SftpClient discards the
/// server's listing lines and resolves links first, so that removing a link would remove its target, and ScpClient has no file
/// mode. Its channels are internal, so this file reaches them by name, and the package's version is pinned.
/// </summary>
internal sealed class SshChannel
{
    private const string SessionType = "Renci.SshNet.ISession, Renci.SshNet";
    private const string ChannelType = "Renci.SshNet.Channels.IChannel, Renci.SshNet";
    private const string SessionChannelType = "Renci.SshNet.Channels.IChannelSession, Renci.SshNet";

    /// <summary>More than SFTP ever has under way, so that only a stream such as SCP's is made to wait.</summary>
    private const int MaxBacklog = 8 << 20;

    private readonly Pipe _received = new(new(
        pauseWriterThreshold: MaxBacklog, resumeWriterThreshold: MaxBacklog / 2, minimumSegmentSize: 1 << 16));

    private readonly CancellationToken _token;
    private readonly object _channel;

    public SshChannel(SshClient client, CancellationToken token)
    {
        var session = (Session)SessionOf(client);
        (_token, Input) = (token, _received.Reader.AsStream());

        session.ChannelDataReceived += (_, received) => Keep(received.Message);
        session.ChannelEofReceived += (_, _) => _received.Writer.Complete();
        session.ChannelCloseReceived += (_, _) => _received.Writer.Complete();
        session.Disconnected += (_, _) => _received.Writer.Complete();
        session.ErrorOccured += (_, _) => _received.Writer.Complete();
        _channel = CreateChannel(session);
    }

    /// <summary>Ends when the channel or the session does. Disposing it frees a session that waits on the backlog.</summary>
    public Stream Input { get; }

    public void StartSubsystem(string name)
    {
        Open(_channel);
        if (!SendSubsystemRequest(_channel, name))
        {
            throw new TransferException(ErrorCode.BadUsage, $"Failure initializing {name} session: the server does not offer it");
        }
    }

    public void StartCommand(string command)
    {
        Open(_channel);
        if (!SendExecRequest(_channel, command))
        {
            throw new TransferException(ErrorCode.Ssh, "The server does not run commands; try sftp://");
        }
    }

    /// <summary>Blocks while the server's window is full. Cancelling cuts the connection, which ends the wait.</summary>
    public void Send(byte[] bytes)
    {
        _token.ThrowIfCancellationRequested();
        SendData(_channel, bytes);
    }

    /// <summary>Holding up the session's thread stops it from reading, and so the server from sending.</summary>
    private void Keep(ChannelDataMessage message) =>
        _received.Writer.WriteAsync(message.Data.AsMemory(message.Offset, message.Size)).AsTask().GetAwaiter().GetResult();

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Session")]
    [return: UnsafeAccessorType(SessionType)]
    private static extern object SessionOf(BaseClient client);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "CreateChannelSession")]
    [return: UnsafeAccessorType(SessionChannelType)]
    private static extern object CreateChannel([UnsafeAccessorType(SessionType)] object session);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Open([UnsafeAccessorType(SessionChannelType)] object channel);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern bool SendSubsystemRequest([UnsafeAccessorType(SessionChannelType)] object channel, string subsystem);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern bool SendExecRequest([UnsafeAccessorType(SessionChannelType)] object channel, string command);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void SendData([UnsafeAccessorType(ChannelType)] object channel, byte[] data);
}
