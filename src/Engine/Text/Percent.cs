using System.Text;

namespace Workbench.Engine.Text;

/// <summary>Percent-encoding (RFC 3986, 2.1) over raw bytes.</summary>
internal static class Percent
{
    /// <summary>Encodes all but the unreserved characters.</summary>
    public static string Encode(string text) => Encode(RawText.Encode(text), spaceAsPlus: false);

    public static string Encode(ReadOnlySpan<byte> bytes, bool spaceAsPlus)
    {
        var text = new StringBuilder(bytes.Length);
        foreach (var value in bytes)
        {
            if (char.IsAsciiLetterOrDigit((char)value) || value is (byte)'-' or (byte)'.' or (byte)'_' or (byte)'~')
            {
                text.Append((char)value);
            }
            else if (value == ' ' && spaceAsPlus)
            {
                text.Append('+');
            }
            else
            {
                text.Append('%').Append(Convert.ToHexString([value]));
            }
        }

        return text.ToString();
    }

    /// <summary>Decodes each valid escape and leaves the rest, plus signs too, as it is.</summary>
    public static string Decode(string text)
    {
        if (!text.Contains('%'))
        {
            return text;
        }

        var bytes = RawText.Encode(text);
        var length = 0;
        for (var at = 0; at < bytes.Length; at++)
        {
            var isEscape = bytes[at] == '%' && at + 2 < bytes.Length
                && char.IsAsciiHexDigit((char)bytes[at + 1]) && char.IsAsciiHexDigit((char)bytes[at + 2]);
            bytes[length++] = isEscape ? (byte)(Uri.FromHex((char)bytes[++at]) * 16 + Uri.FromHex((char)bytes[++at])) : bytes[at];
        }

        return RawText.Decode(bytes.AsSpan(0, length));
    }
}
