using System.Globalization;
using Workbench.Engine.Http;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>What a logged-in session does for one URL: list, describe, download or upload.</summary>
internal sealed class FtpTransfer(FtpControl control, FtpDataChannel data, FtpPath path)
{
    private const int Unavailable = 550;

    private readonly StepLog _log = control.Log;

    public async Task RunAsync(Upload? upload)
    {
        if (QuoteCommand.At(QuoteTime.AfterLogin, _log.Options) is { Count: > 0 } quotes)
        {
            _log.Begin("QUOTE");
            await control.QuoteAsync(quotes);
        }

        await ChangeDirectoryAsync();
        await (path.File switch
        {
            { } file when upload is not null => StoreAsync(file, upload),
            { } file when _log.Request.HeadOnly => DescribeAsync(file),
            { } file when !path.NamesOnly => RetrieveAsync(file),
            _ when _log.Request.HeadOnly => QuoteBeforeTransferAsync(),
            _ => ListAsync(),
        });

        // These stay in the transfer's step, so that the last hop is the one with the payload.
        await control.QuoteAsync(QuoteCommand.At(QuoteTime.AfterTransfer, _log.Options));
    }

    /// <summary>UTC, perhaps with a fraction of a second (RFC 3659, 2.3).</summary>
    private static DateTimeOffset? ParseTime(string text) => DateTimeOffset.TryParseExact(
        text.Split('.')[0], "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        ? time
        : null;

    private async Task ChangeDirectoryAsync()
    {
        if (path.Directories.Count > 0)
        {
            _log.Begin("CWD");
        }

        foreach (var directory in path.Directories)
        {
            var reply = await control.AskAsync($"CWD {directory}");
            if (!reply.IsSuccess && _log.Options.CreateRemoteDirs)
            {
                // MKD fails when another client was quicker, so only the second CWD counts.
                await control.AskAsync($"MKD {directory}");
                reply = await control.AskAsync($"CWD {directory}");
            }

            if (!reply.IsSuccess)
            {
                throw new TransferException(ErrorCode.RemoteAccessDenied, "Server denied you to change to the given directory");
            }
        }
    }

    private async Task ListAsync()
    {
        var verb = _log.Request.Method ?? (path.NamesOnly ? "NLST" : "LIST");
        var command = path.Listed is null ? verb : $"{verb} {path.Listed}";
        await data.PrepareAsync(command);
        await SetTypeAsync(ascii: true);
        var reply = await control.AskCustomAsync(command);
        if (reply.IsPreliminary)
        {
            await ReceiveAsync(new(0, null), ascii: true);
        }
        else if (reply.Code != 450)
        {
            // 450 is how some servers say that a directory is empty.
            throw new TransferException(ErrorCode.FtpCouldNotRetrieve, $"RETR response: {reply.Code}");
        }
    }

    /// <summary>-I: what HTTP would have said about the file.</summary>
    private async Task DescribeAsync(string file)
    {
        if (!await CheckTimeAsync(file))
        {
            return;
        }

        _log.Begin("SIZE");
        if (_log.Context.FileTime is { } time)
        {
            Print($"Last-Modified: {time:R}");
        }

        await SetTypeAsync(path.IsAscii);
        if (await SizeAsync(file, mustExist: true) is { } size)
        {
            Print($"Content-Length: {size}");
        }

        if (await control.AskAsync("REST 0") is { Code: 350 })
        {
            Print("Accept-ranges: bytes");
        }

        await QuoteBeforeTransferAsync();

        void Print(string line) => _log.Context.Deliver(RawText.Encode(line + "\r\n"));
    }

    private async Task RetrieveAsync(string file)
    {
        if (!await CheckTimeAsync(file))
        {
            return;
        }

        await data.PrepareAsync($"RETR {file}");
        await SetTypeAsync(path.IsAscii);
        await QuoteBeforeTransferAsync();

        // In ASCII mode the size on disk says nothing about the bytes that will come.
        var size = path.IsAscii || _log.Request.Http.IgnoreContentLength ? null : await SizeAsync(file, mustExist: true);
        _log.CheckSize(size);
        var window = ByteRange.Of(_log.Request.Content, size);
        _log.Expect(window.Count);
        if (window is { Offset: > 0, Count: 0 })
        {
            _log.Note("File already completely downloaded");
            return;
        }

        if (window.Offset > 0 && await control.AskAsync($"REST {window.Offset}") is not { Code: 350 })
        {
            throw new TransferException(ErrorCode.FtpCouldNotUseRest, "Couldn't use REST");
        }

        if (await control.AskAsync($"RETR {file}") is { IsPreliminary: false } refusal)
        {
            var code = refusal.Code == Unavailable ? ErrorCode.RemoteFileNotFound : ErrorCode.FtpCouldNotRetrieve;
            throw new TransferException(code, $"RETR response: {refusal.Code}");
        }

        await ReceiveAsync(window, path.IsAscii);
    }

    private async Task ReceiveAsync(ByteRange window, bool ascii)
    {
        var endings = ascii ? new LineEndings() : null;
        using (var connection = await data.OpenAsync())
        {
            await connection.CopyAsync(window.Count, bytes => _log.OutputAsync((endings?.ToLf(bytes.Span) ?? bytes).Span));
            if (!window.IsRange)
            {
                await connection.CopyAsync(null, _ => default);
            }
        }

        if (!window.IsRange)
        {
            await ConfirmAsync();
            return;
        }

        // We have all that was asked for. The server answers RETR, which may have been cut off, and then ABOR.
        await control.AskAsync("ABOR");
        await control.ReadAsync();
    }

    private async Task StoreAsync(string file, Upload upload)
    {
        var offset = _log.Request.Content.ResumeFrom ?? 0;
        if (!await CheckTimeAsync(file))
        {
            return;
        }

        await data.PrepareAsync($"{(_log.Options.Append ? "APPE" : "STOR")} {file}");
        await SetTypeAsync(path.IsAscii);
        await QuoteBeforeTransferAsync();
        offset = offset < 0 ? await SizeAsync(file, mustExist: false) ?? 0 : offset;
        if (upload.After(offset) is not { } rest)
        {
            return;
        }

        var verb = _log.Options.Append || offset > 0 ? "APPE" : "STOR";
        if (await control.AskAsync($"{verb} {file}") is { IsError: true } refusal)
        {
            throw new TransferException(ErrorCode.UploadFailed, $"Failed FTP upload: {refusal.Code}");
        }

        // The socket stays open until the server confirms: closing it with TLS tickets unread would reset it and lose data.
        using var connection = await data.OpenAsync();
        var endings = path.IsAscii ? new LineEndings() : null;
        await rest.CopyAsync(piece => connection.SendAsync(endings?.ToCrlf(piece.Span) ?? piece));
        await connection.FinishSendingAsync();
        await ConfirmAsync();
    }

    private async Task ConfirmAsync()
    {
        var reply = await control.ReadAsync();
        if (reply.Code is not (226 or 250))
        {
            throw reply.Code == 552
                ? new TransferException(ErrorCode.RemoteDiskFull, "Exceeded storage allocation")
                : new TransferException(ErrorCode.PartialFile, $"server did not report OK, got {reply.Code}");
        }
    }

    /// <summary>Asks for the file's time when -I, -R or -z needs it, and says whether the transfer goes ahead.</summary>
    private async Task<bool> CheckTimeAsync(string file)
    {
        var (context, condition) = (_log.Context, TimeCondition.Parse(_log.Request.Content.TimeCondition));
        if (condition is null && !_log.Request.HeadOnly && !context.Options.WantsFileTime)
        {
            return true;
        }

        _log.Begin("MDTM");
        var reply = await control.AskAsync($"MDTM {file}");
        if (reply.Code != 213 || ParseTime(reply.Text) is not { } time)
        {
            return true;
        }

        (context.FileTime, context.ConditionUnmet) = (time, condition?.IsMetBy(time) == false);
        if (context.ConditionUnmet)
        {
            _log.Note("The file's time does not meet the condition");
        }

        return !context.ConditionUnmet;
    }

    private async Task<long?> SizeAsync(string file, bool mustExist)
    {
        var reply = await control.AskAsync($"SIZE {file}");
        if (reply.Code == Unavailable && mustExist)
        {
            throw new TransferException(ErrorCode.RemoteFileNotFound, "The file does not exist");
        }

        return reply.Code == 213 ? CommandText.Number(reply.Text.Split(' ')[^1]) : null;
    }

    private async Task SetTypeAsync(bool ascii)
    {
        if (await control.AskAsync(ascii ? "TYPE A" : "TYPE I") is { IsSuccess: false })
        {
            throw new TransferException(ErrorCode.FtpCouldNotSetType, "Couldn't set desired mode");
        }
    }

    private Task QuoteBeforeTransferAsync() => control.QuoteAsync(QuoteCommand.At(QuoteTime.BeforeTransfer, _log.Options));
}
