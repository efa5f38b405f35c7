using System.Diagnostics.CodeAnalysis;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;

namespace Workbench.App.Demo;

/// <summary>The shop's answers that take their time.</summary>
internal static class DemoStreams
{
    public static async Task SlowAsync(DemoExchange call)
    {
        const int Pieces = 40;
        var orders = Enumerable.Range(1000, 500).Select(order => $"{order},shipped,EUR,{order % 97}.50\n");
        var piece = Encoding.ASCII.GetBytes(string.Concat(orders));
        await call.PauseAsync(1000);
        await call.HeadAsync(200, "Content-Type: text/csv", $"Content-Length: {piece.Length * Pieces}");
        for (var sent = 0; sent < Pieces; sent++)
        {
            await call.WriteAsync(piece);
            await call.PauseAsync(50);
        }
    }

    public static async Task EventsAsync(DemoExchange call)
    {
        call.EndsConnection = true;
        await call.HeadAsync(200, "Content-Type: text/event-stream", "Cache-Control: no-cache", "Connection: close");
        string[] stages = ["paid", "picked", "packed", "shipped", "in transit", "out for delivery", "delivered"];
        foreach (var (number, stage) in stages.Index())
        {
            var text = $"id: {number + 1}\nevent: parcel\ndata: {{\"order\":1042,\"stage\":\"{stage}\"}}\n\n";
            await call.WriteAsync(Encoding.UTF8.GetBytes(text));
            await call.PauseAsync(600);
        }
    }

    [SuppressMessage("Security", "CA5350", Justification = "RFC 6455 fixes SHA-1 for the handshake, where it protects nothing.")]
    public static async Task ChatAsync(DemoExchange call)
    {
        if (call.Header("Sec-WebSocket-Key") is not { } key)
        {
            await call.ErrorAsync(426, "this is a WebSocket: use wss://", "Upgrade: websocket");
            return;
        }

        var accept = Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
        call.EndsConnection = true;
        await call.HeadAsync(101, "Upgrade: websocket", "Connection: Upgrade", $"Sec-WebSocket-Accept: {accept}");
        using var socket = WebSocket.CreateFromStream(call.Stream, new() { IsServer = true });
        try
        {
            await ConverseAsync(socket, call.Token);
        }
        catch (WebSocketException)
        {
            // The client left without a goodbye.
        }
    }

    private static async Task ConverseAsync(WebSocket socket, CancellationToken token)
    {
        var buffer = new byte[16 * 1024];
        for (var reply = "Hello! Type a message, or \"bye\" to hang up."; reply is not null;)
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(reply), WebSocketMessageType.Text, endOfMessage: true, token);
            var received = await socket.ReceiveAsync(buffer, token);
            var text = Encoding.UTF8.GetString(buffer, 0, received.Count).Trim();
            reply = received.MessageType == WebSocketMessageType.Close || text == "bye" ? null : $"You said: {text}";
        }

        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "Goodbye", token);
    }
}
