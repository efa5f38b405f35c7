using System.Globalization;

namespace Workbench.Engine.Http;

/// <summary>Dates as servers, cookies and people write them: the parts may come in any order, with any separators.</summary>
internal static class HttpDate
{
    private const string Months = "janfebmaraprmayjunjulaugsepoctnovdec";
    private const string Weekdays = " mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday ";

    public static string Format(DateTimeOffset time) => time.ToString("r", CultureInfo.InvariantCulture);

    public static DateTimeOffset? Parse(string? text)
    {
        int? year = null, month = null, day = null, zoneMinutes = null;
        TimeSpan? clock = null;
        var dayIsNext = true;
        for (int at = 0, parts = 0; text is not null && at < text.Length && parts < 6; parts++)
        {
            at += text.Skip(at).TakeWhile(character => !char.IsAsciiLetterOrDigit(character)).Count();
            var sign = at > 0 ? text[at - 1] : ' ';
            var word = string.Concat(text.Skip(at).TakeWhile(char.IsAsciiLetter)).ToLowerInvariant();
            var digits = string.Concat(text.Skip(at).TakeWhile(char.IsAsciiDigit));
            if (word.Length == 3 && month is null
                && Months.IndexOf(word, StringComparison.Ordinal) is >= 0 and var index && index % 3 == 0)
            {
                month = index / 3 + 1;
            }
            else if (word != "" && !Weekdays.Contains($" {word} ", StringComparison.Ordinal))
            {
                if (zoneMinutes is not null || (zoneMinutes = ZoneMinutes(word)) is null)
                {
                    return null;
                }
            }
            else if (digits != "" && clock is null && text.AsSpan(at + digits.Length).StartsWith(":"))
            {
                digits = string.Concat(text.Skip(at).TakeWhile(character => char.IsAsciiDigit(character) || character == ':'));
                if ((clock = ParseClock(digits)) is null)
                {
                    return null;
                }
            }
            else if (digits != "")
            {
                if (!int.TryParse(digits, CultureInfo.InvariantCulture, out var number))
                {
                    return null;
                }

                if (zoneMinutes is null && digits.Length == 4 && number <= 1400 && sign is '+' or '-')
                {
                    zoneMinutes = (number / 100 * 60 + number % 100) * (sign == '+' ? 1 : -1);
                }
                else if (digits.Length == 8 && (year, month, day) is (null, null, null))
                {
                    (year, month, day) = (number / 10000, number / 100 % 100, number % 100);
                }
                else if (dayIsNext && day is null && number is >= 1 and <= 31)
                {
                    (day, dayIsNext) = (number, false);
                }
                else if (year is null)
                {
                    (year, dayIsNext) = (number >= 100 ? number : number + (number > 70 ? 1900 : 2000), true);
                }
                else
                {
                    return null;
                }
            }

            at += word.Length + digits.Length;
        }

        return (year, month, day) switch
        {
            ( >= 9999, >= 1 and <= 12, >= 1 and <= 31) when year > 9999 || month == 12 => DateTimeOffset.MaxValue,
            ( >= 1583, >= 1 and <= 12, >= 1 and <= 31) => new DateTimeOffset(year.Value, month.Value, 1, 0, 0, 0, default)
                .AddDays(day.Value - 1).Add(clock ?? default).AddMinutes(-(zoneMinutes ?? 0)),
            _ => null,
        };
    }

    private static TimeSpan? ParseClock(string text) =>
        text.Split(':')
            .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 99)
            .ToArray() switch
        {
            [< 24 and var hours, < 60 and var minutes] => new TimeSpan(hours, minutes, 0),
            [< 24 and var hours, < 60 and var minutes, <= 60 and var seconds] => new TimeSpan(hours, minutes, seconds),
            _ => null,
        };

    private static int? ZoneMinutes(string name) => 60 * name switch
    {
        "gmt" or "ut" or "utc" or "wet" or "z" => 0,
        "bst" or "cet" or "met" or "mez" => 1,
        "cest" or "mest" or "mesz" or "eet" => 2,
        "jst" => 9,
        "nzst" => 12,
        "nzdt" => 13,
        "adt" => -3,
        "ast" or "edt" => -4,
        "est" or "cdt" => -5,
        "cst" or "mdt" => -6,
        "mst" or "pdt" => -7,
        "pst" => -8,
        "hst" => -10,
        _ => (int?)null,
    };
}
