using System.Text;
using Workbench.Engine.Http;
using Workbench.Engine.Protocols.Ssh;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Sftp;

/// <summary>The -Q commands. SFTP is a binary protocol, so we interpret them ourselves.</summary>
/// <param name="path">The URL's path, which is what curl's <c>pwd</c> reports.</param>
internal sealed class SftpQuote(SftpSession session, string home, string path)
{
    public async Task RunAsync(IReadOnlyList<QuoteCommand> commands)
    {
        foreach (var command in commands)
        {
            var words = Words(command.Text);
            try
            {
                await RunAsync(CommandText.Verb(command.Text), [.. words.Skip(1).Select(word => RemoteFile.Expand(word, home))]);
            }
            catch (SftpRefusalException refusal) when (!command.MayFail)
            {
                throw Failed($"{words[0]} command failed: {refusal.Message}");
            }
            catch (SftpRefusalException)
            {
                session.Log.Note($"Going on without {words[0]}");
            }
        }
    }

    private static TransferException Failed(string message) => new(ErrorCode.QuoteFailed, message);

    /// <summary>Splits at spaces outside quotes. Inside them, a backslash protects the next character.</summary>
    private static List<string> Words(string text)
    {
        List<string> words = [];
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == ' ')
            {
                continue;
            }

            var (word, end) = (new StringBuilder(), text[at] is '"' or '\'' ? text[at++] : ' ');
            for (; at < text.Length && text[at] != end; at++)
            {
                word.Append(end != ' ' && text[at] == '\\' && at + 1 < text.Length ? text[++at] : text[at]);
            }

            words.Add(at < text.Length || end == ' ' ? word.ToString() : throw Failed($"Syntax error: unclosed quote in {text}"));
        }

        return words;
    }

    private static uint Id(string text) => CommandText.Number(text) is <= uint.MaxValue and var id
        ? (uint)id
        : throw Failed($"Syntax error: {text} is not a numeric user or group ID");

    private static uint Time(string text) =>
        HttpDate.Parse(text)?.ToUnixTimeSeconds() is >= 0 and <= uint.MaxValue and var seconds
            ? (uint)seconds
            : throw Failed($"Syntax error: {text} is not a date");

    private Task RunAsync(string verb, string[] arguments) => (verb, arguments) switch
    {
        ("PWD", []) => ReportDirectory(),
        ("MKDIR", [var name]) => session.MakeDirectoryAsync(name),
        ("RMDIR", [var name]) => session.AskAsync(SftpCode.RmDir, name),
        ("RM", [var name]) => session.AskAsync(SftpCode.Remove, name),
        ("RENAME", [var source, var target]) => session.AskAsync(SftpCode.Rename, source, SftpPacket.Name(target)),

        // The order is OpenSSH's, which reversed the draft's and which other servers have followed.
        ("LN" or "SYMLINK", [var source, var link]) => session.AskAsync(SftpCode.SymLink, source, SftpPacket.Name(link)),
        ("CHMOD", [var mode, var name]) => SetAsync(
            name, new() { Mode = RemoteFile.ParseMode(mode) ?? throw Failed("Syntax error: chmod permissions not a number") }),
        ("CHOWN", [var user, var name]) => ChangeAsync(name, old => new() { Owner = (Id(user), Known(old.Owner).Group) }),
        ("CHGRP", [var group, var name]) => ChangeAsync(name, old => new() { Owner = (Known(old.Owner).User, Id(group)) }),
        ("ATIME", [var date, var name]) => ChangeAsync(name, old => new() { Times = (Time(date), Known(old.Times).Modified) }),
        ("MTIME", [var date, var name]) => ChangeAsync(name, old => new() { Times = (Known(old.Times).Accessed, Time(date)) }),
        ("PWD" or "MKDIR" or "RMDIR" or "RM" or "RENAME" or "LN" or "SYMLINK", _)
            or ("CHMOD" or "CHOWN" or "CHGRP" or "ATIME" or "MTIME", _) =>
            throw Failed($"Syntax error: wrong number of arguments for {verb.ToLowerInvariant()}; quote one that has spaces"),
        _ => throw Failed("Unknown SFTP command"),
    };

    private static T Known<T>(T? pair)
        where T : struct => pair ?? throw Failed("The server does not tell the file's present attributes");

    private Task ReportDirectory()
    {
        var line = $"257 \"{path}\" is current directory.";
        session.Log.Received(line);
        session.Log.Wire(WireKind.HeaderReceived, RawText.Encode(line + "\n"));
        session.Log.HeaderLine(RawText.Encode(line + "\n"));
        return Task.CompletedTask;
    }

    private Task<SftpPacket> SetAsync(string name, SftpAttributes attributes) =>
        session.AskAsync(SftpCode.SetStat, name, attributes.Encode());

    /// <summary>Owners and times can only be set in pairs, so the other half is read first.</summary>
    private async Task ChangeAsync(string name, Func<SftpAttributes, SftpAttributes> change) =>
        await SetAsync(name, change(await session.StatAsync(name)));
}
