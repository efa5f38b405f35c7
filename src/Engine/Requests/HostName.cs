using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Requests;

/// <summary>The host part of a URL: a name, an international name, or an address in any of its spellings.</summary>
internal static class HostName
{
    private const int MaxLength = 65535;
    private const string Forbidden = " /:#?!@{}[]\\$'\"^`*<>=;,+&()%";

    /// <summary>Whether a host that <see cref="Parse"/> returned is an address.</summary>
    public static bool IsAddress(string host) =>
        host.Contains(':') || (host.AsSpan().Count('.') == 3 && ParseIPv4(host) is not null);

    /// <summary>As it is written before a port.</summary>
    public static string Bracketed(string host) => host.Contains(':') ? $"[{host}]" : host;

    /// <summary>Whether a host is the domain or lies under it.</summary>
    public static bool IsWithin(ReadOnlySpan<char> host, ReadOnlySpan<char> domain) =>
        host.EndsWith(domain, StringComparison.OrdinalIgnoreCase)
        && (host.Length == domain.Length || host[^(domain.Length + 1)] == '.');

    public static (string Host, string? Zone) Parse(string text)
    {
        if (text.StartsWith('['))
        {
            return ParseIPv6(text);
        }

        var host = Percent.Decode(text);
        if (host.Length is 0 or > MaxLength)
        {
            throw UrlParser.Rejected(host == "" ? "it has no host name" : "the host name is too long");
        }

        if (!Ascii.IsValid(host))
        {
            host = ToPunycode(host);
        }

        foreach (var character in host)
        {
            if (character < ' ' || Forbidden.Contains(character))
            {
                throw UrlParser.Rejected($"a host name cannot hold '{Printable.Of(character.ToString())}'");
            }
        }

        return (ParseIPv4(host) ?? host, null);
    }

    private static (string, string?) ParseIPv6(string text)
    {
        var parts = text.EndsWith(']') ? text[1..^1].Split('%', 2) : [""];
        var zone = parts is [_, var written] ? (written is ['2', '5', _, ..] ? written[2..] : written) : null;
        if (zone == "" || parts[0].Contains('[') || !IPAddress.TryParse(parts[0], out var address)
            || address.AddressFamily != AddressFamily.InterNetworkV6)
        {
            throw UrlParser.Rejected("the brackets hold no valid IPv6 address");
        }

        var canonical = address.ToString();
        return (canonical.Length < parts[0].Length ? canonical : parts[0], zone);
    }

    /// <summary>One to four numbers, each decimal, octal or hexadecimal; the last fills the bytes that remain.</summary>
    private static string? ParseIPv4(string host)
    {
        if (host == "" || !char.IsAsciiDigit(host[0]) || host.Split('.') is not { Length: <= 4 } parts)
        {
            return null;
        }

        long address = 0;
        for (var index = 0; index < parts.Length; index++)
        {
            var bits = index == parts.Length - 1 ? 32 - 8 * index : 8;
            if (ParseNumber(parts[index]) is not { } number || number >> bits != 0)
            {
                return null;
            }

            address = (address << bits) | number;
        }

        return $"{address >> 24}.{(address >> 16) & 255}.{(address >> 8) & 255}.{address & 255}";
    }

    private static long? ParseNumber(string text)
    {
        var (digits, radix) = text switch
        {
            ['0', 'x' or 'X', _, ..] => (text[2..], 16),
            ['0', ..] => (text, 8),
            _ => (text, 10),
        };
        long number = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiHexDigit(digit) || Uri.FromHex(digit) >= radix || number > uint.MaxValue)
            {
                return null;
            }

            number = number * radix + Uri.FromHex(digit);
        }

        return digits == "" ? null : number;
    }

    /// <summary>
    /// Without ICU, .NET maps nothing before it encodes, so case, full-width forms and soft hyphens are mapped here.
    /// </summary>
    private static string ToPunycode(string host)
    {
        var mapped = string.Concat(host.Where(character => character is not ('\u00AD' or '\u200B' or '\uFEFF'))
            .Select(character => character is >= '\uFF01' and <= '\uFF5E' ? (char)(character - 0xFEE0) : character));
        try
        {
            return Printable.Of(mapped) == mapped && !mapped.Any(char.IsWhiteSpace)
                ? new IdnMapping().GetAscii(mapped.ToLowerInvariant())
                : throw UrlParser.Rejected("the host name is not valid UTF-8 text");
        }
        catch (ArgumentException)
        {
            throw UrlParser.Rejected("the international host name cannot be converted to ASCII");
        }
    }
}
