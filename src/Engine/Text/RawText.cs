using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Workbench.Engine.Text;

/// <summary>
/// UTF-8 that loses nothing. Arguments, headers and URLs may hold any bytes, so each byte that is not valid UTF-8 is carried
/// as a private-use character (U+10FE80 to U+10FEFF), which also survives JSON, and becomes that byte again on the way out.
/// </summary>
internal static class RawText
{
    private const int FirstCarrier = 0x10FE00;
    private const char CarrierHighSurrogate = '\uDBFF';

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var text = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            if (Rune.DecodeFromUtf8(bytes, out var rune, out var length) != OperationStatus.Done)
            {
                (rune, length) = (new Rune(FirstCarrier + bytes[0]), 1);
            }

            text.Append(rune.ToString());
            bytes = bytes[length..];
        }

        return text.ToString();
    }

    public static byte[] Encode(string text)
    {
        if (!text.Contains(CarrierHighSurrogate))
        {
            return Encoding.UTF8.GetBytes(text);
        }

        var bytes = new ArrayBufferWriter<byte>(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (CarriedByte(rune) is { } carried)
            {
                bytes.Write([carried]);
            }
            else
            {
                bytes.Advance(rune.EncodeToUtf8(bytes.GetSpan(4)));
            }
        }

        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>The byte that a character stands for, or null for an ordinary character.</summary>
    public static byte? CarriedByte(Rune rune) =>
        rune.Value - FirstCarrier is >= 0x80 and <= 0xFF and var value ? (byte)value : null;
}
