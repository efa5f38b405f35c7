using System.Runtime.InteropServices;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Telnet;

/// <summary>The two directions of an open TELNET connection.</summary>
internal sealed class TelnetSession(StepConnection connection, TelnetDecoder decoder) : IDisposable
{
    private readonly StepLog _log = connection.Log;
    private readonly SemaphoreSlim _sending = new(1);

    /// <summary>TELNET has no login of its own, so only the server's prompt shows that a line is a password.</summary>
    private volatile bool _askedForPassword;

    private volatile bool _isLeaving;

    public async Task ListenAsync(CancellationToken token)
    {
        var buffer = new byte[StepConnection.BufferSize];
        List<byte> text = [], answer = [];
        while (await connection.ReadAsync(buffer, token) is > 0 and var count)
        {
            text.Clear();
            answer.Clear();
            decoder.Decode(buffer.AsSpan(0, count), text, answer);
            if (RawText.Decode(CollectionsMarshal.AsSpan(text)).Trim('\r', '\n') is { Length: > 0 } said)
            {
                var last = said.AsSpan(said.LastIndexOf('\n') + 1).TrimEnd();
                _askedForPassword = last.EndsWith(':') && last.Contains("passw", StringComparison.OrdinalIgnoreCase);
                Show(said, _log.Received);
            }

            await _log.OutputAsync(CollectionsMarshal.AsSpan(text));
            if (answer.Count > 0 && !_isLeaving)
            {
                await WriteAsync([.. answer], null, token);
            }
        }
    }

    public async Task<bool> SpeakAsync(CancellationToken token)
    {
        var options = _log.Context.Options;
        if (Conversation.Opening(_log) is { } opening)
        {
            await opening.CopyAsync(piece => SendAsync(piece, token));
        }

        if (options is { Messages: null, StandardInput: { } input })
        {
            await Conversation.ForEachPieceAsync(input, SendTypedAsync, token);
            return false;
        }

        if (options.Messages is not null)
        {
            await Conversation.ForEachLineAsync(_log, line => SendTypedAsync((byte[])[.. line, .. "\r\n"u8]), token);
            _isLeaving = true;
            await connection.FinishSendingAsync();
        }

        return true;

        async Task SendTypedAsync(ReadOnlyMemory<byte> typed)
        {
            var isSecret = _askedForPassword;
            await SendAsync(typed, token);
            await _log.CountSentAsync(isSecret ? [] : typed.Span);
        }
    }

    public void Dispose() => _sending.Dispose();

    private static void Show(string text, Action<string> add)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            add(line.ToString());
        }
    }

    private Task SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken token)
    {
        var masked = _askedForPassword ? Secrets.Mask : null;
        _askedForPassword &= !bytes.Span.Contains((byte)'\n');
        Show(masked ?? RawText.Decode(bytes.Span).TrimEnd('\r', '\n'), _log.Sent);
        List<byte> escaped = new(bytes.Length);
        foreach (var value in bytes.Span)
        {
            escaped.AddRange(value == TelnetDecoder.Escape ? [value, value] : [value]);
        }

        return WriteAsync([.. escaped], masked, token);
    }

    private async Task WriteAsync(byte[] bytes, string? masked, CancellationToken token)
    {
        await _sending.WaitAsync(token);
        try
        {
            await connection.SendAsync(bytes, WireKind.DataSent, masked, token);
        }
        finally
        {
            _sending.Release();
        }
    }
}
