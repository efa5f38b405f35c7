using System.Net;
using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Smtp;

/// <summary>SMTP and SMTPS (RFC 5321, 3207, 4954): sends a mail, or without one runs VRFY, HELP or the command of -X.</summary>
internal sealed class SmtpProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "SMTP");
        var domain = CommandText.FromUrl(context.Url.Path[1..]) is { Length: > 0 } named ? named : Dns.GetHostName();
        var choice = LoginChoice.Of(context);
        var mail = Upload.OfMail(log);
        if (mail is not null && log.Options.MailRecipients.Count == 0)
        {
            context.Note(NoteKind.Other, "the mail is not sent: it has no recipient (--mail-rcpt)");
            mail = null;
        }

        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        var session = new SmtpSession(connection);
        await session.GreetAsync(domain);
        await session.SignInAsync(choice);
        connecting.Dispose();
        try
        {
            await (mail is null ? RunCommandAsync(session) : SendAsync(session, mail));
        }
        finally
        {
            // In the middle of a message, QUIT would only be more of its text.
            if (!session.IsInMessage)
            {
                await connection.LeaveAsync("QUIT");
            }
        }
    }

    private static async Task SendAsync(SmtpSession session, Upload mail)
    {
        var (log, options) = (session.Log, session.Log.Options);
        var sender = MailAddress.Parse(options.MailFrom ?? "");
        MailAddress[] recipients = [.. options.MailRecipients.Select(MailAddress.Parse)];
        log.Begin("MAIL");
        var command = $"MAIL FROM:<{sender}>"
            + (session.IsSignedIn && options.MailAuth is { } identity ? $" AUTH=<{MailAddress.Parse(identity)}>" : "")
            + (session.Offers("SIZE") && mail.Length > 0 ? $" SIZE={mail.Length}" : "")
            + session.Utf8Parameter(sender.IsInternational || recipients.Any(address => address.IsInternational));
        if (await session.AskAsync(command) is { IsSuccess: false } refusal)
        {
            throw new TransferException(ErrorCode.SendFailed, $"MAIL failed: {refusal.Code}");
        }

        await NameRecipientsAsync(session, recipients);
        log.Begin("DATA");
        if (await session.AskAsync("DATA") is { Code: not 354 } unwilling)
        {
            throw new TransferException(ErrorCode.SendFailed, $"DATA failed: {unwilling.Code}");
        }

        if (await session.SendMessageAsync(mail) is { Code: not 250 } rejection)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, $"The server did not take the mail: {rejection.Code}");
        }
    }

    private static async Task NameRecipientsAsync(SmtpSession session, MailAddress[] recipients)
    {
        var (accepted, lastCode) = (false, 0);
        foreach (var recipient in recipients)
        {
            var reply = await session.AskAsync($"RCPT TO:<{recipient}>");
            (accepted, lastCode) = (accepted || reply.IsSuccess, reply.Code);
            if (!reply.IsSuccess && !session.Log.Options.MailAllowFailedRecipients)
            {
                throw new TransferException(ErrorCode.SendFailed, $"RCPT failed: {lastCode}");
            }
        }

        if (!accepted)
        {
            throw new TransferException(ErrorCode.SendFailed, $"RCPT failed: {lastCode} (last error)");
        }
    }

    private static async Task RunCommandAsync(SmtpSession session)
    {
        var log = session.Log;
        var (custom, recipients) = (log.Request.Method, log.Options.MailRecipients);
        string[] commands = recipients.Count == 0 ? [custom ?? "HELP"] : [.. recipients.Select(CommandFor)];
        log.Begin(CommandText.Verb(commands[0]));
        foreach (var command in commands)
        {
            var reply = await session.AskCustomAsync(command);

            // 553 lists the users that an ambiguous name could mean, which is an answer too.
            if (!reply.IsSuccess && (reply.Code != 553 || recipients.Count == 0))
            {
                throw new TransferException(ErrorCode.WeirdServerReply, $"Command failed: {reply.Code}");
            }

            await log.OutputAsync(RawText.Encode(string.Concat(reply.Raw)));
        }

        string CommandFor(string recipient) => custom is null && MailAddress.Parse(recipient) is var address
            ? $"VRFY {address}{session.Utf8Parameter(address.IsInternational)}"
            : $"{custom} {recipient}{session.Utf8Parameter(custom == "EXPN")}";
    }
}
