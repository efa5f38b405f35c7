using System.Buffers;
using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl.Shell;

/// <summary>The escapes of <c>$'…'</c>, which printf and <c>echo -e</c> share. They can spell any bytes.</summary>
internal static class BackslashEscapes
{
    public static string Decode(ReadOnlySpan<char> text)
    {
        var bytes = new ArrayBufferWriter<byte>();
        while (text.IndexOf('\\') is >= 0 and var at && at + 1 < text.Length)
        {
            bytes.Write(RawText.Encode(text[..at].ToString()));
            text = text[(at + 1)..];
            bytes.Write(ReadEscape(ref text));
        }

        bytes.Write(RawText.Encode(text.ToString()));
        return RawText.Decode(bytes.WrittenSpan);
    }

    private static byte[] ReadEscape(ref ReadOnlySpan<char> text)
    {
        const string Letters = "abeEfnrtv\\'\"?";
        const string Meanings = "\a\b\e\e\f\n\r\t\v\\'\"?";
        switch (text)
        {
            case [var letter, ..] when Letters.Contains(letter):
                text = text[1..];
                return [(byte)Meanings[Letters.IndexOf(letter)]];
            case [>= '0' and <= '7', ..]:
                return [(byte)ReadNumber(ref text, skip: 0, radix: 8, most: 3)];
            case ['x', var digit, ..] when char.IsAsciiHexDigit(digit):
                return [(byte)ReadNumber(ref text, skip: 1, radix: 16, most: 2)];
            case ['u' or 'U', var digit, ..] when char.IsAsciiHexDigit(digit):
                return Encoding.UTF8.GetBytes(ReadCharacter(ref text).ToString());
            case ['c', var key, ..] when char.IsAscii(key):
                text = text[2..];
                return [(byte)(key == '?' ? 0x7F : key & 0x1F)];
            default:
                return [(byte)'\\'];
        }
    }

    private static Rune ReadCharacter(ref ReadOnlySpan<char> text)
    {
        var value = ReadNumber(ref text, skip: 1, radix: 16, most: text[0] == 'u' ? 4 : 8);

        // Browsers write a character beyond U+FFFF as its two UTF-16 halves.
        if (value is >= 0xD800 and <= 0xDBFF && text.StartsWith(@"\u"))
        {
            var after = text;
            if (Rune.TryCreate((char)value, (char)ReadNumber(ref after, skip: 2, radix: 16, most: 4), out var joined))
            {
                text = after;
                return joined;
            }
        }

        return Rune.TryCreate(value, out var rune) ? rune : Rune.ReplacementChar;
    }

    private static uint ReadNumber(ref ReadOnlySpan<char> text, int skip, int radix, int most)
    {
        var value = 0u;
        for (text = text[skip..]; most > 0 && text is [var digit, ..]; most--, text = text[1..])
        {
            if (!char.IsAsciiHexDigit(digit) || Uri.FromHex(digit) >= radix)
            {
                break;
            }

            value = (value * (uint)radix) + (uint)Uri.FromHex(digit);
        }

        return value;
    }
}
