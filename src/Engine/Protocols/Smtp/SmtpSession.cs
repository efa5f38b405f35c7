using System.Buffers;
using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Smtp;

/// <summary>A connection to an SMTP server, and what the server said that it can do.</summary>
internal sealed class SmtpSession(StepConnection connection)
{
    private const int Crlf = '\r' << 8 | '\n';

    /// <summary>The words of each line of the reply to EHLO.</summary>
    private string[][] _extensions = [];

    public StepLog Log => connection.Log;
    public bool IsSignedIn { get; private set; }
    public bool IsInMessage { get; private set; }

    public bool Offers(string extension) => _extensions.Any(words => words[0] == extension);

    public string Utf8Parameter(bool isNeeded) => isNeeded && Offers("SMTPUTF8") ? " SMTPUTF8" : "";

    public async Task<CodedReply> AskAsync(string command)
    {
        await connection.SendLineAsync(command);
        return await CodedReply.ReadAsync(connection);
    }

    public async Task<CodedReply> AskCustomAsync(string command)
    {
        await connection.SendCustomAsync(command);
        return await CodedReply.ReadAsync(connection);
    }

    public async Task GreetAsync(string domain)
    {
        if (await CodedReply.ReadAsync(connection) is { IsSuccess: false } greeting)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, $"Got unexpected smtp-server response: {greeting.Code}");
        }

        await HelloAsync(domain);
        if (await TlsUpgrade.RunAsync(connection, "STARTTLS", Offers("STARTTLS"), AgreesToTlsAsync))
        {
            await HelloAsync(domain);
        }
    }

    /// <summary>As in curl, a server that offers no AUTH is used without signing in.</summary>
    public async Task SignInAsync(LoginChoice? choice)
    {
        if (choice is null || !Offers("AUTH"))
        {
            return;
        }

        Log.Begin("LOGIN");
        string[] offered = [.. _extensions.Where(words => words[0] == "AUTH").SelectMany(words => words[1..])];
        var login = new SaslLogin(Log, choice, "smtp", new LineSaslCarrier(connection, () => "AUTH", ReadSaslAsync));
        await login.RunAsync(offered, Log.Request.Auth.SaslInitialResponse);
        IsSignedIn = true;
    }

    /// <summary>Doubles a dot that starts a line, and ends with a dot of its own (RFC 5321, 4.5.2).</summary>
    public async Task<CodedReply> SendMessageAsync(Upload mail)
    {
        IsInMessage = true;
        var (stuffed, lastTwo) = (new ArrayBufferWriter<byte>(), Crlf);
        await mail.CopyAsync(piece =>
        {
            var target = stuffed.GetMemory(piece.Length * 2);
            var length = 0;
            foreach (var value in piece.Span)
            {
                if (value == '.' && lastTwo == Crlf)
                {
                    target.Span[length++] = value;
                }

                target.Span[length++] = value;
                lastTwo = (lastTwo << 8 | value) & 0xFFFF;
            }

            return connection.SendAsync(target[..length]);
        });
        await connection.SendAsync(RawText.Encode(lastTwo == Crlf ? ".\r\n" : "\r\n.\r\n"));
        IsInMessage = false;
        Log.Note($"Sent a message of {Units.Size(Log.Context.Hop.BodyBytesSent)}");
        return await CodedReply.ReadAsync(connection);
    }

    private static string[] Words(string line) => line[4..].Trim().ToUpperInvariant().Split(' ', '=');

    private async Task<bool> AgreesToTlsAsync() => await AskAsync("STARTTLS") is { Code: 220 };

    private async Task HelloAsync(string domain)
    {
        Log.Begin("EHLO");
        var reply = await AskAsync($"EHLO {domain}");
        _extensions = reply.IsSuccess ? [.. reply.Raw.Where(line => line.Length > 4).Select(Words)] : [];
        if (!reply.IsSuccess && await AskAsync($"HELO {domain}") is { IsSuccess: false } refusal)
        {
            throw new TransferException(ErrorCode.RemoteAccessDenied, $"Remote access denied: {refusal.Code}");
        }
    }

    private async Task<SaslReply> ReadSaslAsync()
    {
        var reply = await CodedReply.ReadAsync(connection);
        return new(reply.Code == 334 ? reply.Text : null, reply.Code == 235);
    }
}
