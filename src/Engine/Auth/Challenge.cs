using System.Text;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Auth;

/// <summary>One challenge of a WWW-Authenticate or Proxy-Authenticate header (RFC 9110, 11.3).</summary>
/// <param name="Token">The base64 text that NTLM and Negotiate carry in place of parameters.</param>
internal sealed record Challenge(string Scheme, string? Token, ValueList<Field> Parameters)
{
    public bool Is(string scheme) => Scheme.Equals(scheme, StringComparison.OrdinalIgnoreCase);

    /// <summary>A parameter that is repeated has its last value, as in curl.</summary>
    public string? Parameter(string name) => Parameters.ValuesOf(name).LastOrDefault();

    /// <summary>Reads what can be read and never fails: servers are careless with this grammar.</summary>
    public static IReadOnlyList<Challenge> ParseAll(IEnumerable<string> headerValues)
    {
        var challenges = new List<Challenge>();
        foreach (var value in headerValues)
        {
            var rest = value.AsSpan().TrimStart(" \t,");
            while (!rest.IsEmpty)
            {
                var scheme = TakeUntil(ref rest, " \t,");
                var token = TakeToken68(ref rest);
                challenges.Add(new(scheme, token, TakeParameters(ref rest)));
            }
        }

        return challenges;
    }

    private static string? TakeToken68(ref ReadOnlySpan<char> rest)
    {
        var text = rest.TrimStart(" \t");
        var length = 0;
        while (length < text.Length && (char.IsAsciiLetterOrDigit(text[length]) || "-._~+/".Contains(text[length])))
        {
            length++;
        }

        var unpadded = text[length..].TrimStart('=');
        if (length == 0 || unpadded.TrimStart(" \t") is not ([] or [',', ..]))
        {
            return null;
        }

        rest = unpadded;
        return text[..^unpadded.Length].ToString();
    }

    /// <summary>Stops before a word with no equals sign after it, which is the next scheme.</summary>
    private static ValueList<Field> TakeParameters(ref ReadOnlySpan<char> rest)
    {
        var parameters = new List<Field>();
        while (true)
        {
            rest = rest.TrimStart(" \t,");
            var text = rest;
            var name = TakeUntil(ref text, " \t,=");
            if (text.TrimStart(" \t") is not ['=', .. var after])
            {
                return [.. parameters];
            }

            rest = after.TrimStart(" \t");
            if ((rest is ['"', ..] ? TakeQuoted(ref rest) : TakeUntil(ref rest, ",").TrimEnd()) is { } value)
            {
                parameters.Add(new(name, value));
            }
        }
    }

    /// <summary>Null when the closing quote is missing.</summary>
    private static string? TakeQuoted(ref ReadOnlySpan<char> rest)
    {
        var value = new StringBuilder();
        for (var at = 1; at < rest.Length; at++)
        {
            if (rest[at] == '"')
            {
                rest = rest[(at + 1)..];
                return value.ToString();
            }

            value.Append(rest[at] == '\\' && at + 1 < rest.Length ? rest[++at] : rest[at]);
        }

        rest = [];
        return null;
    }

    private static string TakeUntil(ref ReadOnlySpan<char> rest, string stops)
    {
        var length = rest.IndexOfAny(stops) is >= 0 and var stop ? stop : rest.Length;
        var taken = rest[..length].ToString();
        rest = rest[length..];
        return taken;
    }
}
