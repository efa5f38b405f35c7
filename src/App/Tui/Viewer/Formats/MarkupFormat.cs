using System.Text;
using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Viewer.Formats;

/// <summary>Indents XML or HTML. An element that holds only text stays on one line, and scripts keep their own lines.</summary>
internal sealed class MarkupFormat(bool isHtml) : LineFormat
{
    private static readonly HashSet<int> Void = Names("area base br col embed hr img input link meta param source track wbr");
    private static readonly HashSet<int> Inline = Names("a abbr b cite code em i kbd mark q s small span strong sub sup time u");
    private static readonly HashSet<int> EndOptional = Names("dd dt li option p td th tr");
    private static readonly string[] RawTextNames = ["script", "style", "pre", "textarea"];
    private static readonly Dictionary<int, byte[]> RawTextEnds =
        RawTextNames.ToDictionary(name => MarkupToken.Hash(Encoding.ASCII.GetBytes(name)),
            name => Encoding.ASCII.GetBytes($"</{name}"));

    public override int ReadLine(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line)
    {
        var limit = Limit(input);
        if (state.Within != Within.Nothing && ReadVerbatim(input[..limit], ref state, line) is > 0 and var taken)
        {
            return state.Within == Within.Nothing ? SkipBlanks(input, taken) : taken;
        }

        var at = SkipBlanks(input, 0);
        return at >= limit ? at : SkipBlanks(input, at, ReadElement(input[at..][..Limit(input[at..])], ref state, line), state);
    }

    private static HashSet<int> Names(string names) =>
        [.. names.Split(' ').Select(name => MarkupToken.Hash(Encoding.ASCII.GetBytes(name)))];

    /// <summary>White space after a line is dropped, except where it is content.</summary>
    private static int SkipBlanks(ReadOnlySpan<byte> input, int start, int length, FormatState state) => state.Within switch
    {
        Within.Nothing => SkipBlanks(input, start + length),
        Within.RawText when input[(start + length)..] is [(byte)'\n', ..] => start + length + 1,
        _ => start + length,
    };

    private int ReadElement(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line)
    {
        var token = new MarkupToken(input);
        var name = MarkupToken.Hash(token.Name);
        if (token.Kind == MarkupKind.Close || (token.Kind == MarkupKind.Open && isHtml && EndOptional.Contains(name)
            && state.Element?.NameHash == name))
        {
            Close(name, ref state);
        }

        line.Indent(state.Depth);
        if (token.Kind is MarkupKind.Comment or MarkupKind.CharacterData)
        {
            state.Within = token.Kind == MarkupKind.Comment ? Within.Comment : Within.CharacterData;
            return ReadVerbatim(input, ref state, line);
        }

        if (FlowLength(input) is > 0 and var flow)
        {
            return AppendAll(input[..flow], line);
        }

        AppendTag(token.Bytes, line);
        var length = token.Bytes.Length;
        state.Within = token.IsWhole ? Within.Nothing : Within.Tag;
        if (token.Kind != MarkupKind.Open || (isHtml && Void.Contains(name)))
        {
            return length;
        }

        var isRaw = isHtml && RawTextEnds.ContainsKey(name);
        var content = isRaw || !token.IsWhole ? 0 : FlowLength(input[length..]);
        if (length + content < input.Length
            && new MarkupToken(input[(length + content)..]) is { Kind: MarkupKind.Close, IsWhole: true } end
            && MarkupToken.Hash(end.Name) == name)
        {
            return length + AppendAll(input.Slice(length, content + end.Bytes.Length), line);
        }

        if (state.Depth < DeepestIndent)
        {
            (state.Element, state.Depth) = (new(name, state.Element), state.Depth + 1);
            state.Within = isRaw && token.IsWhole ? Within.RawText : state.Within;
        }

        return length;
    }

    /// <summary>Also closes what was left open inside. An end tag that nothing opened changes nothing.</summary>
    private static void Close(int name, ref FormatState state)
    {
        var depth = state.Depth - 1;
        for (var element = state.Element; element is not null; (element, depth) = (element.Parent, depth - 1))
        {
            if (element.NameHash == name)
            {
                (state.Element, state.Depth) = (element.Parent, depth);
                return;
            }
        }
    }

