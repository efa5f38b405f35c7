using System.Globalization;
using System.Text;

namespace Workbench.Engine.Http.Cookies;

/// <summary>The Netscape cookie file: a cookie a line, in seven fields between tabs. Set-Cookie lines are read too.</summary>
internal static class CookieFile
{
    private const string HttpOnlyMark = "#HttpOnly_";
    private const string HeaderMark = "Set-Cookie:";

    public static IEnumerable<Cookie> Parse(string text, DateTimeOffset now) =>
        text.Split('\n').Where(line => line.Length < SetCookie.MaxLine)
            .Select(line => ParseLine(line.TrimEnd('\r').TrimStart(' ', '\t'), now)).OfType<Cookie>();

    public static string Format(IEnumerable<Cookie> oldestFirst, DateTimeOffset now)
    {
        var text = new StringBuilder("# Netscape HTTP Cookie File\n\n");
        foreach (var cookie in oldestFirst.Reverse().Where(cookie => cookie.Domain is not null && !cookie.HasExpired(now)))
        {
            var domain = (cookie.HttpOnly ? HttpOnlyMark : "") + (cookie.IncludeSubdomains ? "." : "") + cookie.Domain;
            text.AppendJoin('\t', domain, Flag(cookie.IncludeSubdomains), cookie.Path ?? "/", Flag(cookie.Secure))
                .Append('\t').AppendJoin('\t', cookie.Expires, cookie.Name, cookie.Value).Append('\n');
        }

        return text.ToString();
    }

    private static Cookie? ParseLine(string line, DateTimeOffset now)
    {
        if (line.StartsWith(HeaderMark, StringComparison.OrdinalIgnoreCase))
        {
            return SetCookie.Parse(line[HeaderMark.Length..], null, now) is (var parsed, null) ? parsed : null;
        }

        var isHttpOnly = line.StartsWith(HttpOnlyMark, StringComparison.Ordinal);
        var fields = line[(isHttpOnly ? HttpOnlyMark.Length : 0)..].Split('\t', StringSplitOptions.RemoveEmptyEntries).ToList();
        if (fields is [_, _, "TRUE" or "FALSE", ..])
        {
            fields.Insert(2, "/");
        }

        // Browser extensions export the expiry with a fraction of a second.
        if (fields.Count is not (6 or 7) || fields[0].StartsWith('#')
            || !long.TryParse(fields[4].Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expires))
        {
            return null;
        }

        var cookie = new Cookie(fields[5], fields.ElementAtOrDefault(6) ?? "")
        {
            Domain = fields[0].StartsWith('.') ? fields[0][1..] : fields[0],
            IncludeSubdomains = IsTrue(fields[1]),
            Path = fields[2],
            Secure = IsTrue(fields[3]),
            HttpOnly = isHttpOnly,
            Expires = expires,
        };
        return SetCookie.ContentRefusal(cookie) is null ? cookie : null;
    }

    private static bool IsTrue(string field) => field.Equals("TRUE", StringComparison.OrdinalIgnoreCase);

    private static string Flag(bool value) => value ? "TRUE" : "FALSE";
}
