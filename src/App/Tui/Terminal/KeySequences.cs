using System.Text;
using Terminal.Gui.Drivers;
using Terminal.Gui.Input;

namespace Workbench.App.Tui.Terminal;

/// <summary>What xterm, rxvt and the Linux console send for each key. Terminal.Gui's table throws on one that it lacks.</summary>
internal static class KeySequences
{
    public static Key KeyOf(Rune rune) => rune.Value switch
    {
        0 => Key.Space.WithCtrl,
        '\b' or 0x7F => Key.Backspace,
        '\t' => Key.Tab,

        // Enter that was typed before the terminal left line mode arrives as a line feed.
        '\r' or '\n' => Key.Enter,
        '\e' => Key.Esc,
        < '\e' => new Key(KeyCode.A + (uint)(rune.Value - 1)).WithCtrl,
        < ' ' => new Key(KeyCode.D4 + (uint)(rune.Value - 0x1C)).WithCtrl,
        < 0x7F => new Key((char)rune.Value),
        _ => new Key((KeyCode)rune.Value),
    };

    /// <summary>Reads <c>ESC [ number ; modifiers final</c> or <c>ESC O final</c>. Null for what is no key of ours.</summary>
    public static Key? KeyOf(string sequence)
    {
        var numbers = Array.ConvertAll(sequence[2..^1].Split(';'), text => ushort.TryParse(text, out var number) ? number : 0);
        var key = sequence[^1] switch
        {
            >= 'A' and <= 'E' and var letter when sequence[2] == '[' => Function(letter - 'A' + 1),
            >= 'P' and <= 'S' and var letter when numbers[0] <= 1 => Function(letter - 'P' + 1),
            'A' => Key.CursorUp,
            'B' => Key.CursorDown,
            'C' => Key.CursorRight,
            'D' => Key.CursorLeft,
            'F' => Key.End,
            'H' => Key.Home,
            'M' when sequence[1] == 'O' => Key.Enter,
            'Z' => Key.Tab.WithShift,
            '~' => Numbered(numbers[0]),
            _ => null,
        };
        var modifiers = numbers is [_, > 0 and var code] ? code - 1 : 0;
        key = (modifiers & 1) != 0 ? key?.WithShift : key;
        key = (modifiers & 2) != 0 ? key?.WithAlt : key;
        return (modifiers & 4) != 0 ? key?.WithCtrl : key;
    }

    private static Key? Numbered(int number) => number switch
    {
        1 or 7 => Key.Home,
        2 => Key.InsertChar,
        3 => Key.Delete,
        4 or 8 => Key.End,
        5 => Key.PageUp,
        6 => Key.PageDown,
        >= 11 and <= 15 => Function(number - 10),
        >= 17 and <= 21 => Function(number - 11),
        23 or 24 => Function(number - 12),
        _ => null,
    };

    private static Key Function(int number) => new(KeyCode.F1 + (uint)(number - 1));
}
