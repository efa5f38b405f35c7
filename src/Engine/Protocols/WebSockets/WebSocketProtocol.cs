using System.Diagnostics.CodeAnalysis;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using Workbench.Engine.Http;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.WebSockets;

/// <summary>WS and WSS (RFC 6455): the upgrade is an ordinary HTTP hop, and the messages are the step after it.</summary>
internal sealed class WebSocketProtocol : IProtocol
{
    private const string KeyHeader = "Sec-WebSocket-Key";

    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "WebSocket");
        var opening = Conversation.Opening(log);
        var key = context.Request.Headers.Find(KeyHeader)?.Value ?? Convert.ToBase64String(RandomNumberGenerator.GetBytes(16));
        await using var stream = await HttpUpgrade.RunAsync(
            context,
            [new("Upgrade", "websocket"), new("Connection", "Upgrade"), new("Sec-WebSocket-Version", "13"), new(KeyHeader, key)])
            ?? throw new TransferException(ErrorCode.HttpError, $"Refused WebSockets upgrade: {context.Status}");
        var accept = context.Hop.Response?.Header("Sec-WebSocket-Accept");
        if (accept != AcceptValue(key))
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "The server's Sec-WebSocket-Accept does not answer our key");
        }

        var status = context.Status;
        log.Continue(Conversation.Messages);
        log.Reply("open", status);
        using var socket = WebSocket.CreateFromStream(stream, new WebSocketCreationOptions());
        await new MessageExchange(log, socket).RunAsync(opening);
    }

    [SuppressMessage("Security", "CA5350", Justification = "RFC 6455 uses SHA-1 to show that the server read the handshake.")]
    private static string AcceptValue(string key) =>
        Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
}
