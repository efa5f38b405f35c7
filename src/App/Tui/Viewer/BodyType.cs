using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Workbench.App.Tui.Viewer.Formats;

namespace Workbench.App.Tui.Viewer;

internal enum Syntax { Text, Json, Xml, Html, Events, Binary }

/// <summary>What a body is and how it is encoded, from its Content-Type and its first bytes.</summary>
internal sealed partial record BodyType(Syntax Syntax, Encoding Encoding)
{
    /// <summary>How much of the start of a body <see cref="Of"/> wants to see.</summary>
    public const int SampleSize = 16 * 1024;

    private static readonly Encoding[] Marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    public string Name => Syntax switch
    {
        Syntax.Json or Syntax.Xml or Syntax.Html => Syntax.ToString().ToUpperInvariant(),
        _ => Syntax.ToString().ToLowerInvariant(),
    };

    public static BodyType Of(string? contentType, byte[] sample)
    {
        var type = contentType?.Split(';')[0].Trim().ToLowerInvariant() ?? "";
        var stated = Array.Find(Marked, marked => sample.AsSpan().StartsWith(marked.Preamble)) ?? Declared(contentType ?? "");
        var encoding = stated ?? DeclaredWithin(sample) ?? (IsUtf8(sample) ? Encoding.UTF8 : Charset("windows-1252")!);
        var start = encoding.GetString(sample).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        var syntax = start switch
        {
            _ when type == "text/event-stream" => Syntax.Events,
            _ when IsBinary(start, type, guessed: stated is null && encoding != Encoding.UTF8) => Syntax.Binary,
            ['{' or '[' or '"', ..] when type.Contains("json", StringComparison.Ordinal) => Syntax.Json,
            _ when JsonStart().IsMatch(start) => Syntax.Json,
            ['<', ..] when type == "text/html" || HtmlStart().IsMatch(start) => Syntax.Html,
            ['<', ..] when type.EndsWith("xml", StringComparison.Ordinal)
                || start.StartsWith("<?xml", StringComparison.Ordinal) => Syntax.Xml,
            _ => Syntax.Text,
        };
        return new(syntax, encoding);
    }

    /// <summary>Null for an unknown name. As in browsers, Latin-1 means windows-1252, and ASCII is read as UTF-8.</summary>
    public static Encoding? Charset(string name)
    {
        name = name.Trim().ToLowerInvariant();
        name = name is "iso-8859-1" or "latin1" ? "windows-1252" : name is "us-ascii" or "ascii" or "utf8" ? "utf-8" : name;
        return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? name switch
        {
            "utf-8" => Encoding.UTF8,
            "utf-16" or "utf-16le" => Encoding.Unicode,
            "utf-16be" => Encoding.BigEndianUnicode,
            "utf-32" or "utf-32le" => Encoding.UTF32,
            _ => null,
        };
    }

    public LineFormat Format() => Syntax switch
    {
        Syntax.Json => new JsonFormat(),
        Syntax.Xml or Syntax.Html => new MarkupFormat(Syntax == Syntax.Html),
        Syntax.Events => new EventStreamFormat(),
        _ => new TextFormat(),
    };

    private static Encoding? Declared(string contentType) =>
        CharsetParameter().Match(contentType) is { Success: true } match ? Charset(match.Groups[1].Value) : null;

    /// <summary>A declaration that could be read as ASCII cannot be right about UTF-16.</summary>
    private static Encoding? DeclaredWithin(byte[] sample) =>
        MarkupCharset().Match(Encoding.Latin1.GetString(sample, 0, Math.Min(sample.Length, 1024))) is { Success: true } match
            && Charset(match.Groups[1].Value) is { } encoding and not (UnicodeEncoding or UTF32Encoding)
            ? encoding
            : null;

    /// <summary>A full sample may end inside a character.</summary>
    private static bool IsUtf8(byte[] sample)
    {
        var status = Utf8.ToUtf16(
            sample, new char[sample.Length], out _, out _, replaceInvalidSequences: false, sample.Length < SampleSize);
        return status != OperationStatus.InvalidData;
    }

    private static bool IsBinary(string start, string type, bool guessed)
    {
        var isText = type.StartsWith("text/", StringComparison.Ordinal) || type.Contains("json", StringComparison.Ordinal)
            || type.EndsWith("xml", StringComparison.Ordinal);
        var odd = start.Count(character => character is < ' ' and not (>= '\a' and <= '\r' or '\e'));
        return isText && !guessed ? odd > 8 && odd * 10 > start.Length : start.Contains('\0') || (guessed && odd > 0);
    }

    [GeneratedRegex("""charset\s*=\s*["']?([\w.:-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex CharsetParameter();

    [GeneratedRegex("""(?:<meta\b[^<>]*?charset|^<\?xml\b[^<>]*?encoding)\s*=\s*["']?([\w.:-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex MarkupCharset();

    /// <summary>Strict enough that a log line such as <c>[2026-01-01] started</c> is not taken for JSON.</summary>
    [GeneratedRegex("""^(?:\{\s*["}]|\[\s*(?:[\[{"\]]|(?:-?\d[\d.eE+]*|true|false|null)\s*(?:,|\]\s*$)))""")]
    private static partial Regex JsonStart();

    [GeneratedRegex("^<(?:!doctype html|html)", RegexOptions.IgnoreCase)]
    private static partial Regex HtmlStart();
}
