using System.Net.Security;
using System.Net.Sockets;
using Workbench.Engine.Connections;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>A protocol's connection, read and written as lines or as bytes, with all that crosses it reported.</summary>
internal sealed class StepConnection(StepLog log, Connection connection) : IDisposable
{
    /// <summary>The most that is held in memory for one line, reply or message.</summary>
    public const int MaxReply = 16 << 20;

    public const int BufferSize = 64 * 1024;

    private static readonly TimeSpan FarewellLimit = TimeSpan.FromSeconds(2);

    private WireReader _reader = new(connection.Stream);

    public StepLog Log => log;
    public Connection Connection => connection;
    public bool IsSecure { get; private set; }

    /// <summary>The first step: connects as the request says, with TLS where the scheme implies it.</summary>
    public static async Task<StepConnection> OpenAsync(StepLog log)
    {
        log.Begin("CONNECT");
        var opened = new StepConnection(log, await Route.OpenAsync(log.Context, log.Url.Host, log.Url.Port));
        try
        {
            if (Schemes.UsesTls(log.Url.Scheme))
            {
                await opened.SecureAsync();
            }

            log.Reply("connected");
            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    public async Task SecureAsync()
    {
        // Anyone on the path could have put these bytes here, and they would pass for a protected reply (RFC 7457, 2.2).
        if (_reader.Buffered.Length > 0)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "The server sent more clear text after agreeing to TLS");
        }

        // FTP servers demand that a data connection resume the TLS session of the control connection.
        var isFtp = log.Url.Scheme is "ftp" or "ftps";
        await TlsClient.SecureAsync(log.Context, connection, log.Url.Host, log.Request.Tls, [], mustResume: isFtp);
        (_reader, IsSecure) = (new(connection.Stream), true);

        // A hop's phases come in a fixed order, so a command that led up to the handshake counts as part of it.
        log.Context.Hop.Times = log.Context.Hop.Times with { Sent = null, FirstByte = null };
    }

    /// <summary>Lets a read and a write be under way at once, which a blocking session would not.</summary>
    public void AllowDuplex() => connection.Transport.Blocking = false;

    /// <summary>Sends one line. <paramref name="secret"/> is its end, which the dialogue and the capture mask.</summary>
    public async Task SendLineAsync(string text, string? secret = null)
    {
        var (line, shown) = (text + secret, secret is null ? text : text + Secrets.Mask);
        if (line.AsSpan().ContainsAny('\r', '\n', '\0'))
        {
            throw new TransferException(
                ErrorCode.MalformedUrl, $"A line break or zero byte would split the command {Printable.Of(shown)}; remove it");
        }

        log.Sent(shown);
        await SendAsync(RawText.Encode(line + "\r\n"), WireKind.HeaderSent, secret is null ? null : shown + "\r\n");
    }

    /// <summary>Sends a command that the user wrote, masking its arguments if it is one that signs in.</summary>
    public Task SendCustomAsync(string command, string tag = "")
    {
        var verb = CommandText.Verb(command);
        var start = command.IndexOf(verb, StringComparison.OrdinalIgnoreCase) + verb.Length + 1;
        return verb is "PASS" or "ACCT" or "LOGIN" or "APOP" or "AUTH" or "AUTHENTICATE" && start < command.Length
            ? SendLineAsync(tag + command[..start], command[start..])
            : SendLineAsync(tag + command);
    }

    /// <param name="masked">What the capture keeps in place of bytes that hold a secret.</param>
    public async Task SendAsync(
        ReadOnlyMemory<byte> bytes, WireKind kind = WireKind.DataSent, string? masked = null, CancellationToken? token = null)
    {
        if (masked is null)
        {
            log.Wire(kind, bytes.Span);
        }
        else
        {
            log.SecretWire(bytes.Span, masked);
        }

        try
        {
            await connection.Stream.WriteAsync(bytes, token ?? log.Token);
        }
        catch (IOException error)
        {
            throw new TransferException(ErrorCode.SendFailed, error.Message);
        }
    }

