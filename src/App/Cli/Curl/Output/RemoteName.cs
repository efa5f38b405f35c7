using System.Text;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.App.Cli.Curl.Output;

/// <summary>File names that a URL or a server chooses. None can name another folder or hold a control character.</summary>
internal static class RemoteName
{
    private const string Parameter = "filename=";

    /// <summary>-O: the last part of the path, still percent-encoded. Empty when there is none.</summary>
    public static string Of(Request request) => Safe(UrlParser.Parse(request.Url, request.Network.DefaultScheme).Path);

    /// <summary>-J: null unless the line is a Content-Disposition with a filename. Empty when that names no file.</summary>
    public static string? InHeader(ReadOnlySpan<byte> line)
    {
        var header = "Content-Disposition:"u8;
        if (line.Length < header.Length || !Ascii.EqualsIgnoreCase(line[..header.Length], header))
        {
            return null;
        }

        var text = RawText.Decode(line[header.Length..]).AsSpan().TrimEnd("\r\n");
        foreach (var place in text.Split(';'))
        {
            // From here to the end of the line, because a quoted name may hold semicolons.
            var rest = text[place.Start..].TrimStart(" \t");
            if (rest.StartsWith(Parameter, StringComparison.OrdinalIgnoreCase))
            {
                var value = rest[Parameter.Length..];
                return Safe(value is ['"' or '\'', .. var quoted] ? UpTo(quoted, value[0]) : UpTo(value, ';'));
            }
        }

        return null;
    }

    private static ReadOnlySpan<char> UpTo(ReadOnlySpan<char> text, char end) =>
        text.IndexOf(end) is >= 0 and var at ? text[..at] : text;

    private static string Safe(ReadOnlySpan<char> path)
    {
        var name = path[(path.LastIndexOfAny('/', '\\') + 1)..].ToString();
        return name is "." or ".." ? "" : string.Concat(name.EnumerateRunes().Select(rune =>
            Printable.Of(rune) == rune || RawText.CarriedByte(rune) >= 0xA0 ? rune.ToString() : "_"));
    }
}