    /// <summary>How far text runs, with the inline elements of HTML and short CDATA sections.</summary>
    private int FlowLength(ReadOnlySpan<byte> input)
    {
        var length = 0;
        while (length < input.Length && new MarkupToken(input[length..]) is var token && token.Kind switch
        {
            MarkupKind.Text => true,
            MarkupKind.CharacterData => token.IsWhole && !token.Bytes.Contains((byte)'\n'),
            _ => isHtml && token.IsWhole && Inline.Contains(MarkupToken.Hash(token.Name)),
        })
        {
            length += token.Bytes.Length;
        }

        return length;
    }

    /// <summary>One source line of a comment, a script or the like. Returns 0 when that has ended.</summary>
    private static int ReadVerbatim(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line)
    {
        var text = input.IndexOf((byte)'\n') is >= 0 and var newline ? input[..(newline + 1)] : input;
        var within = state.Within;
        var ending = within switch
        {
            Within.Comment => "-->"u8,
            Within.CharacterData => "]]>"u8,
            Within.Tag => ">"u8,
            _ => RawTextEnds[state.Element!.NameHash],
        };
        if (Find(text, ending) is >= 0 and var end)
        {
            text = text[..(within == Within.RawText ? end : end + ending.Length)];
            state.Within = Within.Nothing;
            if (text.Trim(Blanks).IsEmpty)
            {
                return 0;
            }
        }

        line.Append(text.TrimEnd("\r\n"u8), within == Within.Comment ? Role.SyntaxComment : Role.Text);
        return text.Length;
    }

    private static int Find(ReadOnlySpan<byte> text, ReadOnlySpan<byte> ending)
    {
        for (var at = 0; at + ending.Length <= text.Length; at++)
        {
            if (text[at] == ending[0] && Ascii.EqualsIgnoreCase(text.Slice(at, ending.Length), ending))
            {
                return at;
            }
        }

        return -1;
    }

    private static int AppendAll(ReadOnlySpan<byte> input, LineBuilder line)
    {
        for (var rest = input; !rest.IsEmpty;)
        {
            var token = new MarkupToken(rest);
            if (token.Kind is MarkupKind.Text or MarkupKind.CharacterData)
            {
                AppendCollapsed(token.Bytes, Role.Text, line);
            }
            else
            {
                AppendTag(token.Bytes, line);
            }

            rest = rest[token.Bytes.Length..];
        }

        return input.Length;
    }

    private static void AppendTag(ReadOnlySpan<byte> tag, LineBuilder line)
    {
        var nameEnd = tag.IndexOfAny(Blanks) is >= 0 and var blank ? blank : tag.Length;
        line.Append(tag[..nameEnd], Role.SyntaxTag);
        var rest = tag[nameEnd..];
        var ending = rest is [.., (byte)'/' or (byte)'?', (byte)'>'] ? 2 : rest is [.., (byte)'>'] ? 1 : 0;
        for (rest = rest[..^ending]; rest.IndexOfAny("\"'"u8) is >= 0 and var quote;)
        {
            var end = rest[(quote + 1)..].IndexOf(rest[quote]) is >= 0 and var length ? quote + length + 2 : rest.Length;
            AppendCollapsed(rest[..quote], Role.SyntaxAttribute, line);
            AppendCollapsed(rest[quote..end], Role.SyntaxString, line);
            rest = rest[end..];
        }

        AppendCollapsed(rest, Role.SyntaxAttribute, line);
        line.Append(tag[^ending..], Role.SyntaxTag);
    }

    /// <summary>A line break and the white space around it become one space.</summary>
    private static void AppendCollapsed(ReadOnlySpan<byte> text, Role role, LineBuilder line)
    {
        while (text.IndexOf((byte)'\n') is >= 0 and var newline)
        {
            line.Append(text[..newline].TrimEnd(Blanks), role);
            line.Append(" ", role);
            text = text[newline..].TrimStart(Blanks);
        }

        line.Append(text, role);
    }
}
