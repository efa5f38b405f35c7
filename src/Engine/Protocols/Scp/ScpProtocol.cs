using Workbench.Engine.Connections;
using Workbench.Engine.Protocols.Ssh;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Scp;

/// <summary>SCP: runs the server's scp program. One side sends a line, and the other agrees with a zero byte.</summary>
internal sealed class ScpProtocol : IProtocol
{
    public Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "SCP");
        var (path, upload) = (RemoteFile.PathOf(log, home: "."), Upload.OfFile(log));
        return upload is { Length: null }
            ? throw new TransferException(ErrorCode.UploadFailed, "SCP requires a known file size for upload")
            : SshTransport.RunAsync(log, channel => new Copy(log, channel).RunAsync(path, upload));
    }

    private sealed class Copy(StepLog log, SshChannel channel)
    {
        private const int MaxLine = 64 * 1024;

        private readonly WireReader _reader = new(channel.Input);

        public async Task RunAsync(string path, Upload? upload)
        {
            log.Begin(upload is null ? "GET" : "PUT");

            // The server's shell reads this, so the path is quoted.
            var command = $"scp {(upload is null ? "-pf" : "-t")} '{path.Replace("'", "'\\''")}'";
            log.Sent(command);
            channel.StartCommand(command);
            await (upload is null ? ReceiveAsync() : SendAsync(path[(path.LastIndexOf('/') + 1)..], upload));
            log.Reply("complete");
        }

        private async Task ReceiveAsync()
        {
            var line = await AskForLineAsync();
            if (line is ['T', ..])
            {
                // DateTimeOffset ends with the year 9999.
                var seconds = CommandText.Number(line[1..].Split(' ')[0]);
                log.Context.FileTime = seconds < 253_402_300_800 ? DateTimeOffset.FromUnixTimeSeconds(seconds.Value) : null;
                line = await AskForLineAsync();
            }

            var size = (line.Split(' ') is [['C', ..], var digits, _, ..] ? CommandText.Number(digits) : null)
                ?? throw new TransferException(ErrorCode.RemoteFileNotFound, $"Failed to recv file: {line}");
            log.Expect(size);
            if (log.Request.HeadOnly)
            {
                return;
            }

            channel.Send([0]);
            var buffer = new byte[StepConnection.BufferSize];
            for (var left = size; left > 0;)
            {
                var count = await _reader.ReadAsync(buffer.AsMemory(0, (int)Math.Min(left, buffer.Length)), log.Token);
                left -= count > 0 ? count : throw StepConnection.CutShort(left);
                log.Wire(WireKind.DataReceived, buffer.AsSpan(0, count));
                await log.OutputAsync(buffer.AsSpan(0, count));
            }

            // A server that cannot read on sends filler up to the size, and only then says so.
            await ConfirmAsync(ErrorCode.PartialFile, "Failed to recv file");
            channel.Send([0]);
        }

        private async Task SendAsync(string name, Upload upload)
        {
            const string Problem = "failed to send file";
            var header = $"C{Convert.ToString(RemoteFile.ModeOf(log), 8).PadLeft(4, '0')} {upload.Length} {name}";
            await ConfirmAsync(ErrorCode.UploadFailed, Problem);
            log.Sent(header);
            channel.Send(RawText.Encode(header + "\n"));
            await ConfirmAsync(ErrorCode.UploadFailed, Problem);
            await upload.CopyAsync(piece =>
            {
                log.Wire(WireKind.DataSent, piece.Span);
                channel.Send(piece.ToArray());
                return Task.CompletedTask;
            });
            channel.Send([0]);
            await ConfirmAsync(ErrorCode.UploadFailed, Problem);
        }

        private Task<string> AskForLineAsync()
        {
            channel.Send([0]);
            return ReadLineAsync();
        }

        private async Task ConfirmAsync(ErrorCode failure, string problem)
        {
            var answer = new byte[1];
            if (await _reader.ReadAsync(answer, log.Token) == 0 || answer[0] != 0)
            {
                throw new TransferException(failure, $"{problem}: {await ReadLineAsync()}");
            }
        }

        private async Task<string> ReadLineAsync()
        {
            try
            {
                var line = RawText.Decode((await _reader.ReadLineAsync(MaxLine, log.Token)).Span).Trim('\x01', '\x02', '\n');
                log.Token.ThrowIfCancellationRequested();
                line = line.Length == 0 ? "the server's scp ended or is not installed" : line;
                log.Received(line);
                return line;
            }
            catch (InvalidDataException error)
            {
                throw new TransferException(ErrorCode.Ssh, error.Message);
            }
        }
    }
}
