using System.Buffers;
using System.Globalization;
using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// Quotes text so that bash and zsh read it as one word of exactly those bytes, and a terminal can show it safely.
/// </summary>
internal static class ShellQuote
{
    private static readonly SearchValues<char> Plain =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./,:+@");

    /// <summary>No argument can hold NUL: the shell would cut the word off there.</summary>
    public static string Of(string text) =>
        text != "" && !text.AsSpan().ContainsAnyExcept(Plain) && !text.Contains("://", StringComparison.Ordinal) ? text
        : text.EnumerateRunes().Any(NeedsEscape) ? $"$'{Escape(text)}'"
        : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>Escapes text as both <c>$'…'</c> and printf read it.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            escaped.Append(rune.Value switch
            {
                '\\' => @"\\",
                '\'' => @"\'",
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ when NeedsEscape(rune) => string.Concat(RawText.Encode(rune.ToString()).Select(value => $@"\x{value:x2}")),
                _ => rune.ToString(),
            });
        }

        return escaped.ToString();
    }

    private static bool NeedsEscape(Rune rune) =>
        rune.Value != '\n' && (Printable.Of(rune) != rune || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format);
}
