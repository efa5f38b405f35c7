using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Imap;

/// <summary>IMAP and IMAPS: lists mailboxes, searches one, fetches or appends a message, or runs the command of -X.</summary>
internal sealed class ImapProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "IMAP");
        var url = ImapUrl.Parse(context.Url);
        var custom = log.Request.Method is { } method ? CommandText.FromUrl(method) : null;
        var choice = LoginChoice.Of(context);
        var mail = Upload.OfMail(log);
        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        var session = new ImapSession(connection);
        await session.GreetAsync();
        await session.SignInAsync(choice);
        connecting.Dispose();
        try
        {
            await (mail is null ? ReadAsync(session, url, custom) : AppendAsync(session, url, mail));
        }
        catch (TransferException error) when (error.Error.Code != ErrorCode.ReadFailed)
        {
            // After a failed read we are inside a literal, and LOGOUT would become part of the mail.
            await connection.LeaveAsync($"{session.NextTag()} LOGOUT");
            throw;
        }

        await connection.LeaveAsync($"{session.NextTag()} LOGOUT");
    }

    private static async Task ReadAsync(ImapSession session, ImapUrl url, string? custom)
    {
        if (url.Mailbox is null || (custom ?? url.FetchCommand ?? url.Search) is null)
        {
            await RunCommandAsync(session, custom ?? $"LIST {ImapSession.Quoted(url.Mailbox ?? "")} *");
            return;
        }

        await SelectAsync(session, url.Mailbox, url.UidValidity);
        await (custom is null && url.FetchCommand is { } fetch
            ? FetchAsync(session, fetch)
            : RunCommandAsync(session, custom ?? $"SEARCH {url.Search}"));
    }

    private static async Task SelectAsync(ImapSession session, string mailbox, string? expectedValidity)
    {
        const string Marker = "* OK [UIDVALIDITY ";
        session.Log.Begin("SELECT");
        var validity = expectedValidity;
        var reply = await session.AskAsync($"SELECT {ImapSession.Atom(mailbox)}", line =>
        {
            validity = line.StartsWith(Marker, StringComparison.OrdinalIgnoreCase)
                ? line[Marker.Length..].Split(']')[0]
                : validity;
            return new(false);
        });
        if (!reply.IsOk)
        {
            throw new TransferException(ErrorCode.LoginDenied, "Select failed");
        }

        if (expectedValidity is not null && validity != expectedValidity)
        {
            throw new TransferException(ErrorCode.RemoteFileNotFound, "Mailbox UIDVALIDITY has changed");
        }
    }

    private static async Task FetchAsync(ImapSession session, string command)
    {
        session.Log.Begin("FETCH");
        var found = false;
        var reply = await session.AskAsync(command, line =>
        {
            var isMessage = !found && ImapSession.Kind(line) == "FETCH" && ImapSession.LiteralSize(line) is not null;
            found |= isMessage;
            return new(isMessage);
        });
        if (!found || !reply.IsOk)
        {
            throw found
                ? new TransferException(ErrorCode.WeirdServerReply, $"The server did not complete the fetch: {reply.Text}")
                : new TransferException(ErrorCode.RemoteFileNotFound, "Remote file not found");
        }
    }

    /// <summary>The output is the untagged lines that answer the command, and not those that the server adds unasked.</summary>
    private static async Task RunCommandAsync(ImapSession session, string command)
    {
        var (log, verb) = (session.Log, CommandText.Verb(command));
        log.Begin(verb);
        var takesAll = verb is "SELECT" or "EXAMINE" or "SEARCH" or "EXPUNGE" or "LSUB" or "UID" or "GETQUOTAROOT" or "NOOP";
        var reply = await session.AskAsync(command, async line =>
        {
            if (takesAll || ImapSession.Kind(line) == (verb == "STORE" ? "FETCH" : verb))
            {
                await log.OutputAsync(RawText.Encode(line));
            }

            return false;
        });
        if (!reply.IsOk)
        {
            throw new TransferException(ErrorCode.QuoteFailed, $"The server refused {verb}: {reply.Text}");
        }
    }

    private static async Task AppendAsync(ImapSession session, ImapUrl url, Upload mail)
    {
        session.Log.Begin("APPEND");
        var mailbox = url.Mailbox ?? throw new TransferException(ErrorCode.MalformedUrl, "Cannot APPEND without a mailbox.");
        var size = mail.Length
            ?? throw new TransferException(ErrorCode.UploadFailed, "Cannot APPEND with unknown input file size");
        var reply = await session.AskAsync($"APPEND {ImapSession.Atom(mailbox)} (\\Seen) {{{size}}}");
        if (reply.WantsMore)
        {
            await mail.CopyAsync(piece => session.Connection.SendAsync(piece));
            await session.Connection.SendLineAsync("");
            reply = await session.ReadReplyAsync();
        }

        if (!reply.IsOk)
        {
            throw new TransferException(ErrorCode.UploadFailed, $"The server did not take the mail: {reply.Text}");
        }
    }
}