    /// <summary>Tells the server that nothing more will come, while the connection can still be read.</summary>
    public async Task FinishSendingAsync()
    {
        if (IsSecure)
        {
            await ((SslStream)connection.Stream).ShutdownAsync().WaitAsync(log.Token);
        }

        try
        {
            connection.Socket.Shutdown(SocketShutdown.Send);
        }
        catch (SocketException)
        {
            // The server hung up first. What it said before that decides the outcome.
        }
    }

    /// <summary>Reads one line of a reply into the dialogue, and returns it with its line ending.</summary>
    public async Task<string> ReadLineAsync()
    {
        var line = await ReadRawLineAsync(WireKind.HeaderReceived) ?? throw Closed();
        var text = RawText.Decode(line);
        log.HeaderLine(line);
        log.Received(text.TrimEnd('\r', '\n'));
        return text;
    }

    /// <summary>One line with its ending, or null when the connection ends before the line does.</summary>
    public async ValueTask<byte[]?> ReadRawLineAsync(WireKind kind)
    {
        try
        {
            var line = await _reader.ReadLineAsync(MaxReply, log.Token);
            if (line.IsEmpty)
            {
                return null;
            }

            log.Wire(kind, line.Span);
            return line.ToArray();
        }
        catch (InvalidDataException)
        {
            throw TooLong();
        }
    }

    /// <summary>Reads what is there, or 0 at the end.</summary>
    public async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken token, WireKind kind = WireKind.DataReceived)
    {
        var count = await _reader.ReadAsync(buffer, token);
        if (count > 0)
        {
            log.Wire(kind, buffer.Span[..count]);
        }

        return count;
    }

    public async ValueTask<byte[]> ReadExactlyAsync(int count, CancellationToken token, WireKind kind = WireKind.DataReceived)
    {
        var bytes = new byte[count];
        for (var at = 0; at < count;)
        {
            at += await ReadAsync(bytes.AsMemory(at), token, kind) is > 0 and var read ? read : throw Closed();
        }

        return bytes;
    }

    /// <summary>Passes on exactly so many bytes, or all up to the end when <paramref name="count"/> is null.</summary>
    public async Task CopyAsync(long? count, Func<ReadOnlyMemory<byte>, ValueTask> write)
    {
        var left = count ?? long.MaxValue;
        var buffer = new byte[Math.Min(left, BufferSize)];
        while (left > 0 && await ReadAsync(buffer.AsMemory(0, (int)Math.Min(left, buffer.Length)), log.Token) is > 0 and var read)
        {
            left -= read;
            await write(buffer.AsMemory(0, read));
        }

        if (count is not null && left > 0)
        {
            throw CutShort(left);
        }
    }

    public Task CopyToOutputAsync(long? count) => CopyAsync(count, bytes => log.OutputAsync(bytes.Span));

    /// <summary>Waits for the next byte without taking or reporting it. -1 at the end.</summary>
    public async Task<int> PeekAsync(CancellationToken token) =>
        _reader.Buffered.Length > 0 || await _reader.FillAsync(token) ? _reader.Buffered[0] : -1;

    /// <summary>
    /// Says goodbye and briefly awaits the answer. The outcome is settled by now, so this cannot fail, and like curl it leaves
    /// the reply code, -v and -D alone.
    /// </summary>
    public async Task LeaveAsync(string command)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(log.Token);
        limit.CancelAfter(FarewellLimit);
        try
        {
            await connection.Stream.WriteAsync(RawText.Encode(command + "\r\n"), limit.Token);
            log.Sent(command);
            if (await _reader.ReadLineAsync(BufferSize, limit.Token) is { IsEmpty: false } answer)
            {
                log.Received(RawText.Decode(answer.Span).TrimEnd('\r', '\n'));
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or InvalidDataException)
        {
            // A server that is gone or slow needs no goodbye.
        }
    }

    public void Dispose() => connection.Dispose();

    public static TransferException CutShort(long left) =>
        new(ErrorCode.PartialFile, $"transfer closed with {left} bytes remaining to read");

    public static TransferException TooLong() => new(ErrorCode.ReceiveFailed, "The server's reply is over 16 MiB");

    private static TransferException Closed() => new(ErrorCode.ReceiveFailed, "The server closed the connection");
}
