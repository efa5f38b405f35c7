using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Tftp;

/// <summary>TFTP (RFC 1350) with the block size and transfer size options (RFC 2347, 2348, 2349).</summary>
internal sealed class TftpProtocol : IProtocol
{
    private const int DefaultBlock = 512;
    private const int MinBlock = 8;
    private const int MaxBlock = 65464;
    private const int MaxRequest = 512;

    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "TFTP");
        var upload = Upload.OfFile(log);
        var wanted = log.Options.TftpNoOptions ? DefaultBlock : log.Options.TftpBlockSize ?? DefaultBlock;
        var fields = RequestFields(log, upload, wanted);
        var code = upload is null ? TftpCode.Read : TftpCode.Write;
        var request = new TftpPacket(code, RawText.Encode(string.Join('\0', fields) + '\0'));
        if (request.Content.Length + 2 > MaxRequest)
        {
            throw new TransferException(ErrorCode.TftpIllegal, "TFTP file name too long");
        }

        var step = upload is null ? "RRQ" : "WRQ";
        log.Begin(step);
        using var link = await TftpLink.OpenAsync(log);
        log.Sent($"{step} {string.Join(' ', fields)}");
        var first = await link.ExchangeAsync(request, reply =>
            reply.Code == TftpCode.OptionAck || (upload is null ? reply.Is(TftpCode.Data, 1) : reply.Is(TftpCode.Ack, 0)));
        var size = first.Code == TftpCode.OptionAck ? AcceptOptions(log, first, wanted, upload is null) : DefaultBlock;
        await (upload is null ? ReceiveAsync(log, link, first, size) : SendAsync(log, link, upload, size));
        log.Reply("complete");
    }

    private static string[] RequestFields(StepLog log, Upload? upload, int blockSize)
    {
        if (blockSize is < MinBlock or > MaxBlock)
        {
            throw new TransferException(ErrorCode.TftpIllegal, $"--tftp-blksize must be from {MinBlock} to {MaxBlock}");
        }

        var parts = log.Url.Path[1..].Split(";mode=", 2);
        var name = parts[0].Length > 0
            ? CommandText.FromUrl(parts[0])
            : throw new TransferException(ErrorCode.TftpIllegal, "Missing filename");
        var isText = parts.Length == 1 ? log.Options.UseAscii : parts[1] is ['n' or 'N' or 'a' or 'A', ..];
        string[] fields = [name, isText ? "netascii" : "octet"];

        // Servers cannot tell the size of converted text, and some refuse the whole request when asked.
        string[] size = isText || upload is { Length: null } ? [] : ["tsize", $"{upload?.Length ?? 0}"];
        return log.Options.TftpNoOptions ? fields : [.. fields, .. size, "blksize", $"{blockSize}"];
    }

    /// <returns>The block size agreed on.</returns>
    private static int AcceptOptions(StepLog log, TftpPacket reply, int wanted, bool isDownload)
    {
        var fields = RawText.Decode(reply.Content.Span).TrimEnd('\0').ToLowerInvariant().Split('\0');
        log.Received($"OACK {string.Join(' ', fields)}");
        if (isDownload)
        {
            log.Expect(Option("tsize"));
        }

        return Option("blksize") switch
        {
            null => DefaultBlock,
            >= MinBlock and var size when size <= wanted => (int)size,
            var size => throw new TransferException(
                ErrorCode.TftpIllegal, $"The server chose a block size of {size}; we asked for {wanted}"),
        };

        long? Option(string name) =>
            fields.Chunk(2).FirstOrDefault(pair => pair[0] == name) is [_, var text] ? CommandText.Number(text) : null;
    }

    private static async Task ReceiveAsync(StepLog log, TftpLink link, TftpPacket packet, int blockSize)
    {
        // Block numbers wrap around to 0, as they do in the common servers.
        ushort block = 0;
        while (true)
        {
            if (packet.Code == TftpCode.Data)
            {
                block++;
                await log.OutputAsync(packet.Payload.Span);
                if (packet.Payload.Length < blockSize)
                {
                    break;
                }
            }

            var next = (ushort)(block + 1);
            packet = await link.ExchangeAsync(TftpPacket.Numbered(TftpCode.Ack, block), reply => reply.Is(TftpCode.Data, next));
        }

        await link.SendAsync(TftpPacket.Numbered(TftpCode.Ack, block));
        log.Received($"DATA, {Units.Size(log.Context.Hop.BodyBytesReceived)} in blocks of {blockSize}");
    }

    private static async Task SendAsync(StepLog log, TftpLink link, Upload upload, int blockSize)
    {
        ushort block = 0;
        var last = blockSize;
        await upload.CopyAsync(SendBlockAsync, blockSize, fill: true);

        // Only a short block ends a transfer.
        if (last == blockSize)
        {
            await SendBlockAsync(default);
        }

        log.Sent($"DATA, {Units.Size(log.Context.Hop.BodyBytesSent)} in blocks of {blockSize}");

        Task SendBlockAsync(ReadOnlyMemory<byte> bytes)
        {
            last = bytes.Length;
            var packet = TftpPacket.Numbered(TftpCode.Data, ++block, bytes.Span);
            return link.ExchangeAsync(packet, reply => reply.Is(TftpCode.Ack, block));
        }
    }
}
