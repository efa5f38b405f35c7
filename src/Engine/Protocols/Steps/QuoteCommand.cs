using Workbench.Engine.Requests;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>One -Q command of FTP or SFTP, without the prefixes that say when it runs and whether it may fail.</summary>
internal sealed record QuoteCommand(string Text, bool MayFail)
{
    public static IReadOnlyList<QuoteCommand> At(QuoteTime time, ProtocolOptions options) =>
    [
        .. from entry in options.Quote
           where TimeOf(entry) == time
           let text = time == QuoteTime.AfterLogin ? entry : entry[1..]
           select text.StartsWith('*') ? new QuoteCommand(text[1..], true) : new QuoteCommand(text, false),
    ];

    private static QuoteTime TimeOf(string entry) => entry switch
    {
        ['+', ..] => QuoteTime.BeforeTransfer,
        ['-', ..] => QuoteTime.AfterTransfer,
        _ => QuoteTime.AfterLogin,
    };
}

internal enum QuoteTime { AfterLogin, BeforeTransfer, AfterTransfer }
