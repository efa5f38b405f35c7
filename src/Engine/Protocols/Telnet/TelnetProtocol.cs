using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Telnet;

/// <summary>TELNET (RFC 854): sends the input and prints what the server says, until the server closes.</summary>
internal sealed class TelnetProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "TELNET");
        var values = TelnetOptions.Parse(log.Options.TelnetOptions, context.Credentials?.User);
        using var connection = await StepConnection.OpenAsync(log);
        connection.AllowDuplex();
        log.Begin(Conversation.Session);
        log.Reply("open");
        using var session = new TelnetSession(connection, new(values, log.Note));
        await Conversation.RunAsync(log, session.ListenAsync, session.SpeakAsync);
        log.Reply("closed");
    }
}
