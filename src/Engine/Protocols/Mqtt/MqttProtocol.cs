using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Unicode;
using MQTTnet.Packets;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Mqtt;

/// <summary>MQTT 3.1.1: a request with a body publishes it to the topic in the path, and one without subscribes.</summary>
internal sealed class MqttProtocol : IProtocol
{
    private const int MaxPacket = 268_435_455;
    private const ushort KeepAliveSeconds = 60;

    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "MQTT");
        var topic = CommandText.FromUrl(context.Url.Path[1..]);
        var topicSize = RawText.Encode(topic).Length;
        if (topicSize is 0 or > ushort.MaxValue)
        {
            throw new TransferException(
                ErrorCode.MalformedUrl, topicSize == 0 ? "No MQTT topic found. Forgot to URL encode it?" : "Too long MQTT topic");
        }

        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        connection.AllowDuplex();
        using var link = new MqttLink(connection);
        await SignInAsync(link, log);
        connecting.Dispose();
        if (Upload.OfBody(log) is { } body)
        {
            log.Begin("PUBLISH");
            await PublishAsync(link, topic, await body.ReadMessageAsync(MaxPacket - topicSize - 2), log.Token);
            await link.DisconnectAsync(log.Token);
            log.Reply("published");
            return;
        }

        log.Begin(Conversation.Subscription);
        var subscribe = new MqttSubscribePacket { PacketIdentifier = 1, TopicFilters = [new() { Topic = topic }] };
        await link.SendAsync(subscribe, $"SUBSCRIBE {topic}", log.Token);
        await Conversation.RunAsync(log, token => ListenAsync(link, log, token), token => SpeakAsync(link, log, topic, token));
    }

    private static async Task SignInAsync(MqttLink link, StepLog log)
    {
        log.Begin("LOGIN");
        var credentials = log.Context.Credentials;
        var connect = new MqttConnectPacket
        {
            ClientId = "workbench" + RandomNumberGenerator.GetHexString(8, lowercase: true),
            CleanSession = true,
            KeepAlivePeriod = KeepAliveSeconds,
            Username = credentials?.User,
            Password = credentials is { Password.Length: > 0 } ? RawText.Encode(credentials.Password) : null,
        };
        if (connect.Password?.Length > ushort.MaxValue || RawText.Encode(connect.Username ?? "").Length > ushort.MaxValue)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "An MQTT user name or password holds 65,535 bytes at most");
        }

        var login = credentials is null ? "" : $" as {credentials.User}, password {Secrets.Mask}";
        await link.SendAsync(connect, $"CONNECT {connect.ClientId}{login}", log.Token, isSecret: credentials is not null);
        if (await link.ReadHeadAsync(log.Token) is not (MqttPacketKind.ConnectAck, 2))
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "The server did not answer CONNECT with CONNACK");
        }

        var code = (await link.Connection.ReadExactlyAsync(2, log.Token, WireKind.HeaderReceived))[1];
        var meaning = code switch
        {
            0 => "accepted",
            1 => "unacceptable protocol version",
            2 => "identifier rejected",
            3 => "server unavailable",
            4 => "bad user name or password",
            5 => "not authorized",
            _ => $"return code {code}",
        };
        log.Received($"CONNACK {meaning}");
        log.Reply(meaning);
        if (code != 0)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, $"The broker refused the connection: {meaning}");
        }
    }

    private static Task PublishAsync(MqttLink link, string topic, byte[] payload, CancellationToken token) => link.SendAsync(
        new MqttPublishPacket { Topic = topic, PayloadSegment = payload }, Describe(topic, payload, payload.Length), token);

    private static string Describe(string topic, ReadOnlySpan<byte> start, long size) =>
        $"PUBLISH {topic}: {Conversation.Describe(start, size, Utf8.IsValid(start))}";

    private static async Task ListenAsync(MqttLink link, StepLog log, CancellationToken token)
    {
        while (await link.ReadHeadAsync(token) is var (kind, size))
        {
            if (kind == MqttPacketKind.Publish)
            {
                await ReceiveMessageAsync(link.Connection, size, token);
                if (Conversation.IsUnattended(log))
                {
                    await link.DisconnectAsync(token);
                    return;
                }
            }
            else if (kind == MqttPacketKind.SubscribeAck && size == 3)
            {
                var granted = (await link.Connection.ReadExactlyAsync(size, token, WireKind.HeaderReceived))[2] < 0x80;
                log.Received(granted ? "SUBACK granted" : "SUBACK refused");
                log.Reply(granted ? "subscribed" : "refused");
                if (!granted)
                {
                    throw new TransferException(ErrorCode.WeirdServerReply, "The broker refused the topic");
                }
            }
            else if (kind != MqttPacketKind.PingResponse || size != 0)
            {
                throw new TransferException(ErrorCode.WeirdServerReply, $"Unexpected MQTT packet of type {(int)kind}");
            }
        }
    }

    /// <summary>The output is curl's: two bytes of the topic's length, the topic, then the payload.</summary>
    private static async Task ReceiveMessageAsync(StepConnection connection, int size, CancellationToken token)
    {
        connection.Log.CheckSize(size);
        var start = await connection.ReadExactlyAsync(Math.Min(size, 2 * StepConnection.BufferSize), token);
        var payloadAt = start.Length < 2 ? int.MaxValue : 2 + BinaryPrimitives.ReadUInt16BigEndian(start);
        if (payloadAt > start.Length)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "An MQTT message is shorter than its topic");
        }

        await connection.Log.OutputAsync(start);
        await connection.CopyToOutputAsync(size - start.Length);
        connection.Log.Received(Describe(RawText.Decode(start.AsSpan(2..payloadAt)), start.AsSpan(payloadAt), size - payloadAt));
    }

    /// <summary>Keeps the connection alive, and publishes the lines typed on the screen. Standard input is left alone.</summary>
    private static async Task<bool> SpeakAsync(MqttLink link, StepLog log, string topic, CancellationToken token)
    {
        var pinging = PingAsync(link, log.Context.Session.Time, token);
        if (log.Context.Options.Messages is null)
        {
            await pinging;
            return false;
        }

        await Conversation.ForEachLineAsync(
            log,
            async line =>
            {
                if (topic.AsSpan().ContainsAny('+', '#'))
                {
                    log.Note("Not sent: a topic with a wildcard cannot be published to");
                    return;
                }

                await PublishAsync(link, topic, line, token);
                await log.CountSentAsync(line);
            },
            token);
        await link.DisconnectAsync(token);
        return true;
    }

    private static async Task PingAsync(MqttLink link, TimeProvider time, CancellationToken token)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(KeepAliveSeconds / 2), time);
        while (await timer.WaitForNextTickAsync(token))
        {
            await link.SendAsync(MqttPingReqPacket.Instance, null, token);
        }
    }
}
