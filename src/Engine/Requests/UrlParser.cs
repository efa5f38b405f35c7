using System.Globalization;
using System.Text;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Requests;

/// <summary>Reads URLs as curl does: RFC 3986, plus a guessed scheme and one to three slashes after it.</summary>
internal static class UrlParser
{
    public static Url? TryParse(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (TransferException)
        {
            return null;
        }
    }

    public static Url Parse(string text, string? defaultScheme = null, bool pathAsIs = false)
    {
        if (text.AsSpan().ContainsAnyInRange('\0', ' ') || text.Contains('\x7f'))
        {
            throw Rejected("it holds a space or a control character; write a space as %20");
        }

        var schemeLength = SchemeLength(text);
        var scheme = text.AsSpan(schemeLength).StartsWith(":/") && schemeLength > 0
            ? text[..schemeLength].ToLowerInvariant()
            : null;
        var rest = scheme is null ? text : text[(schemeLength + 1)..];
        var fragment = CutAfter(ref rest, '#');
        var query = CutAfter(ref rest, '?');
        var url = scheme == "file" || (scheme is null && defaultScheme == "file")
            ? ParseFile(rest)
            : ParseNetwork(rest, scheme, defaultScheme);
        var path = EncodeUnsafe(url.Path, "%20");
        return url with
        {
            Path = pathAsIs ? path : RemoveDotSegments(path),
            Query = query,
            Fragment = fragment == "" ? null : fragment,
        };
    }

    /// <summary>
    /// Resolves a Location (RFC 3986, 5.2). Servers send spaces and raw bytes in it, so those are encoded first.
    /// </summary>
    public static Url Resolve(Url current, string location, bool pathAsIs = false)
    {
        var schemeLength = SchemeLength(location);
        var isAbsolute = schemeLength > 0 && location.AsSpan(schemeLength).StartsWith(":");
        var hasHost = isAbsolute || location.StartsWith("//", StringComparison.Ordinal);
        var hostStart = location.IndexOf("//", StringComparison.Ordinal) + 2;
        var hostEnd = !hasHost ? 0 : location.IndexOfAny(['/', '?'], hostStart) is >= 0 and var end ? end : location.Length;
        var tail = location[hostEnd..];
        var query = CutAfter(ref tail, '?');
        var reference = location[..hostEnd] + EncodeUnsafe(tail, "%20") + (query is null ? "" : "?" + EncodeUnsafe(query, "+"));
        if (isAbsolute && !location.AsSpan(schemeLength).StartsWith(":/"))
        {
            var scheme = location[..schemeLength].ToLowerInvariant();
            throw Schemes.Supported.Contains(scheme) ? Rejected("no slash follows the scheme") : Schemes.Unsupported(scheme);
        }

        var root = (current with { Path = "", Query = null, Fragment = null }).ToString();
        var absolute = reference switch
        {
            _ when isAbsolute => reference,
            ['/', '/', ..] => $"{current.Scheme}:{reference}",
            ['/', ..] => root + reference,
            ['?', ..] => root + current.Path + reference,
            [] or ['#', ..] => root + current.PathAndQuery + reference,
            _ => root + Merge(current.Path, reference),
        };
        return Parse(absolute, null, pathAsIs);
    }

    internal static TransferException Rejected(string why) => new(ErrorCode.MalformedUrl, $"URL rejected: {why}");

