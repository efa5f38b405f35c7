using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>The control connection: one command, one reply.</summary>
internal sealed class FtpControl(StepConnection connection)
{
    public StepConnection Connection => connection;
    public StepLog Log => connection.Log;

    public async Task<CodedReply> AskAsync(string command, string? secret = null)
    {
        await connection.SendLineAsync(command, secret);
        return await ReadAsync();
    }

    public async Task<CodedReply> AskCustomAsync(string command)
    {
        await connection.SendCustomAsync(command);
        return await ReadAsync();
    }

    /// <summary>A 421 can answer any command, and means that the server is hanging up. curl counts it as a timeout.</summary>
    public async Task<CodedReply> ReadAsync()
    {
        var reply = await CodedReply.ReadAsync(connection);
        return reply.Code == 421 ? throw new TransferException(ErrorCode.TimedOut, "We got a 421 - timeout") : reply;
    }

    public async Task QuoteAsync(IReadOnlyList<QuoteCommand> commands)
    {
        foreach (var command in commands)
        {
            if (await AskCustomAsync(command.Text) is { IsError: true } reply && !command.MayFail)
            {
                throw new TransferException(ErrorCode.QuoteFailed, $"QUOT command failed with {reply.Code}");
            }
        }
    }
}
