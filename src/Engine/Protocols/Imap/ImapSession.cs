using System.Buffers;
using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Imap;

/// <summary>A connection to an IMAP server (RFC 3501): tagged commands, untagged data, and the login.</summary>
internal sealed class ImapSession(StepConnection connection)
{
    private static readonly SearchValues<char> Specials = SearchValues.Create("(){ %*]\\\"");

    private HashSet<string> _capabilities = [];
    private bool _isPreauthenticated;
    private int _commands;

    public StepLog Log => connection.Log;
    public StepConnection Connection => connection;

    private string Tag => $"A{_commands:000}";

    public static string Quoted(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    /// <summary>The text as it is where IMAP allows that, and otherwise quoted.</summary>
    public static string Atom(string text) => text.Length == 0 || text.AsSpan().ContainsAny(Specials) ? Quoted(text) : text;

    /// <summary>The size of the literal that follows a line ending in <c>{123}</c>.</summary>
    public static long? LiteralSize(string line) =>
        line.AsSpan().TrimEnd() is [.. var start, '}'] ? CommandText.Number(start[(start.LastIndexOf('{') + 1)..]) : null;

    /// <summary>The word that says what an untagged line is, such as FETCH in <c>* 2 FETCH (…)</c>.</summary>
    public static string Kind(string line) => CommandText.Verb(line.AsSpan(1).TrimStart(" 0123456789").TrimEnd().ToString());

    public string NextTag()
    {
        _commands++;
        return Tag;
    }

    public async Task GreetAsync()
    {
        var greeting = await connection.ReadLineAsync();
        var kind = greeting.StartsWith('*') ? Kind(greeting) : null;
        Log.Reply(greeting.TrimStart('*').Trim());
        _isPreauthenticated = kind == "PREAUTH";
        if (kind != "OK" && !_isPreauthenticated)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "Got unexpected imap-server response");
        }

        await AskCapabilitiesAsync();
        var canUpgrade = _capabilities.Contains("STARTTLS") && !_isPreauthenticated;
        if (await TlsUpgrade.RunAsync(connection, "STARTTLS", canUpgrade, async () => (await AskAsync("STARTTLS")).IsOk))
        {
            await AskCapabilitiesAsync();
        }
    }

    public async Task SignInAsync(LoginChoice? choice)
    {
        if (choice is null || _isPreauthenticated)
        {
            return;
        }

        Log.Begin("LOGIN");
        string[] offered = [.. _capabilities.Select(name => name.Split("AUTH=")).SelectMany(parts => parts[1..])];
        var carrier = new LineSaslCarrier(connection, () => $"{NextTag()} AUTHENTICATE", ReadSaslAsync);
        var sasl = new SaslLogin(Log, choice, "imap", carrier);
        if (await sasl.TryAsync(offered, Log.Request.Auth.SaslInitialResponse || _capabilities.Contains("SASL-IR")))
        {
            return;
        }

        if (!choice.AllowsCommand("+LOGIN") || _capabilities.Contains("LOGINDISABLED"))
        {
            throw SaslLogin.NoMechanism(offered);
        }

        await connection.SendLineAsync($"{NextTag()} LOGIN {Atom(choice.Credentials.User)} ", Atom(choice.Credentials.Password));
        if (!(await ReadReplyAsync()).IsOk)
        {
            throw SaslLogin.Denied();
        }
    }

    public async Task<ImapReply> AskAsync(string command, Func<string, ValueTask<bool>>? untagged = null)
    {
        await connection.SendCustomAsync(command, NextTag() + " ");
        return await ReadReplyAsync(untagged);
    }

    /// <summary>Reads up to the line that ends the command or asks for more of it.</summary>
    /// <param name="untagged">Gets each untagged line, and returns true to have the literal after it as output.</param>
    public async Task<ImapReply> ReadReplyAsync(Func<string, ValueTask<bool>>? untagged = null)
    {
        for (var ending = Tag + " "; ;)
        {
            var line = await connection.ReadLineAsync();
            if (line.StartsWith('+') || line.StartsWith(ending, StringComparison.Ordinal))
            {
                var reply = new ImapReply(line[(line[0] == '+' ? 1 : ending.Length)..].Trim(), WantsMore: line[0] == '+');
                Log.Reply(reply.Text);
                return reply;
            }

            if (line.StartsWith('*'))
            {
                var isOutput = untagged is not null && await untagged(line);
                if (Kind(line) is not ("OK" or "NO" or "BAD" or "BYE"))
                {
                    await ReadLiteralsAsync(line, isOutput);
                }
            }
        }
    }

    /// <summary>Literals are read by their size, so that the text of a mail is never taken for the server's reply.</summary>
    private async Task ReadLiteralsAsync(string line, bool isOutput)
    {
        for (; LiteralSize(line) is { } size; (line, isOutput) = (await connection.ReadLineAsync(), false))
        {
            if (isOutput)
            {
                Log.Expect(size);
                Log.Note($"Found {size} bytes to download");
                await connection.CopyToOutputAsync(size);
            }
            else
            {
                await connection.CopyAsync(size, ShowLiteral);
            }
        }
    }

    private ValueTask ShowLiteral(ReadOnlyMemory<byte> piece)
    {
        foreach (var line in RawText.Decode(piece.Span).AsSpan().TrimEnd().EnumerateLines())
        {
            Log.Received(line.ToString());
        }

        return default;
    }

    private async Task AskCapabilitiesAsync()
    {
        Log.Begin("CAPABILITY");
        _capabilities = [];
        await AskAsync("CAPABILITY", line =>
        {
            _capabilities = Kind(line) == "CAPABILITY" ? [.. line.TrimEnd().ToUpperInvariant().Split(' ')] : _capabilities;
            return new(false);
        });
    }

    private async Task<SaslReply> ReadSaslAsync()
    {
        var reply = await ReadReplyAsync();
        return new(reply.WantsMore ? reply.Text : null, reply.IsOk);
    }
}

internal sealed record ImapReply(string Text, bool WantsMore)
{
    public bool IsOk => !WantsMore && CommandText.Verb(Text) == "OK";
}