    private static Url ParseNetwork(string rest, string? scheme, string? defaultScheme)
    {
        var slashes = rest.Length - rest.TrimStart('/').Length;
        if (scheme is not null && slashes > 3)
        {
            throw Rejected("too many slashes follow the scheme");
        }

        var authority = scheme is null ? rest : rest[slashes..];
        var path = "/" + CutAfter(ref authority, '/');
        string? user = null, password = null;
        if (CutAfter(ref authority, '@') is { } afterLogin)
        {
            password = CutAfter(ref authority, ':');
            (user, authority) = (authority, afterLogin);
        }

        var hostEnd = authority.StartsWith('[') ? authority.IndexOf(']') + 1 : 0;
        var colon = authority.IndexOf(':', hostEnd);
        var isAllHost = colon < 0 || (authority.StartsWith('[') && hostEnd == 0);
        var (host, zone) = HostName.Parse(isAllHost ? authority : authority[..colon]);
        var hasPort = colon >= 0 && (colon < authority.Length - 1 || scheme is null);
        int? port = hasPort ? ParsePort(authority[(colon + 1)..]) : null;
        scheme ??= defaultScheme?.ToLowerInvariant() ?? GuessScheme(host);
        var options = user is not null && scheme.TrimEnd('s') is ("imap" or "pop3" or "smtp")
            ? (password is null ? null : CutAfter(ref password, ';')) ?? CutAfter(ref user, ';')
            : null;
        return new()
        {
            Scheme = scheme,
            User = user,
            Password = password,
            LoginOptions = options,
            Host = host,
            Zone = zone,
            ExplicitPort = port,
            Path = path,
        };
    }

    private static Url ParseFile(string rest)
    {
        if (rest.StartsWith("//", StringComparison.Ordinal))
        {
            var host = rest[2..];
            rest = CutAfter(ref host, '/') is { } path && host.ToLowerInvariant() is "" or "localhost" or "127.0.0.1"
                ? "/" + path
                : throw Rejected("a file: URL can name no host but localhost");
        }

        return rest.StartsWith('/')
            ? new() { Scheme = "file", Host = "", Path = rest }
            : throw Rejected("a file: URL needs an absolute path");
    }

    private static int ParsePort(string text) =>
        ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? port
            : throw Rejected("the port is not a number from 0 to 65535");

    private static string GuessScheme(string host) =>
        host[..Math.Max(0, host.IndexOf('.'))].ToLowerInvariant()
            is ("ftp" or "dict" or "ldap" or "imap" or "smtp" or "pop3") and var name
            ? name
            : "http";

    private static int SchemeLength(string text)
    {
        var length = 0;
        while (length < text.Length && (char.IsAsciiLetter(text[length])
            || (length > 0 && text[length] is (>= '0' and <= '9') or '+' or '-' or '.')))
        {
            length++;
        }

        return length;
    }

    /// <summary>Returns what follows the first separator, and leaves what precedes it.</summary>
    private static string? CutAfter(ref string text, char separator)
    {
        if (text.IndexOf(separator) is not (>= 0 and var at))
        {
            return null;
        }

        var after = text[(at + 1)..];
        text = text[..at];
        return after;
    }

    private static string EncodeUnsafe(string text, string space)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return text;
        }

        var encoded = new StringBuilder();
        foreach (var value in RawText.Encode(text))
        {
            encoded.Append(value switch { (byte)' ' => space, >= 0x80 => $"%{value:x2}", _ => ((char)value).ToString() });
        }

        return encoded.ToString();
    }

    /// <summary>Leading dot segments of the reference apply even under --path-as-is.</summary>
    private static string Merge(string path, string reference)
    {
        var folder = path.AsSpan(0, path.LastIndexOf('/'));
        var rest = reference.AsSpan(reference.StartsWith("./", StringComparison.Ordinal) ? 2 : 0);
        for (; rest.StartsWith("../"); rest = rest[3..])
        {
            folder = folder[..Math.Max(0, folder.LastIndexOf('/'))];
        }

        return $"{folder}/{rest}";
    }

    /// <summary>RFC 3986, 5.2.4.</summary>
    private static string RemoveDotSegments(string path)
    {
        if (!path.Contains("/.", StringComparison.Ordinal))
        {
            return path;
        }

        var segments = path[1..].Split('/');
        var kept = new List<string>();
        foreach (var segment in segments)
        {
            if (segment is not ("." or ".."))
            {
                kept.Add(segment);
            }
            else if (segment == ".." && kept.Count > 0)
            {
                kept.RemoveAt(kept.Count - 1);
            }
        }

        if (segments[^1] is "." or "..")
        {
            kept.Add("");
        }

        return "/" + string.Join('/', kept);
    }
}
