using Workbench.Engine.Protocols.Ssh;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using static Workbench.Engine.Protocols.Sftp.SftpPacket;

namespace Workbench.Engine.Protocols.Sftp;

/// <summary>Gets, puts or lists one path. Many blocks are under way at once, so that distance does not limit the speed.</summary>
internal sealed class SftpFiles(SftpSession session, string path)
{
    /// <summary>The size that every server must accept.</summary>
    private const int BlockSize = 32 * 1024;

    private const int MaxUnderWay = 64;

    private readonly StepLog _log = session.Log;

    [Flags]
    private enum Access : uint { Read = 1, Write = 2, Append = 4, Create = 8, Truncate = 16 }

    public async Task ListAsync()
    {
        _log.Begin("LIST");
        var handle = await session.OpenAsync(SftpCode.OpenDir, path);
        while (!_log.Request.HeadOnly && await session.ReadDirectoryAsync(handle) is { } names)
        {
            for (var count = names.ReadNumber(); count > 0; count--)
            {
                var (name, line, attributes) = (names.ReadText(), names.ReadText(), SftpAttributes.Read(names));
                if (attributes.IsLink && !_log.Options.ListOnly
                    && await SftpSession.UnlessRefusedAsync(session.NameAsync(SftpCode.ReadLink, path + name)) is { } target)
                {
                    line += $" -> {target}";
                }

                await OutputAsync(RawText.Encode((_log.Options.ListOnly ? name : line) + "\n"));
            }
        }

        await session.CloseAsync(handle);
    }

    public async Task GetAsync()
    {
        _log.Begin("GET");
        var handle = await OpenAsync(Access.Read, new());
        var attributes = await SftpSession.UnlessRefusedAsync(session.StatAsync(path));
        _log.Context.FileTime = attributes?.Times is { } times ? DateTimeOffset.FromUnixTimeSeconds(times.Modified) : null;

        // Files such as those under /proc claim to be empty.
        var window = ByteRange.Of(_log.Request.Content, attributes?.Size is > 0 ? attributes.Size : null);
        _log.Expect(window.Count);
        if (!_log.Request.HeadOnly)
        {
            await ReadAsync(handle, window);
        }

        await session.CloseAsync(handle);
    }

    public async Task PutAsync(Upload upload)
    {
        _log.Begin("PUT");
        var (offset, appends) = (_log.Request.Content.ResumeFrom ?? 0, _log.Options.Append);
        var present = offset < 0 || appends ? (await SftpSession.UnlessRefusedAsync(session.StatAsync(path)))?.Size ?? 0 : 0;
        offset = offset < 0 ? present : offset;
        if (upload.After(offset) is not { } rest)
        {
            return;
        }

        var oldContent = appends ? Access.Append : offset > 0 ? 0 : Access.Truncate;
        var handle = await CreateAsync(Access.Write | Access.Create | oldContent);

        // Some servers ignore the append flag, so the offset says the same.
        var position = appends ? present : offset;
        Queue<uint> writes = [];
        await rest.CopyAsync(
            async block =>
            {
                _log.Wire(WireKind.DataSent, block.Span);
                byte[] fields = [.. handle, .. Offset(position), .. Number((uint)block.Length)];
                writes.Enqueue(session.Send(SftpCode.Write, fields, block.Span));
                position += block.Length;
                await ConfirmAsync(writes, MaxUnderWay);
            },
            BlockSize);
        await ConfirmAsync(writes, 0);
        await session.CloseAsync(handle);
    }

    private async Task ConfirmAsync(Queue<uint> writes, int leave)
    {
        while (writes.Count > leave)
        {
            await session.ReceiveAsync(writes.Dequeue(), SftpCode.Status);
        }
    }

    private Task<byte[]> OpenAsync(Access access, SftpAttributes attributes) =>
        session.OpenAsync(SftpCode.Open, path, [.. Number((uint)access), .. attributes.Encode()]);

    private async Task<byte[]> CreateAsync(Access access)
    {
        var attributes = new SftpAttributes { Mode = RemoteFile.ModeOf(_log) };
        try
        {
            return await OpenAsync(access, attributes);
        }
        catch (SftpRefusalException refusal) when (_log.Options.CreateRemoteDirs && refusal.Code != ErrorCode.RemoteAccessDenied)
        {
            // Most of the directories are there already. If one that matters cannot be made, the second try fails too.
            for (var slash = path.IndexOf('/', 1); slash > 0; slash = path.IndexOf('/', slash + 1))
            {
                await SftpSession.UnlessRefusedAsync(session.MakeDirectoryAsync(path[..slash]));
            }

            return await OpenAsync(access, attributes);
        }
    }

    private async Task ReadAsync(byte[] handle, ByteRange window)
    {
        Queue<(uint Id, int Size)> reads = [];
        var end = window.Offset + window.Count ?? long.MaxValue;
        var (position, asked, blockSize, depth) = (window.Offset, window.Offset, BlockSize, 1);
        while (position < end)
        {
            while (reads.Count < depth && asked < end)
            {
                var size = (int)Math.Min(blockSize, end - asked);
                reads.Enqueue((session.Send(SftpCode.Read, [.. handle, .. Offset(asked), .. Number((uint)size)]), size));
                asked += size;
            }

            var read = reads.Dequeue();
            if ((await session.ReceiveAsync(read.Id, SftpCode.Data))?.ReadBytes() is not { IsEmpty: false } block)
            {
                break;
            }

            await OutputAsync(block.Length <= read.Size ? block : throw Malformed());
            (position, depth) = (position + block.Length, Math.Min(depth + 1, MaxUnderWay));

            // A short block leaves a gap before those under way, so they are asked for again, in the size that the server gives.
            if (block.Length < read.Size)
            {
                (asked, blockSize, depth) = (position, Math.Max(block.Length, 1024), 1);
                while (reads.TryDequeue(out var stale))
                {
                    await session.TakeAsync(stale.Id);
                }
            }
        }

        if (position < end && window.Count is not null)
        {
            throw StepConnection.CutShort(end - position);
        }
    }

    private ValueTask OutputAsync(ReadOnlyMemory<byte> bytes)
    {
        _log.Wire(WireKind.DataReceived, bytes.Span);
        return _log.OutputAsync(bytes.Span);
    }
}
