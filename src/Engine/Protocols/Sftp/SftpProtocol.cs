using Workbench.Engine.Protocols.Ssh;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Sftp;

/// <summary>SFTP: gets or puts a file, or lists a directory when the path ends with a slash.</summary>
internal sealed class SftpProtocol : IProtocol
{
    public Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "SFTP");
        return SshTransport.RunAsync(log, async channel =>
        {
            try
            {
                await TransferAsync(new SftpSession(log, channel));
            }
            catch (SftpRefusalException refusal)
            {
                var action = context.Hop.Method.ToLowerInvariant();
                throw new TransferException(refusal.Code, $"Could not {action} {log.Url.Path}: {refusal.Message}");
            }
        });
    }

    private static async Task TransferAsync(SftpSession session)
    {
        var log = session.Log;
        log.Begin("START");
        var home = log.Context.EntryPath = await session.StartAsync();
        var path = RemoteFile.PathOf(log, home);
        var quote = new SftpQuote(session, home, path);
        if (QuoteCommand.At(QuoteTime.AfterLogin, log.Options) is { Count: > 0 } commands)
        {
            log.Begin("QUOTE");
            await quote.RunAsync(commands);
        }

        var files = new SftpFiles(session, path);
        await (Upload.OfFile(log) is { } upload ? files.PutAsync(upload)
            : path.EndsWith('/') ? files.ListAsync()
            : files.GetAsync());
        await quote.RunAsync(QuoteCommand.At(QuoteTime.AfterTransfer, log.Options));
    }
}
