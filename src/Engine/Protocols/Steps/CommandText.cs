using System.Globalization;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>The words of commands and replies.</summary>
internal static class CommandText
{
    /// <summary>Decodes part of a URL. Control characters are refused, so that <c>%0d%0a</c> cannot start a command.</summary>
    public static string FromUrl(string encoded)
    {
        var text = Percent.Decode(encoded);
        return text.AsSpan().ContainsAnyInRange('\0', '\x1F')
            ? throw new TransferException(ErrorCode.MalformedUrl, "path contains control characters")
            : text;
    }

    /// <summary>Null unless the text is digits alone.</summary>
    public static long? Number(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>A command's first word in upper case, which also names its step.</summary>
    public static string Verb(string command) => command.TrimStart().Split(' ', 2)[0].ToUpperInvariant();
}
