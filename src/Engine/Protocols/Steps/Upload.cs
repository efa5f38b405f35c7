using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>What a protocol sends, in pieces that are counted and paced as they are taken.</summary>
internal sealed class Upload(StepLog log, RequestBody body)
{
    /// <summary>Null for a pipe.</summary>
    public long? Length => body.Length;

    public static Upload? OfBody(StepLog log) => log.Context.Chain.Body is { } body ? new(log, body) : null;

    /// <summary>The file of -T, or null. As in curl, the --data options do not make an upload.</summary>
    public static Upload? OfFile(StepLog log)
    {
        var kind = log.Request.Body.Kind;
        if (kind is not (BodyKind.Upload or BodyKind.None or BodyKind.Empty))
        {
            log.Context.Note(NoteKind.Other, $"the body is not sent: {log.Url.Scheme} takes an upload (-T), not data");
        }

        return kind == BodyKind.Upload ? OfBody(log) : null;
    }

    /// <summary>A mail: the file of -T as it is, or the parts of -F as a MIME message under the headers of -H.</summary>
    public static Upload? OfMail(StepLog log)
    {
        var headers = log.Request.Headers;
        if (log.Request.Body.Kind != BodyKind.Multipart || log.Context.Chain.Body is not { } parts)
        {
            return OfFile(log);
        }

        var head = $"Content-Type: {parts.ContentType}\r\n"
            + (headers.Find("Mime-Version") is null ? "Mime-Version: 1.0\r\n" : "")
            + string.Concat(headers
                .Where(header => header is { Disabled: false, Value: not null } && !header.Is("Content-Type"))
                .Select(header => $"{header.Name}:{header.Gap ?? " "}{header.Value}".ReplaceLineEndings(" ") + "\r\n"));
        return new(log, RequestBody.Concat([RequestBody.Of(head + "\r\n"), parts]));
    }

    /// <summary>What is left after the start that the server already has. Null when it has everything.</summary>
    public Upload? After(long offset)
    {
        if (offset > 0 && offset >= Length)
        {
            log.Note("File already completely uploaded");
            return null;
        }

        return offset == 0 ? this : new(log, body.Skip(offset));
    }

    /// <summary>Keeps to the announced length: after a file that grew, the server would read the rest as commands.</summary>
    /// <param name="pieceSize">With <paramref name="fill"/>, the size of every piece but the last.</param>
    public async Task CopyAsync(
        Func<ReadOnlyMemory<byte>, Task> write, int pieceSize = StepConnection.BufferSize, bool fill = false)
    {
        log.Context.Hop.BodyBytesToSend = Length;
        await using var source = body.OpenRead();
        var buffer = new byte[pieceSize];
        for (var left = Length ?? long.MaxValue; left > 0;)
        {
            var space = buffer.AsMemory(0, (int)Math.Min(left, pieceSize));
            var count = await source.ReadAtLeastAsync(space, fill ? space.Length : 1, throwOnEndOfStream: false, log.Token);
            if (count == 0 && Length is null)
            {
                return;
            }

            left -= count > 0 ? count : throw new TransferException(ErrorCode.ReadFailed, $"The upload ended {left} bytes early");
            await write(space[..count]);
            await log.CountSentAsync(space.Span[..count]);
        }
    }

    /// <summary>All of it, for a protocol that sends it as one message.</summary>
    public async Task<byte[]> ReadMessageAsync(int most)
    {
        using var message = new MemoryStream();
        await CopyAsync(piece => message.Length + piece.Length > most
            ? throw new TransferException(ErrorCode.FileTooLarge, $"A message can hold {most} bytes at most")
            : message.WriteAsync(piece).AsTask());
        return message.ToArray();
    }
}
