using Workbench.Engine.Connections;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>A step in which both sides speak when they like: the server, and a person on the screen or standard input.</summary>
internal static class Conversation
{
    public const string Messages = "MESSAGES";
    public const string Session = "SESSION";
    public const string Subscription = "SUBSCRIBE";

    /// <summary>How long the server may take to hang up after we have asked it to.</summary>
    private static readonly TimeSpan ClosingLimit = TimeSpan.FromSeconds(2);

    /// <summary>Whether this hop takes lines from <see cref="TransferOptions.Messages"/> now.</summary>
    public static bool IsOpen(Hop hop) =>
        hop is { Kind: HopKind.Step, IsFinished: false, Method: Messages or Session or Subscription };

    /// <summary>True in a replay, where nobody could end the conversation, so that the protocol has to.</summary>
    public static bool IsUnattended(StepLog log) => log.Context.Options is { Messages: null, StandardInput: null };

    /// <summary>Runs both directions until the server is done.</summary>
    /// <param name="speak">Returns true to end the conversation, and false when it has only run out of input.</param>
    public static async Task RunAsync(
        StepLog log, Func<CancellationToken, Task> listen, Func<CancellationToken, Task<bool>> speak)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(log.Token);
        var speaking = SpeakAsync(speak, over);
        try
        {
            await listen(over.Token);
        }
        catch (OperationCanceledException) when (!log.Token.IsCancellationRequested)
        {
            // Our side ended it. If that was a failure, it is thrown below.
        }
        finally
        {
            await over.CancelAsync();
            await speaking;
        }
    }

    /// <summary>The lines typed on the screen, or else those of standard input, without their endings.</summary>
    public static async Task ForEachLineAsync(StepLog log, Func<byte[], Task> send, CancellationToken token)
    {
        var options = log.Context.Options;
        if (options.Messages is { } messages)
        {
            await foreach (var line in messages.ReadAllAsync(token))
            {
                await send(RawText.Encode(line));
            }
        }
        else if (options.StandardInput is { } open)
        {
            var input = new WireReader(StandardInput(open));
            while (await ReadLineAsync(input, token) is { IsEmpty: false } line)
            {
                await send(line.Span.TrimEnd((byte)'\n').TrimEnd((byte)'\r').ToArray());
            }

            if (!input.Buffered.IsEmpty)
            {
                await send(input.Buffered.ToArray());
            }
        }
    }

    /// <summary>Standard input as it comes, for a protocol that has no lines of its own.</summary>
    public static async Task ForEachPieceAsync(Func<Stream> open, Func<ReadOnlyMemory<byte>, Task> send, CancellationToken token)
    {
        var (input, buffer) = (StandardInput(open), new byte[StepConnection.BufferSize]);
        while (await input.ReadAsync(buffer, token) is > 0 and var count)
        {
            await send(buffer.AsMemory(0, count));
        }
    }

    /// <summary>The request's body, which goes first. Standard input as the body is left to be read as it is typed.</summary>
    public static Upload? Opening(StepLog log) =>
        log.Request.Body is { Kind: BodyKind.Empty } or { Kind: BodyKind.Upload, Path: "-" or "." } ? null : Upload.OfBody(log);

    /// <summary>A message as one line of the dialogue.</summary>
    public static string Describe(ReadOnlySpan<byte> start, long size, bool isText) => isText
        ? RawText.Decode(start[..Math.Min(start.Length, StepLog.MaxLineLength * 4)])
        : $"binary, {Units.Size(size)}: {Convert.ToHexStringLower(start[..Math.Min(start.Length, 32)])}{(size > 32 ? "…" : "")}";

    /// <summary>Opened as a body would be, which makes its reads end on cancellation.</summary>
    private static Stream StandardInput(Func<Stream> open) => new BodyFiles(open).Streamed("-").OpenRead();

    private static async Task<ReadOnlyMemory<byte>> ReadLineAsync(WireReader input, CancellationToken token)
    {
        try
        {
            return await input.ReadLineAsync(StepConnection.MaxReply, token);
        }
        catch (InvalidDataException)
        {
            throw new TransferException(ErrorCode.ReadFailed, "A line of standard input is over 16 MiB; send it with -T FILE");
        }
    }

    private static async Task SpeakAsync(Func<CancellationToken, Task<bool>> speak, CancellationTokenSource over)
    {
        try
        {
            if (await speak(over.Token))
            {
                over.CancelAfter(ClosingLimit);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException
            or TransferException { Error.Code: ErrorCode.SendFailed })
        {
            // The server has gone. What it said last is still to be read, and decides the outcome.
        }
        catch
        {
            await over.CancelAsync();
            throw;
        }
    }
}
