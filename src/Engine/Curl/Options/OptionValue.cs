using System.Globalization;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Curl.Options;

/// <summary>Reads the values of options by curl's rules, and fails in curl's words.</summary>
internal static class OptionValue
{
    private const NumberStyles IntegerStyle = NumberStyles.AllowLeadingWhite | NumberStyles.AllowLeadingSign;
    private const string NotANumber = "expected a proper numerical parameter";
    private const string Negative = "expected a positive numerical parameter";
    private const string TooLarge = "too large number";

    /// <summary>Where curl's count of milliseconds overflows.</summary>
    private const long MostSeconds = long.MaxValue / 1000;

    /// <summary>24 days. Timers take no more, and no transfer can tell it from a longer time.</summary>
    private const long LongestTimer = int.MaxValue / 1000;

    public static long Count(string text) => Integer(text) is >= 0 and var value ? value : throw new CurlUsageException(Negative);

    /// <summary>A count for a setting that holds 32 bits. Anything above is as good as endless.</summary>
    public static long SmallCount(string text) => Math.Min(Count(text), int.MaxValue);

    public static long RedirectLimit(string text) =>
        Integer(text) is >= -1 and var value ? Math.Min(value, int.MaxValue) : throw new CurlUsageException(NotANumber);

    public static long WholeSeconds(string text) =>
        Count(text) is <= MostSeconds and var value ? Math.Min(value, LongestTimer) : throw new CurlUsageException(TooLarge);

    public static double Seconds(string text)
    {
        const NumberStyles styles = NumberStyles.Float & ~NumberStyles.AllowTrailingWhite;
        return (double.TryParse(text, styles, CultureInfo.InvariantCulture, out var value) ? value : double.NaN) switch
        {
            double.NaN => throw new CurlUsageException(NotANumber),
            < 0 => throw new CurlUsageException(Negative),
            > MostSeconds => throw new CurlUsageException(TooLarge),
            _ => Math.Min(value, LongestTimer),
        };
    }

    /// <summary>A number of bytes with an optional unit: B, K, M or G, each 1024 times the one before.</summary>
    public static long Size(string text)
    {
        var unit = text.AsSpan().TrimStart().TrimStart("0123456789");
        if (!long.TryParse(text.AsSpan(0, text.Length - unit.Length), CultureInfo.InvariantCulture, out var value))
        {
            throw CurlUsageException.BadUse($"'{text}' is not a size such as 200K");
        }

        var power = unit.Length switch { 0 => 0, 1 => "bkmg".IndexOf(char.ToLowerInvariant(unit[0])), _ => -1 };
        return power < 0 ? throw CurlUsageException.BadUse("unsupported unit. Use G, M, K or B!")
            : value > long.MaxValue >> (10 * power) ? throw new CurlUsageException(TooLarge)
            : value << (10 * power);
    }

    /// <summary>The time between two transfers at a --rate such as <c>14/m</c>.</summary>
    public static TimeSpan Interval(string text)
    {
        var parts = text.Split('/', 2);
        var milliseconds = (parts is [_, var unit] ? unit : "h") switch
        {
            ['s', ..] => 1000,
            ['m', ..] => 60_000,
            ['h', ..] => 3_600_000,
            ['d', ..] => 86_400_000,
            _ => throw CurlUsageException.BadUse("unsupported --rate unit. Use s, m, h or d"),
        };
        return Count(parts[0]) is > 0 and var count
            ? TimeSpan.FromMilliseconds(milliseconds / count)
            : throw CurlUsageException.BadUse("the rate must be at least 1");
    }

    /// <summary>Makes a parser into a <see cref="CurlOption.Check"/>.</summary>
    public static Func<string, string?> Parses<T>(Func<string, T> parse) => text =>
    {
        parse(text);
        return null;
    };

    public static int FileMode(string text) =>
        text.Length is 0 or > 10 || text.AsSpan().ContainsAnyExceptInRange('0', '7') ? throw new CurlUsageException(NotANumber)
        : Convert.ToInt32(text, 8) is <= 0b111_111_111 and var mode ? mode
        : throw new CurlUsageException(TooLarge);

    public static string? CheckPortRange(string text)
    {
        var ports = text.Split('-', 2, StringSplitOptions.TrimEntries)
            .Select(port => ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : -1)
            .ToArray();
        return ports[0] >= 0 && ports[^1] >= ports[0]
            ? null
            : throw CurlUsageException.BadUse("give a port or a range: 4000-4200");
    }

    public static string? CheckProtocols(string text)
    {
        List<string> unknown = [];
        foreach (var entry in text.Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            var name = entry.TrimStart('+', '-', '=').ToLowerInvariant();
            if (name.Length == 0 || !char.IsAsciiLetterOrDigit(name[0]))
            {
                throw new CurlUsageException("is badly used here") { Detail = $"'{entry}' names no protocol", IsFatal = true };
            }

            if (name != "all" && !Schemes.Supported.Contains(name))
            {
                unknown.Add(name);
            }
        }

        return unknown.Count == 0 ? null : $"unrecognized protocol '{string.Join("', '", unknown)}'";
    }

    public static string? CheckScheme(string text) => Schemes.Supported.Contains(text.ToLowerInvariant())
        ? null
        : throw new CurlUsageException("a specified protocol is unsupported by libcurl", ErrorCode.UnsupportedProtocol);

    public static string? CheckRange(string text) =>
        LacksDash(text) ? "A specified range MUST include at least one dash (-). Appending one for you!"
        : text.AsSpan().TrimStart("0123456789-,").IsEmpty ? null
        : "Invalid character is found in given range. A specified range MUST have only digits in 'start'-'stop'. "
            + "The server's response to this request is uncertain.";

    public static string? Range(string? text) =>
        text is not null && LacksDash(text) ? string.Concat(text.TakeWhile(char.IsAsciiDigit)) + "-" : text;

    /// <summary>Splits <c>user:password</c> at the first colon. Without one, the password is to be asked for.</summary>
    public static (string? User, string? Password) Login(string? text) =>
        text?.IndexOf(':') is >= 0 and var colon ? (text[..colon], text[(colon + 1)..]) : (text, null);

    public static string? Login(string? user, string? password) => password is null ? user : $"{user}:{password}";

    private static bool LacksDash(string range) => range is [>= '0' and <= '9', ..] && !range.Contains('-');

    private static long Integer(string text) =>
        long.TryParse(text, IntegerStyle, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new CurlUsageException(text.Length > 18 && text.All(char.IsAsciiDigit) ? TooLarge : NotANumber);
}
