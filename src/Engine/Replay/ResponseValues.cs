using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>Reads the subjects of checks and captures from a finished transfer.</summary>
/// <param name="earlierHops">How many hops a token exchange took. They are not counted, since a token may be cached.</param>
internal sealed class ResponseValues(TransferResult transfer, int earlierHops = 0)
{
    public const int BodyLimit = 64 << 20;

    private static readonly TimeSpan PatternLimit = TimeSpan.FromSeconds(5);

    private string? _text;
    private JsonNode? _json;

    public IReadOnlyList<Hop> Hops { get; } = [.. transfer.Hops.Skip(earlierHops)];

    /// <exception cref="FormatException">The body is not JSON.</exception>
    public JsonNode? Json => _json ??= JsonQuery.Parse(Bytes());

    private string Text => _text ??= Decode(Bytes());

    /// <summary>Null when the response has no such thing.</summary>
    /// <exception cref="FormatException">The argument is not valid, or the body is not what it needs.</exception>
    public string? Read(Subject subject, string? argument) => subject switch
    {
        Subject.Status => Number(transfer.Status),
        Subject.Header => Header(argument ?? ""),
        Subject.Cookie => Cookie(argument ?? ""),
        Subject.Body => Text,
        Subject.JsonPath => JsonQuery.Evaluate(Json, argument ?? "$") switch
        {
            [] => null,
            [var only] => JsonQuery.ToText(only),
            var several => $"[{string.Join(',', several.Select(JsonQuery.ToJson))}]",
        },
        Subject.Regex =>
            Match(Text, argument ?? "") is { Success: true } match ? match.Groups[match.Groups.Count > 1 ? 1 : 0].Value : null,
        Subject.Duration =>
            Number((long)(transfer.Duration - (earlierHops == 0 ? default : Hops[0].Times.Start)).TotalMilliseconds),
        Subject.HopCount => Number(Hops.Count),
        Subject.FinalUrl => transfer.Last.Url,
        Subject.HopStatus => HopAt(argument) is { } hop ? Number(hop.Status) : null,
        _ => HopAt(argument)?.Location,
    };

    /// <exception cref="FormatException">The pattern is not valid, or takes too long.</exception>
    public static Match Match(string text, string pattern)
    {
        try
        {
            return Regex.Match(text, pattern, RegexOptions.None, PatternLimit);
        }
        catch (ArgumentException error)
        {
            throw new FormatException(error.Message, error);
        }
        catch (RegexMatchTimeoutException error)
        {
            throw new FormatException($"the pattern took more than {Units.Time(PatternLimit)}; make it simpler", error);
        }
    }

    private static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    private string? Header(string name)
    {
        var values = (transfer.Last.Response?.Headers ?? []).ValuesOf(name).Concat(transfer.Last.Trailers.ValuesOf(name));
        return values.Any() ? string.Join(", ", values) : null;
    }

    /// <summary>From any hop, because a login usually sets its cookie on a redirect.</summary>
    private string? Cookie(string name) => Hops.SelectMany(hop => (hop.Response?.Headers ?? []).ValuesOf("Set-Cookie"))
        .Select(line => line.Split(';')[0].Split('=', 2, StringSplitOptions.TrimEntries))
        .LastOrDefault(pair => pair.Length == 2 && pair[0] == name)?[1];

    private Hop? HopAt(string? argument) => int.TryParse(argument, CultureInfo.InvariantCulture, out var number) && number != 0
        ? Hops.ElementAtOrDefault(number > 0 ? number - 1 : Hops.Count + number)
        : throw new FormatException("a hop is named by its number: 1 is the first and -1 the last");

    private byte[] Bytes() => transfer.Last.Capture?.Body switch
    {
        null => [],
        { Length: > BodyLimit } => throw new FormatException("the body is over 64 MiB, which is too large to examine"),
        var body => body.ToArray(),
    };

    private string Decode(byte[] bytes)
    {
        var charset = System.Net.Http.Headers.MediaTypeHeaderValue.TryParse(Header("Content-Type"), out var type)
            ? type.CharSet?.Trim('"').ToLowerInvariant()
            : null;
        var encoding = charset switch
        {
            null => null,
            "iso-8859-1" or "latin1" => Encoding.Latin1,
            "utf-16" or "utf-16le" => Encoding.Unicode,
            "utf-16be" => Encoding.BigEndianUnicode,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(charset),
        };
        return (encoding?.GetString(bytes) ?? RawText.Decode(bytes)).TrimStart('\uFEFF');
    }
}
