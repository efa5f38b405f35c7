using Terminal.Gui.Drivers;
using Terminal.Gui.Input;

namespace Workbench.App.Tui.Widgets;

/// <summary>
/// The one spelling of keys that widgets, commands, help and the keymap file share: <c>Ctrl+R</c>, <c>Up</c>, <c>G</c>.
/// </summary>
internal static class KeyNames
{
    private static readonly (string Name, KeyCode Code)[] Named =
    [
        ("Enter", KeyCode.Enter), ("Esc", KeyCode.Esc), ("Tab", KeyCode.Tab), ("Space", KeyCode.Space),
        ("Backspace", KeyCode.Backspace), ("Delete", KeyCode.Delete), ("Insert", KeyCode.Insert),
        ("Up", KeyCode.CursorUp), ("Down", KeyCode.CursorDown), ("Left", KeyCode.CursorLeft), ("Right", KeyCode.CursorRight),
        ("Home", KeyCode.Home), ("End", KeyCode.End), ("PageUp", KeyCode.PageUp), ("PageDown", KeyCode.PageDown),
        .. Enumerable.Range(0, 12).Select(index => ($"F{index + 1}", KeyCode.F1 + (uint)index)),
    ];

    extension(Key key)
    {
        /// <summary>A letter on its own keeps its case. With Ctrl or Alt it is a capital, and Shift is spelled out.</summary>
        public string Name
        {
            get
            {
                var bare = key.NoCtrl.NoAlt.NoShift;
                var named = Array.Find(Named, entry => entry.Code == bare.KeyCode).Name;
                if (named is null && !key.IsCtrl && !key.IsAlt)
                {
                    return key.GetPrintableText();
                }

                var modifiers = (key.IsCtrl ? "Ctrl+" : "") + (key.IsAlt ? "Alt+" : "") + (key.IsShift ? "Shift+" : "");
                return modifiers + (named ?? bare.GetPrintableText().ToUpperInvariant());
            }
        }

        /// <summary>What the key types, or null if it types nothing.</summary>
        public string? Typed =>
            !key.IsCtrl && !key.IsAlt && key.Name is var name && (name == "Space" || !IsNamed(name.Split('+')[^1]))
            && key.GetPrintableText() is { Length: > 0 } text && !char.IsControl(text[0]) ? text : null;

        /// <summary>Whether the key means the same in a text field as anywhere else.</summary>
        public bool IsChord => key.IsCtrl || key.IsAlt || key.NoShift.KeyCode is >= KeyCode.F1 and <= KeyCode.F24;
    }

    /// <summary>Reads a key's name, with modifiers and named keys in any case. Null if it names no key.</summary>
    public static Key? Parse(string name)
    {
        var modifiers = KeyCode.Null;
        for (int plus; name.Length > 1 && (plus = name.IndexOf('+', 1)) > 0; name = name[(plus + 1)..])
        {
            var modifier = name[..plus].ToUpperInvariant() switch
            {
                "CTRL" => KeyCode.CtrlMask,
                "ALT" => KeyCode.AltMask,
                "SHIFT" => KeyCode.ShiftMask,
                _ => KeyCode.Null,
            };
            if (modifier == KeyCode.Null)
            {
                return null;
            }

            modifiers |= modifier;
        }

        if (Array.Find(Named, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is (not null, var code))
        {
            return new Key(code | modifiers);
        }

        return (modifiers == KeyCode.Null ? name : name.ToLowerInvariant()) is [var letter] && !char.IsControl(letter)
            ? new Key(new Key(letter).KeyCode | modifiers)
            : null;
    }

    /// <summary>The short form for the status bar: <c>^R</c>.</summary>
    public static string Short(string name) => name is ['C', 't', 'r', 'l', '+', var letter] ? $"^{letter}" : name;

    private static bool IsNamed(string name) => Array.Exists(Named, entry => entry.Name == name);
}
