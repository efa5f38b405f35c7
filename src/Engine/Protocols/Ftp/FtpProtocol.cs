using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>
/// FTP and FTPS (RFC 959, 2228, 2428, 3659, 4217). FluentFTP is not used because it opens its own sockets and TLS sessions,
/// which would bypass --resolve, proxies and the certificate options.
/// </summary>
internal sealed class FtpProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "FTP");
        var path = FtpPath.Parse(context.Url, log.Options);
        var upload = Upload.OfFile(log);
        if (upload is not null && path.File is null)
        {
            throw new TransferException(ErrorCode.MalformedUrl, "Uploading to a URL without a file name");
        }

        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        var control = new FtpControl(connection);
        var protectsData = await new FtpLogin(control).RunAsync();
        connecting.Dispose();
        try
        {
            using var data = new FtpDataChannel(control, protectsData);
            await new FtpTransfer(control, data, path).RunAsync(upload);
        }
        finally
        {
            // -w describes the control connection, as in curl.
            context.Hop.Connection = connection.Connection.Info;
            await connection.LeaveAsync("QUIT");
        }
    }
}
