using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>
/// The argument of -H: <c>Name: value</c> sends a header, <c>Name;</c> an empty one, and <c>Name:</c> removes one.
/// </summary>
internal static class HeaderSyntax
{
    private const string Blanks = " \t\r\n\v\f";

    public static ValueList<Header> Parse(IEnumerable<string> lines) => [.. lines.Select(Parse).OfType<Header>()];

    /// <summary>Null for a line that names no header, which curl skips.</summary>
    public static Header? Parse(string line)
    {
        var colon = line.IndexOf(':');
        if (colon < 0)
        {
            var semicolon = line.IndexOf(';');
            return semicolon > 0 ? new(line[..semicolon], semicolon == line.Length - 1 ? "" : null) : null;
        }

        var value = line.AsSpan(colon + 1).TrimStart(Blanks);
        var gap = line[(colon + 1)..^value.Length];
        return colon == 0 ? null
            : value.IsEmpty ? new(line[..colon])
            : new(line[..colon], value.ToString(), Gap: gap == " " ? null : gap);
    }

    public static ValueList<string> Write(ValueList<Header> headers) =>
        [.. headers.Where(header => !header.Disabled && header.Name != "").Select(Write)];

    private static string Write(Header header) =>
        header.Value is null ? header.Name + ":"
        : header.Value.AsSpan().Trim(Blanks).IsEmpty ? header.Name + ";"
        : $"{header.Name}:{header.Gap ?? " "}{header.Value}";
}
