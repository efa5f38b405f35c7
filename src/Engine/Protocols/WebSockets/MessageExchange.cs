using System.Net.WebSockets;
using System.Text.Unicode;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.WebSockets;

/// <summary>An open WebSocket. What arrives is the output; the body and then each line of input go out as messages.</summary>
internal sealed class MessageExchange(StepLog log, WebSocket socket)
{
    private readonly TaskCompletionSource _firstMessage = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isLeaving;

    public Task RunAsync(Upload? opening) => Conversation.RunAsync(log, ListenAsync, token => SpeakAsync(opening, token));

    private async Task ListenAsync(CancellationToken token)
    {
        var buffer = new byte[StepConnection.BufferSize];
        try
        {
            while (await ReceiveMessageAsync(buffer, token))
            {
                _firstMessage.TrySetResult();
            }
        }
        catch (WebSocketException error)
        {
            token.ThrowIfCancellationRequested();
            if (_isLeaving)
            {
                return;
            }

            var wasDropped = error.WebSocketErrorCode == WebSocketError.ConnectionClosedPrematurely;
            throw new TransferException(ErrorCode.ReceiveFailed, wasDropped
                ? "The server dropped the connection without closing the WebSocket"
                : $"The server broke the WebSocket protocol: {error.Message}");
        }

        var closing = $"closed with {(int?)socket.CloseStatus} {socket.CloseStatusDescription}".TrimEnd();
        log.Note($"The server {closing}");
        log.Reply(closing, log.Context.Status);
        await CloseAsync(token);
    }

    /// <summary>Streams one message of any size to the output. False when the server closes instead.</summary>
    private async Task<bool> ReceiveMessageAsync(byte[] buffer, CancellationToken token)
    {
        List<byte> start = [];
        for (long size = 0; ;)
        {
            var piece = await socket.ReceiveAsync(buffer.AsMemory(), token);
            if (piece.MessageType == WebSocketMessageType.Close)
            {
                return false;
            }

            size += piece.Count;
            start.AddRange(buffer.AsSpan(0, start.Count > StepLog.MaxLineLength * 4 ? 0 : piece.Count));
            log.Wire(WireKind.DataReceived, buffer.AsSpan(0, piece.Count));
            await log.OutputAsync(buffer.AsSpan(0, piece.Count));
            if (piece.EndOfMessage)
            {
                log.Received(Conversation.Describe([.. start], size, piece.MessageType == WebSocketMessageType.Text));
                return true;
            }
        }
    }

    private async Task<bool> SpeakAsync(Upload? opening, CancellationToken token)
    {
        try
        {
            if (opening is not null)
            {
                await SendAsync(await opening.ReadMessageAsync(StepConnection.MaxReply), token);
            }

            await Conversation.ForEachLineAsync(log, line => SendLineAsync(line, token), token);
        }
        catch (WebSocketException)
        {
            // The server has gone, which the listening side reports.
            return false;
        }

        // The end of standard input only ends our half: a pipe is empty long before the answers are in.
        if (log.Context.Options is { Messages: null, StandardInput: not null })
        {
            return false;
        }

        if (Conversation.IsUnattended(log) && opening is not null)
        {
            await _firstMessage.Task.WaitAsync(token);
        }

        _isLeaving = true;
        log.Note("Closing with 1000");
        await CloseAsync(token);
        return true;
    }

    private async Task SendLineAsync(byte[] line, CancellationToken token)
    {
        await SendAsync(line, token);
        await log.CountSentAsync(line);
    }

    private async Task SendAsync(byte[] message, CancellationToken token)
    {
        var isText = Utf8.IsValid(message);
        log.Sent(Conversation.Describe(message, message.Length, isText));
        log.Wire(WireKind.DataSent, message);
        await socket.SendAsync(message, isText ? WebSocketMessageType.Text : WebSocketMessageType.Binary, true, token);
    }

    private async Task CloseAsync(CancellationToken token)
    {
        try
        {
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, token);
        }
        catch (Exception error) when (error is WebSocketException or IOException or ObjectDisposedException)
        {
            // Either side may close first, and the second then finds it done.
        }
    }
}
