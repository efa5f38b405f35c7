using MQTTnet.Formatter;
using MQTTnet.Formatter.V3;
using MQTTnet.Packets;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Mqtt;

/// <summary>
/// MQTT packets on our connection. MQTTnet encodes them. Its client is not used, because that holds each message in memory
/// whole and hands over only the parsed form, while curl streams a message as it was on the wire.
/// </summary>
internal sealed class MqttLink(StepConnection connection) : IDisposable
{
    private readonly MqttV3PacketFormatter _formatter = new(new MqttBufferWriter(256, ushort.MaxValue), MqttProtocolVersion.V311);
    private readonly SemaphoreSlim _sending = new(1);
    private volatile bool _isLeaving;

    public StepConnection Connection => connection;

    /// <param name="shown">The packet's line in the dialogue, or null to leave it out.</param>
    public async Task SendAsync(MqttPacket packet, string? shown, CancellationToken token, bool isSecret = false)
    {
        await _sending.WaitAsync(token);
        try
        {
            if (shown is not null)
            {
                connection.Log.Sent(shown);
            }

            var kind = packet is MqttPublishPacket ? WireKind.DataSent : WireKind.HeaderSent;
            await connection.SendAsync(_formatter.Encode(packet).ToArray(), kind, isSecret ? shown : null, token);
        }
        finally
        {
            _sending.Release();
        }
    }

    public Task DisconnectAsync(CancellationToken token)
    {
        _isLeaving = true;
        return SendAsync(new MqttDisconnectPacket(), "DISCONNECT", token);
    }

    /// <summary>A packet's type and the size of the rest of it. Null when the broker hangs up because we asked it to.</summary>
    public async Task<(MqttPacketKind Kind, int Size)?> ReadHeadAsync(CancellationToken token)
    {
        if (await connection.PeekAsync(token) < 0)
        {
            return _isLeaving ? null : throw new TransferException(ErrorCode.ReceiveFailed, "Connection disconnected");
        }

        var kind = (MqttPacketKind)(await ReadByteAsync(token) >> 4);
        for (var (size, shift) = (0, 0); shift < 28; shift += 7)
        {
            var digit = await ReadByteAsync(token);
            size |= (digit & 0x7F) << shift;
            if (digit < 0x80)
            {
                return (kind, size);
            }
        }

        throw new TransferException(ErrorCode.WeirdServerReply, "An MQTT packet has a malformed length");
    }

    public void Dispose() => _sending.Dispose();

    private async Task<byte> ReadByteAsync(CancellationToken token) =>
        (await connection.ReadExactlyAsync(1, token, WireKind.HeaderReceived))[0];
}

/// <summary>The packets that a broker sends to a client that asks for no acknowledgements.</summary>
internal enum MqttPacketKind { ConnectAck = 2, Publish = 3, SubscribeAck = 9, PingResponse = 13 }
