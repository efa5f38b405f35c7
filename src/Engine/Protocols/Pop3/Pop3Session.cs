using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Pop3;

/// <summary>A connection to a POP3 server, up to and including the login (RFC 2449, 2595, 5034).</summary>
internal sealed class Pop3Session(StepConnection connection)
{
    private const int MaxCapabilities = 1000;

    private readonly StepLog _log = connection.Log;

    /// <summary>The words of each line of the reply to CAPA.</summary>
    private readonly List<string[]> _capabilities = [];

    private string? _timestamp;

    public async Task GreetAsync()
    {
        var greeting = await ReadStatusAsync();
        if (!greeting.IsOk)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "Got unexpected pop3-server response");
        }

        var stamp = greeting.Text[Math.Max(0, greeting.Text.LastIndexOf('<'))..];
        _timestamp = stamp is ['<', .., '>'] && stamp.Contains('@') ? stamp : null;
        await AskCapabilitiesAsync();
        if (await TlsUpgrade.RunAsync(connection, "STLS", Offers("STLS"), () => AskAsync("STLS")))
        {
            await AskCapabilitiesAsync();
        }
    }

    public async Task SignInAsync(LoginChoice? choice)
    {
        if (choice is null)
        {
            return;
        }

        _log.Begin("LOGIN");
        string[] offered = [.. _capabilities.Where(words => words[0] == "SASL").SelectMany(words => words[1..])];
        var sasl = new SaslLogin(_log, choice, "pop", new LineSaslCarrier(connection, () => "AUTH", ReadSaslAsync));
        if (await sasl.TryAsync(offered, _log.Request.Auth.SaslInitialResponse))
        {
            return;
        }

        var (user, password) = choice.Credentials;
        var accepted = _timestamp is not null && choice.AllowsCommand("+APOP")
            ? await AskAsync($"APOP {user} ", Digest(_timestamp + password))
            : choice.AllowsCommand("+USER") && Offers("USER")
                ? await AskAsync($"USER {user}") && await AskAsync("PASS ", password)
                : throw SaslLogin.NoMechanism(offered);
        if (!accepted)
        {
            throw SaslLogin.Denied();
        }
    }

    public async Task<(bool IsOk, string Text)> ReadStatusAsync()
    {
        var line = (await connection.ReadLineAsync()).TrimEnd();
        _log.Reply(line);
        return (line.StartsWith("+OK", StringComparison.Ordinal), line);
    }

    /// <summary>Passes on each line of a long reply, less the dot that protects a leading dot.</summary>
    public async Task ReadLinesAsync(WireKind kind, Func<ReadOnlyMemory<byte>, ValueTask> take)
    {
        // A bare LF inside a message does not start a line, so a dot after one is text.
        for (var atStart = true; ;)
        {
            var line = await connection.ReadRawLineAsync(kind)
                ?? throw new TransferException(ErrorCode.PartialFile, "The server hung up in the middle of its reply");
            if (atStart && line.AsSpan().SequenceEqual(".\r\n"u8))
            {
                return;
            }

            await take(line.AsMemory(atStart && line[0] == '.' ? 1 : 0));
            atStart = line.AsSpan().EndsWith("\r\n"u8);
        }
    }

    [SuppressMessage("Security", "CA5351", Justification = "APOP is defined with MD5.")]
    private static string Digest(string text) => Convert.ToHexStringLower(MD5.HashData(RawText.Encode(text)));

    private bool Offers(string capability) => _capabilities.Any(words => words[0] == capability);

    private async Task<bool> AskAsync(string command, string? secret = null)
    {
        await connection.SendLineAsync(command, secret);
        return (await ReadStatusAsync()).IsOk;
    }

    private async Task AskCapabilitiesAsync()
    {
        _log.Begin("CAPA");
        _capabilities.Clear();
        if (!await AskAsync("CAPA"))
        {
            // A server from before CAPA still has USER and PASS.
            _capabilities.Add(["USER"]);
            return;
        }

        var size = 0;
        await ReadLinesAsync(WireKind.HeaderReceived, line =>
        {
            var text = RawText.Decode(line.Span).TrimEnd();
            _log.HeaderLine(line.Span);
            _log.Received(text);
            _capabilities.Add(text.ToUpperInvariant().Split(' '));
            size += line.Length;
            return _capabilities.Count > MaxCapabilities || size > StepConnection.MaxReply
                ? throw new TransferException(ErrorCode.WeirdServerReply, "The server's list of capabilities does not end")
                : default;
        });
        _log.HeaderLine(".\r\n"u8);
    }

    private async Task<SaslReply> ReadSaslAsync()
    {
        var (isOk, text) = await ReadStatusAsync();
        return new(!isOk && text.StartsWith('+') ? text[1..].Trim() : null, isOk);
    }
}
