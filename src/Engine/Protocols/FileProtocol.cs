using System.Buffers;
using System.Text;
using Workbench.Engine.Http;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols;

/// <summary>file: URLs (RFC 8089). A download describes the file in headers like those of HTTP.</summary>
internal sealed class FileProtocol : IProtocol
{
    private const int BufferSize = 256 * 1024;

    public async Task RunAsync(TransferContext context)
    {
        var isUpload = context.Request.Body.Kind == BodyKind.Upload;
        context.BeginHop(HopKind.Step, isUpload ? "WRITE" : "READ", context.Url.Public);
        var path = Percent.Decode(context.Url.Path);
        if (path.Contains('\0'))
        {
            throw UrlParser.Rejected("the path holds a zero byte");
        }

        using var rented = MemoryPool<byte>.Shared.Rent(BufferSize);
        var buffer = rented.Memory[..context.PacedSize(BufferSize)];
        try
        {
            await (isUpload ? WriteAsync(context, path, context.Chain.Body!, buffer) : ReadAsync(context, path, buffer));
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw isUpload
                ? new TransferException(ErrorCode.WriteFailed, $"Can't open {path} for writing")
                : new TransferException(ErrorCode.CouldNotReadFile, $"Couldn't open file {context.Url.Path}");
        }
    }

    private static async Task ReadAsync(TransferContext context, string path, Memory<byte> buffer)
    {
        var content = context.Request.Content;
        await using var file = Directory.Exists(path)
            ? Stream.Null
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        long? size = file is FileStream { CanSeek: true } ? file.Length : null;
        var modified = context.FileTime = File.GetLastWriteTimeUtc(path);
        context.ConditionUnmet = content.Range is null && TimeCondition.Parse(content.TimeCondition)?.IsMetBy(modified) == false;
        if (context.ConditionUnmet)
        {
            return;
        }

        Describe(context, size, modified.Value);
        if (context.Request.HeadOnly)
        {
            return;
        }

        // Devices and the files under /proc claim to be empty, so a size of 0 bounds nothing.
        var range = ByteRange.Of(content, size > 0 ? size : null);
        if (range.Offset > 0)
        {
            file.Position = size > 0
                ? range.Offset
                : throw new TransferException(ErrorCode.BadResume, "failed to resume file:// transfer");
        }

        context.Hop.BodyBytesExpected = size > 0 ? range.Count : null;
        if (context.Request.Limits.MaxFileSize is > 0 and var most && context.Hop.BodyBytesExpected > most)
        {
            throw ResponseBody.TooLarge();
        }

        var left = range.Count ?? long.MaxValue;
        while (file.Read(buffer.Span[..(int)Math.Min(buffer.Length, left)]) is > 0 and var count)
        {
            left -= count;
            context.Deliver(buffer.Span[..count]);
            await context.CountReceivedAsync(count);
        }
    }

    private static void Describe(TransferContext context, long? size, DateTimeOffset modified)
    {
        ValueList<Field> headers = size is null ? [] : [new("Content-Length", $"{size}"), new("Accept-ranges", "bytes")];
        headers = headers.Add(new("Last-Modified", HttpDate.Format(modified)));
        context.Hop.Response = new(Headers: headers);
        context.Reach(Phase.FirstByte);
        foreach (var header in headers.Span)
        {
            context.HeaderLine(Encoding.ASCII.GetBytes($"{header.Name}: {header.Value}\r\n"));
        }

        if (!context.Request.HeadOnly)
        {
            context.HeaderLine("\r\n"u8);
        }
    }

    private static async Task WriteAsync(TransferContext context, string path, RequestBody body, Memory<byte> buffer)
    {
        var resume = context.Request.Content.ResumeFrom ?? 0;
        await using var file = new FileStream(path, new FileStreamOptions
        {
            Mode = resume == 0 ? FileMode.Create : FileMode.Append,
            Access = FileAccess.Write,
            UnixCreateMode = (UnixFileMode)Convert.ToInt32(context.Request.Protocol.CreateFileMode ?? "644", 8),
        });
        body = resume == 0 ? body : body.Skip(Math.Min(resume < 0 ? file.Length : resume, body.Length ?? long.MaxValue));
        context.Hop.BodyBytesToSend = body.Length;
        await using var source = body.OpenRead();
        while (await source.ReadAsync(buffer, context.Token) is > 0 and var count)
        {
            file.Write(buffer.Span[..count]);
            await context.CountSentAsync(buffer.Span[..count]);
        }
    }
}
