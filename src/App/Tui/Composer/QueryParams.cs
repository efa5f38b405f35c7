using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Composer;

/// <summary>A query parameter, decoded.</summary>
/// <param name="Raw">Its text in the URL, which is kept as it was written until the row is edited.</param>
internal sealed record Param(string Name = "", string Value = "", bool Disabled = false, string? Raw = null);

/// <summary>The URL's query as rows. The URL stays the one truth, and rows that are switched off are kept beside it.</summary>
internal sealed class QueryParams
{
    // The URL cannot say where a row that is off, or still blank, stands among the others. This remembers it.
    private (string? Query, ValueList<Field> Off, IReadOnlyList<Param> Rows) _last = (null, [], []);

    public IReadOnlyList<Param> Read(Request request)
    {
        var query = Split(request.Url).Query;
        if (query != _last.Query || request.DisabledParams != _last.Off)
        {
            var on = query?.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(Parse) ?? [];
            var off = request.DisabledParams.Select(field => new Param(field.Name, field.Value, Disabled: true));
            _last = (query, request.DisabledParams, [.. on, .. off]);
        }

        return _last.Rows;
    }

    public Request Write(Request request, IReadOnlyList<Param> rows)
    {
        var (start, _, fragment) = Split(request.Url);
        var pairs = rows.Where(row => !row.Disabled && (row.Raw ?? row.Name + row.Value) != "")
            .Select(row => row.Raw ?? $"{Encode(row.Name).Replace("=", "%3D")}={Encode(row.Value)}").ToList();
        var query = pairs.Count == 0 ? null : string.Join('&', pairs);
        _last = (query, [.. rows.Where(row => row.Disabled).Select(row => new Field(row.Name, row.Value))], rows);
        return request with { Url = start + (query is null ? "" : "?" + query) + fragment, DisabledParams = _last.Off };
    }

    public static Param Parse(string pair) => pair.Split('=', 2) is [var name, var value]
        ? new(Decode(name), Decode(value), Raw: pair)
        : new(Decode(pair), Raw: pair);

    private static (string Start, string? Query, string Fragment) Split(string url)
    {
        var end = url.IndexOf('#') is >= 0 and var hash ? hash : url.Length;
        return url.IndexOf('?', 0, end) is >= 0 and var mark
            ? (url[..mark], url[(mark + 1)..end], url[end..])
            : (url[..end], null, url[end..]);
    }

    /// <summary>Encoded braces are text, and must not turn into a reference on their way through a row.</summary>
    private static string Decode(string text) => AroundReferences(text, plain =>
        plain.Contains("{{!", StringComparison.Ordinal) ? Unescape(plain) : Template.Escape(Unescape(plain)));

    private static string Unescape(string text) => Percent.Decode(text.Replace('+', ' '));

    /// <summary>Encodes only what would change the URL's meaning or is not allowed in one, so that it stays readable.</summary>
    private static string Encode(string text) =>
        AroundReferences(text, plain => string.Concat(plain.EnumerateRunes().Select(Encode)));

    private static string Encode(Rune rune) =>
        rune.IsAscii && "/:@,;=?$!*'(){}".Contains((char)rune.Value) ? rune.ToString() : Percent.Encode(rune.ToString());

    private static string AroundReferences(string text, Func<string, string> change)
    {
        var (result, at) = (new StringBuilder(), 0);
        foreach (var (_, place) in Template.References(text))
        {
            result.Append(change(text[at..place.Start])).Append(text[place]);
            at = place.End.Value;
        }

        return result.Append(change(text[at..])).ToString();
    }
}
