using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Pop3;

/// <summary>POP3 and POP3S (RFC 1939, 2384): lists the mailbox, or gets the message that the path numbers.</summary>
internal sealed class Pop3Protocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "POP3");
        var id = CommandText.FromUrl(context.Url.Path[1..]);
        var command = $"{log.Request.Method ?? (id.Length == 0 || log.Options.ListOnly ? "LIST" : "RETR")} {id}".TrimEnd();
        var choice = LoginChoice.Of(context);
        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        var session = new Pop3Session(connection);
        await session.GreetAsync();
        await session.SignInAsync(choice);
        connecting.Dispose();
        try
        {
            log.Begin(CommandText.Verb(command));
            await connection.SendCustomAsync(command);
            if (await session.ReadStatusAsync() is { IsOk: false } refusal)
            {
                throw new TransferException(ErrorCode.WeirdServerReply, $"The server refused the command: {refusal.Text}");
            }

            if (!log.Request.HeadOnly && HasLines(command))
            {
                await session.ReadLinesAsync(WireKind.DataReceived, line => log.OutputAsync(line.Span));

                // curl prints the line ending before the closing dot even when it is the status line's.
                await log.OutputAsync(context.Hop.BodyBytesReceived == 0 ? "\r\n"u8 : []);
            }
        }
        finally
        {
            // Only QUIT makes the server carry out a DELE.
            await connection.LeaveAsync("QUIT");
        }
    }

    /// <summary>A reply does not show whether more lines follow; its command does. -I covers commands not known here.</summary>
    private static bool HasLines(string command) => CommandText.Verb(command) switch
    {
        "DELE" or "NOOP" or "RSET" or "STAT" or "QUIT" or "UTF8" => false,
        "LIST" or "UIDL" => !command.Contains(' '),
        _ => true,
    };
}
