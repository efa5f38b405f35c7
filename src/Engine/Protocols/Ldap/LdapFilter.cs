using System.Formats.Asn1;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ldap;

/// <summary>Turns a search filter's text (RFC 4515) into its wire form (RFC 4511, 4.5.1).</summary>
internal sealed class LdapFilter
{
    private const int MaxDepth = 100;

    private readonly AsnWriter _writer = new(AsnEncodingRules.BER);
    private readonly string _text;
    private int _at;

    private LdapFilter(string text) => _text = text;

    private enum Kind { And, Or, Not, Equal, Substrings, AtLeast, AtMost, Present, Approximate, Extensible }

    private char Next => _at < _text.Length ? _text[_at] : throw Bad();

    /// <summary>The outer parentheses may be left out, as with OpenLDAP's tools.</summary>
    public static byte[] Encode(string text)
    {
        var filter = new LdapFilter(text.StartsWith('(') ? text : $"({text})");
        filter.WriteFilter(0);
        return filter._at == filter._text.Length ? filter._writer.Encode() : throw Bad();
    }

    private static TransferException Bad() =>
        new(ErrorCode.LdapSearchFailed, "LDAP local: Bad search filter; write it like (&(cn=a*)(!(sn=b)))");

    private static Asn1Tag Tag(int number) => new(TagClass.ContextSpecific, number);

    /// <summary>A backslash comes before two hex digits, or in the older form (RFC 1960) before the character itself.</summary>
    private static byte[] Unescape(string value)
    {
        var bytes = RawText.Encode(value);
        var length = 0;
        for (var at = 0; at < bytes.Length; at++)
        {
            bytes[length++] = bytes.AsSpan(at) switch
            {
                [(byte)'\\', var high, var low, ..] when char.IsAsciiHexDigit((char)high) && char.IsAsciiHexDigit((char)low) =>
                    (byte)(Uri.FromHex((char)bytes[++at]) * 16 + Uri.FromHex((char)bytes[++at])),
                [(byte)'\\', (byte)'(' or (byte)')' or (byte)'\\', ..] => bytes[++at],
                [(byte)'\\' or (byte)'(', ..] => throw Bad(),
                _ => bytes[at],
            };
        }

        return bytes[..length];
    }

    private static byte[] Name(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.' or ';' or '_')
            ? RawText.Encode(name)
            : throw Bad();

    private void WriteFilter(int depth)
    {
        if (depth > MaxDepth || Next != '(')
        {
            throw Bad();
        }

        _at++;
        if ("&|!".IndexOf(Next) is >= 0 and var kind)
        {
            _at++;
            using var group = _writer.PushSequence(Tag(kind));
            var count = 0;
            for (; SkipSpaces() != ')'; count++)
            {
                WriteFilter(depth + 1);
            }

            if (kind == (int)Kind.Not && count != 1)
            {
                throw Bad();
            }
        }
        else
        {
            var start = _at;
            while (Next != ')')
            {
                _at += Next == '\\' ? 2 : 1;
            }

            WriteItem(_text[start.._at]);
        }

        _at++;
    }

    private char SkipSpaces()
    {
        while (Next == ' ')
        {
            _at++;
        }

        return Next;
    }

    private void WriteItem(string item)
    {
        var equals = item.IndexOf('=');
        var (left, value) = equals > 0 ? (item[..equals], item[(equals + 1)..]) : throw Bad();
        switch (left[^1])
        {
            case ':':
                WriteExtensible(left[..^1].Split(':'), value);
                break;
            case '>' or '<' or '~':
                var kind = left[^1] switch { '>' => Kind.AtLeast, '<' => Kind.AtMost, _ => Kind.Approximate };
                WriteComparison(kind, left[..^1], value);
                break;
            case var _ when value == "*":
                _writer.WriteOctetString(Name(left), Tag((int)Kind.Present));
                break;
            case var _ when value.Contains('*'):
                WriteSubstrings(left, value.Split('*'));
                break;
            default:
                WriteComparison(Kind.Equal, left, value);
                break;
        }
    }

    private void WriteComparison(Kind kind, string name, string value)
    {
        using var comparison = _writer.PushSequence(Tag((int)kind));
        _writer.WriteOctetString(Name(name));
        _writer.WriteOctetString(Unescape(value));
    }

    private void WriteSubstrings(string name, string[] pieces)
    {
        using var filter = _writer.PushSequence(Tag((int)Kind.Substrings));
        _writer.WriteOctetString(Name(name));
        using var list = _writer.PushSequence();
        foreach (var (index, piece) in pieces.Index())
        {
            var place = index == 0 ? 0 : index < pieces.Length - 1 ? 1 : 2;
            if (piece.Length > 0 || place == 1)
            {
                _writer.WriteOctetString(piece.Length > 0 ? Unescape(piece) : throw Bad(), Tag(place));
            }
        }
    }

    /// <summary><c>attribute[:dn][:rule]:=value</c>, where the attribute may be left out if there is a rule.</summary>
    private void WriteExtensible(string[] parts, string value)
    {
        var inDn = parts.Length > 1 && parts[1].Equals("dn", StringComparison.OrdinalIgnoreCase);
        var rules = parts[(inDn ? 2 : 1)..];
        using var match = _writer.PushSequence(Tag((int)Kind.Extensible));
        if (rules.Length > 0)
        {
            _writer.WriteOctetString(rules is [var rule] ? Name(rule) : throw Bad(), Tag(1));
        }

        if (parts[0].Length > 0 || rules.Length == 0)
        {
            _writer.WriteOctetString(Name(parts[0]), Tag(2));
        }

        _writer.WriteOctetString(Unescape(value), Tag(3));
        if (inDn)
        {
            _writer.WriteBoolean(true, Tag(4));
        }
    }
}
