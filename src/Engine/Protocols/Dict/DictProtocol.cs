using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Dict;

/// <summary>DICT (RFC 2229). As in curl, the output is all that the server says, and an unknown word is no error.</summary>
internal sealed class DictProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "DICT");
        var command = Command(CommandText.FromUrl(context.Url.Path[1..]).Split(':'));
        using var connection = await StepConnection.OpenAsync(log);
        log.Begin(command.Length == 0 ? "QUIT" : CommandText.Verb(command));
        await connection.SendLineAsync($"CLIENT {Product.UserAgent}");
        await connection.SendCustomAsync(command);
        await connection.SendLineAsync("QUIT");
        for (var inText = false; await connection.ReadRawLineAsync(WireKind.DataReceived) is { } line;)
        {
            await log.OutputAsync(line);
            var text = RawText.Decode(line).TrimEnd();
            if (!inText)
            {
                log.Received(text);
            }

            if (!inText && !text.StartsWith("22", StringComparison.Ordinal))
            {
                log.Reply(text);
            }

            // Every 1yz reply but 150, which only counts definitions, is followed by text that ends with a lone dot.
            inText = inText ? text != "." : text.StartsWith('1') && !text.StartsWith("150", StringComparison.Ordinal);
        }
    }

    /// <summary><c>d:WORD:DATABASE</c>, <c>m:WORD:DATABASE:STRATEGY</c>, or any command with colons for its spaces.</summary>
    private static string Command(string[] parts)
    {
        return (parts.Length > 1 ? parts[0].ToUpperInvariant() : null) switch
        {
            "D" or "DEFINE" or "LOOKUP" => $"DEFINE {Part(2, "!")} {Escape(Part(1, "default"))}",
            "M" or "MATCH" or "FIND" => $"MATCH {Part(2, "!")} {Part(3, ".")} {Escape(Part(1, "default"))}",
            _ => string.Join(' ', parts),
        };

        string Part(int index, string fallback) => parts.ElementAtOrDefault(index) is { Length: > 0 } part ? part : fallback;
    }

    private static string Escape(string word) =>
        string.Concat(word.Select(letter => letter is ' ' or '\'' or '"' or '\\' or '\x7F' ? $"\\{letter}" : $"{letter}"));
}
