using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Imap;

/// <summary>What an IMAP URL points at (RFC 5092): <c>/MAILBOX;UIDVALIDITY=n/;UID=n/;SECTION=s/;PARTIAL=a.b?SEARCH</c>.</summary>
internal sealed record ImapUrl(string? Mailbox, string? Search)
{
    public string? UidValidity { get; init; }
    public string? Uid { get; init; }
    public string? Index { get; init; }
    public string? Section { get; init; }
    public string? Partial { get; init; }

    /// <summary>Null when the URL names no message.</summary>
    public string? FetchCommand => (Uid ?? Index) is { } number
        ? $"{(Uid is null ? "" : "UID ")}FETCH {number} BODY[{Section}]{(Partial is null ? "" : $"<{Partial}>")}"
        : null;

    public static ImapUrl Parse(Url url)
    {
        var parts = url.Path[1..].Split(';');
        var mailbox = Value(parts[0]);
        var search = url.Query is { } query ? CommandText.FromUrl(query) : null;
        var parsed = new ImapUrl(mailbox.Length == 0 ? null : mailbox, search);
        foreach (var part in parts[1..])
        {
            var pair = part.Split('=', 2);
            parsed = (pair[0].ToUpperInvariant(), pair.Length == 2 ? Value(pair[1]) : null) switch
            {
                ("UIDVALIDITY", { } value) => parsed with { UidValidity = value },
                ("UID", { } value) => parsed with { Uid = value },
                ("MAILINDEX", { } value) => parsed with { Index = value },
                ("SECTION", { } value) => parsed with { Section = value },
                ("PARTIAL", { } value) => parsed with { Partial = value },
                _ => throw new TransferException(
                    ErrorCode.MalformedUrl,
                    $"Unknown IMAP URL part ;{part}: use UID, MAILINDEX, SECTION, PARTIAL or UIDVALIDITY"),
            };
        }

        return parsed;
    }

    private static string Value(string encoded) => CommandText.FromUrl(encoded.EndsWith('/') ? encoded[..^1] : encoded);
}
