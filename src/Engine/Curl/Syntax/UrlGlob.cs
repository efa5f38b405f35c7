using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>
/// A URL with <c>{a,b}</c> sets and <c>[1-9:2]</c> ranges. Its expansions are worked out one at a time, never listed.
/// </summary>
internal sealed class UrlGlob
{
    private readonly string _text;
    private readonly List<Pattern> _patterns = [];

    /// <summary>The text before each pattern, and after the last.</summary>
    private readonly List<string> _between = [];

    private int _at;

    private UrlGlob(string text) => _text = text;

    public long Count { get; private set; } = 1;

    /// <summary>Whether curl would take the text for more than itself, so that it needs -g.</summary>
    public static bool IsSpecial(string text) => text.AsSpan().IndexOfAny("{}[]") >= 0;

    public static UrlGlob Literal(string text) => new(text) { _between = { text } };

    /// <exception cref="CurlUsageException">A pattern is malformed.</exception>
    public static UrlGlob Parse(string text)
    {
        if (!IsSpecial(text))
        {
            return Literal(text);
        }

        var glob = new UrlGlob(text);
        glob._between.Add(glob.ReadLiteral());
        while (glob._at < text.Length)
        {
            var pattern = text[glob._at++] == '{' ? glob.ReadSet() : glob.ReadRange();
            glob.Count = pattern.Count <= long.MaxValue / glob.Count
                ? glob.Count * pattern.Count
                : throw glob.Error("range overflow");
            glob._patterns.Add(pattern);
            glob._between.Add(glob.ReadLiteral());
        }

        return glob;
    }

    /// <summary>The expansion with that index. The last pattern changes fastest.</summary>
    public string Expand(long index) => _patterns.Count == 0
        ? _between[0]
        : string.Concat(ValuesAt(index).Select((value, at) => _between[at] + value)) + _between[^1];

    /// <summary>Replaces <c>#1</c> in a file name by the first pattern's value, and so on. Other numbers stay.</summary>
    public string Fill(string name, long index)
    {
        if (_patterns.Count == 0 || !name.Contains('#'))
        {
            return name;
        }

        var values = ValuesAt(index);
        return string.Concat(name.Split('#').Select((piece, at) =>
        {
            var rest = piece.AsSpan().TrimStart("0123456789");
            var isKnown = int.TryParse(piece.AsSpan(0, piece.Length - rest.Length), CultureInfo.InvariantCulture, out var number)
                && number >= 1 && number <= values.Length;
            return at == 0 ? piece : isKnown ? string.Concat(values[number - 1], rest) : "#" + piece;
        }));
    }

    private string[] ValuesAt(long index)
    {
        var values = new string[_patterns.Count];
        for (var at = values.Length - 1; at >= 0; at--)
        {
            (index, var own) = Math.DivRem(index, _patterns[at].Count);
            values[at] = _patterns[at].ValueAt(own);
        }

        return values;
    }

    private string ReadLiteral()
    {
        var literal = new StringBuilder();
        while (_at < _text.Length && _text[_at] != '{')
        {
            var rest = _text.AsSpan(_at);
            var length = rest[0] == '[' ? PlainBrackets(rest) : 1;
            if (length == 0)
            {
                break;
            }

            if (rest[0] is '}' or ']')
            {
                throw Error("unmatched close brace/bracket");
            }

            var escape = rest is ['\\', '{' or '}' or '[' or ']', ..] ? 1 : 0;
            literal.Append(rest.Slice(escape, length));
            _at += escape + length;
        }

        return literal.ToString();
    }

    /// <summary>The length of an IPv6 address or an empty pair at the start, neither of which is a range; otherwise 0.</summary>
    private static int PlainBrackets(ReadOnlySpan<char> text)
    {
        var end = text.IndexOf(']');
        var inside = text[1..Math.Max(end, 1)];
        var address = inside.IndexOf('%') is >= 0 and var zone ? inside[..zone] : inside;
        return end == 1 || (IPAddress.TryParse(address, out var ip) && ip.AddressFamily == AddressFamily.InterNetworkV6)
            ? end + 1
            : 0;
    }

    private Pattern ReadSet()
    {
        List<string> items = [];
        var item = new StringBuilder();
        for (var start = _at; _at < _text.Length; _at++)
        {
            switch (_text[_at])
            {
                case '{' or '[':
                    throw Error("nested brace");
                case ']':
                    throw Error("unexpected close bracket");
                case '}' when _at == start:
                    throw Error("empty string within braces");
                case '}':
                    _at++;
                    items.Add(item.ToString());
                    return new(items.Count, index => items[(int)index]);
                case ',':
                    items.Add(item.ToString());
                    item.Clear();
                    break;
                default:
                    item.Append(_text.AsSpan(_at) is ['\\', _, ..] ? _text[++_at] : _text[_at]);
                    break;
            }
        }

        throw Error("unmatched brace");
    }

    private Pattern ReadRange()
    {
        var start = _at;
        var isLetters = _at < _text.Length && char.IsAsciiLetter(_text[_at]);
        if (!isLetters && !(_at < _text.Length && char.IsAsciiDigit(_text[_at])))
        {
            throw Error("bad range specification");
        }

        var first = isLetters ? _text[_at++] : ReadNumber();
        var width = _text[start] == '0' ? _at - start : 0;
        var last = !Skip('-') || _at == _text.Length ? -1 : isLetters ? _text[_at++] : ReadNumber();
        var step = Skip(':') ? ReadNumber() : 1;
        var span = last - first;
        var widest = isLetters ? 'z' - 'a' : long.MaxValue - 1;
        if (!Skip(']') || first < 0 || span < 0 || span > widest || step < 1 || step > Math.Max(span, 1))
        {
            throw Error("bad range");
        }

        return new(span / step + 1, index => isLetters
            ? ((char)(first + index * step)).ToString()
            : (first + index * step).ToString(CultureInfo.InvariantCulture).PadLeft(width, '0'));
    }

    /// <summary>-1 when there is none, or it is too large.</summary>
    private long ReadNumber()
    {
        var rest = _text.AsSpan(_at);
        var length = rest.Length - rest.TrimStart(" \t").TrimStart("0123456789").Length;
        if (!long.TryParse(rest[..length], CultureInfo.InvariantCulture, out var number))
        {
            return -1;
        }

        _at += length;
        return number;
    }

    private bool Skip(char wanted)
    {
        var found = _at < _text.Length && _text[_at] == wanted;
        _at += found ? 1 : 0;
        return found;
    }

    private CurlUsageException Error(string problem) =>
        new($"(3) {problem} in URL position {_at + 1}:\n{_text}\n{new string(' ', _at)}^", ErrorCode.MalformedUrl)
        {
            IsTransferError = true,
        };

    private sealed record Pattern(long Count, Func<long, string> ValueAt);
}
