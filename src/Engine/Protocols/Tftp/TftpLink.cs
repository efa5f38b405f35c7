using System.Net;
using System.Net.Sockets;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Connections.Proxies;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Tftp;

/// <summary>TFTP's lock step over UDP: a packet goes out again until its answer comes.</summary>
internal sealed class TftpLink(StepLog log, Socket socket, IPEndPoint server) : IDisposable
{
    private const int MaxTries = 12;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly byte[] _buffer = new byte[ushort.MaxValue];

    /// <summary>The server answers from a new port, and only that one is listened to afterwards.</summary>
    private EndPoint? _peer;

    public static async Task<TftpLink> OpenAsync(StepLog log)
    {
        var context = log.Context;
        if (ProxyAddress.For(context) is not null)
        {
            throw new TransferException(ErrorCode.CouldNotConnect, "TFTP uses UDP, which the proxy cannot carry; see --noproxy");
        }

        // UDP gives no quick sign that an address is dead, and few TFTP servers listen on IPv6.
        var addresses = await Resolver.ResolveAsync(context, log.Url.Host, log.Url.Port);
        var address = addresses.FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork) ?? addresses[0];
        context.Reach(Phase.Resolved);
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        context.Hop.Connection =
            new() { Id = context.Session.NextConnectionId(), RemoteAddress = $"{address}", RemotePort = log.Url.Port };
        context.Reach(Phase.Connected);
        return new(log, socket, new(address, log.Url.Port));
    }

    public async Task SendAsync(TftpPacket packet)
    {
        var bytes = packet.Encode();
        log.Wire(WireKind.DataSent, bytes);
        try
        {
            await socket.SendToAsync(bytes, _peer ?? server, log.Token);
        }
        catch (SocketException error)
        {
            throw new TransferException(ErrorCode.SendFailed, $"Send failure: {error.Message}");
        }
    }

    /// <summary>The answer, valid until the next exchange.</summary>
    public async Task<TftpPacket> ExchangeAsync(TftpPacket packet, Func<TftpPacket, bool> isAnswer)
    {
        for (var tries = 0; tries < MaxTries; tries++)
        {
            await SendAsync(packet);
            using var timer = new CancellationTokenSource(Patience, log.Context.Session.Time);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, log.Token);
            try
            {
                return await ReceiveAsync(isAnswer, either.Token);
            }
            catch (OperationCanceledException) when (!log.Token.IsCancellationRequested)
            {
                log.Note("No answer; sending the packet again");
            }
        }

        throw new TransferException(ErrorCode.TimedOut, $"The TFTP server did not answer {MaxTries} tries");
    }

    public void Dispose() => socket.Dispose();

    private static ErrorCode CodeOf(int error) => error switch
    {
        1 => ErrorCode.TftpNotFound,
        2 => ErrorCode.TftpPermission,
        3 => ErrorCode.RemoteDiskFull,
        5 => ErrorCode.TftpUnknownId,
        6 => ErrorCode.RemoteFileExists,
        7 => ErrorCode.TftpNoSuchUser,
        _ => ErrorCode.TftpIllegal,
    };

    /// <summary>Duplicates are passed over: answering them would double every later packet (RFC 1123, 4.2.3.1).</summary>
    private async Task<TftpPacket> ReceiveAsync(Func<TftpPacket, bool> isAnswer, CancellationToken token)
    {
        while (true)
        {
            var received = await socket.ReceiveFromAsync(_buffer, server, token);
            if (received.ReceivedBytes < 2 || _buffer[0] != 0 || _peer?.Equals(received.RemoteEndPoint) == false)
            {
                continue;
            }

            log.Wire(WireKind.DataReceived, _buffer.AsSpan(0, received.ReceivedBytes));
            var packet = new TftpPacket((TftpCode)_buffer[1], _buffer.AsMemory(2..received.ReceivedBytes));
            if (packet.Code == TftpCode.Error)
            {
                var text = RawText.Decode(packet.Payload.Span).TrimEnd('\0');
                log.Received($"ERROR {packet.Number} {text}");
                log.Reply(text);
                throw new TransferException(CodeOf(packet.Number), $"TFTP error: {text}");
            }

            if (isAnswer(packet))
            {
                _peer = received.RemoteEndPoint;
                return packet;
            }
        }
    }
}
