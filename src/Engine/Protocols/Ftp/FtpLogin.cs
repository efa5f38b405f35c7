using System.Text;
using Workbench.Engine.Auth;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>From the greeting to a session that is ready for transfers.</summary>
internal sealed class FtpLogin(FtpControl control)
{
    private const int LoggedIn = 230;
    private const int NeedsPassword = 331;
    private const int NeedsAccount = 332;

    private readonly StepLog _log = control.Log;

    /// <returns>Whether data connections use TLS.</returns>
    public async Task<bool> RunAsync()
    {
        var greeting = await control.ReadAsync();
        if (greeting.Code is not (220 or LoggedIn))
        {
            throw new TransferException(
                ErrorCode.WeirdServerReply, $"Got a {greeting.Code} ftp-server response when 220 was expected");
        }

        // Even a server that greets with 230 must agree to TLS first, or one forged reply would switch --ssl-reqd off.
        var upgraded = await TlsUpgrade.RunAsync(control.Connection, "AUTH TLS", isOffered: true, async () =>
            await AgreesAsync("AUTH SSL") || await AgreesAsync("AUTH TLS"));
        _log.Begin("LOGIN");
        if (greeting.Code != LoggedIn || upgraded)
        {
            await SignInAsync(_log.Context.Credentials ?? new("anonymous", "ftp@example.com"));
        }

        var outcome = _log.Context.Hop.Response;
        var protectsData = control.Connection.IsSecure && await ProtectDataAsync();
        if (await control.AskAsync("PWD") is { Code: 257 } reply && QuotedPath(reply.Text) is { } entry)
        {
            _log.Context.EntryPath = entry;
            _log.Context.Info($"Entry path is '{entry}'");
        }

        // The step is about the login, whatever became of the questions after it.
        _log.Context.Hop.Response = outcome ?? _log.Context.Hop.Response;
        return protectsData;
    }

    /// <summary>The path of a 257 reply, in which a quote is doubled (RFC 959, appendix II).</summary>
    private static string? QuotedPath(string text)
    {
        var path = new StringBuilder();
        for (var at = text.IndexOf('"') + 1; at > 0 && at < text.Length; at++)
        {
            if (text[at] == '"' && (++at == text.Length || text[at] != '"'))
            {
                return path.ToString();
            }

            path.Append(text[at]);
        }

        return null;
    }

    private async Task<bool> AgreesAsync(string command) => await control.AskAsync(command) is { Code: 234 or 334 };

    private async Task SignInAsync(Credentials credentials)
    {
        var reply = await SendPasswordAsync(await control.AskAsync($"USER {credentials.User}"), credentials);
        if (reply.IsError && _log.Options.FtpAlternativeToUser is { } alternative)
        {
            reply = await SendPasswordAsync(await control.AskCustomAsync(alternative), credentials);
        }

        if (reply.Code == NeedsAccount)
        {
            var account = _log.Options.FtpAccount
                ?? throw new TransferException(ErrorCode.LoginDenied, "ACCT requested but none available; set --ftp-account");
            if (await control.AskAsync("ACCT ", account) is { IsSuccess: false } refusal)
            {
                throw new TransferException(ErrorCode.FtpWeirdPassReply, $"ACCT rejected by server: {refusal.Code}");
            }
        }
        else if (!reply.IsSuccess)
        {
            throw new TransferException(ErrorCode.LoginDenied, $"Access denied: {reply.Code}");
        }
    }

    private async Task<CodedReply> SendPasswordAsync(CodedReply reply, Credentials credentials) =>
        reply.Code == NeedsPassword ? await control.AskAsync("PASS ", credentials.Password) : reply;

    private async Task<bool> ProtectDataAsync()
    {
        var mode = _log.Options.StartTls;
        await control.AskAsync("PBSZ 0");
        var reply = await control.AskAsync(mode == StartTls.ControlOnly ? "PROT C" : "PROT P");
        if (!reply.IsSuccess && mode is StartTls.Required or StartTls.Off)
        {
            throw new TransferException(
                ErrorCode.TlsRequired, "The server refused TLS for data; --ftp-ssl-control allows data in clear text");
        }

        return reply.IsSuccess && mode != StartTls.ControlOnly;
    }
}
