using System.Text;

namespace Workbench.Engine.Text;

/// <summary>Makes untrusted text safe to show: nothing in the result can move the cursor or start an escape sequence.</summary>
internal static class Printable
{
    public static string Of(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var safe = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            safe.Append(Of(rune).ToString());
        }

        return safe.ToString();
    }

    /// <summary>C0 controls become their pictures; other controls, direction overrides and raw bytes become U+FFFD.</summary>
    public static Rune Of(Rune rune) => rune.Value switch
    {
        < 0x20 => new Rune(0x2400 + rune.Value),
        0x7F => new Rune('␡'),
        (>= 0x80 and <= 0x9F) or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) => Rune.ReplacementChar,
        _ => RawText.CarriedByte(rune) is null ? rune : Rune.ReplacementChar,
    };
}
