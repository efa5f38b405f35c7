using Workbench.Engine.Requests;

namespace Workbench.Engine.Http;

/// <summary>Header values that are lists between commas (RFC 9110, 5.6.1).</summary>
internal static class HeaderTokens
{
    public static bool Has(string? list, string token) => list?.Contains(token, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Whether any header of that name lists the token.</summary>
    public static bool Lists(this ValueList<Field> headers, string name, string token)
    {
        foreach (var header in headers.Span)
        {
            if (header.Is(name) && Has(header.Value, token))
            {
                return true;
            }
        }

        return false;
    }

    public static IEnumerable<string> Tokens(this ValueList<Field> headers, string name) => headers.ValuesOf(name)
        .SelectMany(value =>
            value.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    /// <summary>
    /// The number that a text starts with: null when there is none, and <see cref="long.MaxValue"/> when it is too large.
    /// </summary>
    public static long? LeadingNumber(ReadOnlySpan<char> text)
    {
        var end = text.IndexOfAnyExceptInRange('0', '9');
        return end == 0 || text.IsEmpty ? null
            : long.TryParse(end < 0 ? text : text[..end], null, out var number) ? number
            : long.MaxValue;
    }
}
