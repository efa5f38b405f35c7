using Workbench.Engine.Protocols.Steps;

namespace Workbench.Engine.Protocols.Sasl;

/// <summary>SASL as SMTP, IMAP and POP3 carry it: a command, then one line for each challenge and each response.</summary>
/// <param name="command">Makes the words before the mechanism's name.</param>
internal sealed class LineSaslCarrier(StepConnection connection, Func<string> command, Func<Task<SaslReply>> read) : ISaslCarrier
{
    public async Task<SaslReply> StartAsync(string mechanism, string? initialResponse)
    {
        // An equals sign stands for an empty initial response (RFC 4954, 4).
        await (initialResponse is null
            ? connection.SendLineAsync($"{command()} {mechanism}")
            : connection.SendLineAsync($"{command()} {mechanism} ", initialResponse.Length == 0 ? "=" : initialResponse));
        return await read();
    }

    public async Task<SaslReply> RespondAsync(string? response)
    {
        await (string.IsNullOrEmpty(response)
            ? connection.SendLineAsync(response ?? "*")
            : connection.SendLineAsync("", response));
        return await read();
    }
}
