namespace Workbench.App.Tui.Themes;

/// <summary>
/// The screen's symbols. Each is one column wide in both sets. Any other character is safe to draw too: on an ASCII
/// terminal the output replaces it with the nearest ASCII one.
/// </summary>
internal sealed class Glyphs(bool ascii)
{
    public static Glyphs Unicode { get; } = new(ascii: false);
    public static Glyphs Ascii { get; } = new(ascii: true);
    public static Glyphs Current { get; set; } = Unicode;

    public string Horizontal => Pick("─", "-");
    public string Vertical => Pick("│", "|");
    public string TopLeft => Pick("╭", "+");
    public string TopRight => Pick("╮", "+");
    public string BottomLeft => Pick("╰", "+");
    public string BottomRight => Pick("╯", "+");
    public string ScrollThumb => Pick("┃", "#");

    public string On => Pick("●", "*");
    public string Off => Pick("○", "o");
    public string Expanded => Pick("▾", "v");
    public string Collapsed => Pick("▸", ">");
    public string Pointer => Pick("›", ">");
    public string Pass => Pick("✓", "+");
    public string Fail => Pick("✗", "x");
    public string Pin => Pick("★", "*");
    public string Paused => Pick("‖", "=");

    public string Separator => Pick("·", "-");
    public string Ellipsis => Pick("…", "~");
    public string Mask => Pick("•", "*");
    public string Because => Pick("↳", ">");
    public string Loop => Pick("↺", "@");
    public string Reused => Pick("⇄", "~");
    public string Left => Pick("←", "<");
    public string Right => Pick("→", ">");
    public string Up => Pick("↑", "^");
    public string Down => Pick("↓", "v");

    // The phases differ in shape as well as colour.
    public string PhaseDns => Pick("╍", "d");
    public string PhaseConnect => Pick("░", "c");
    public string PhaseTls => Pick("▒", "t");
    public string PhaseSend => Pick("▚", ">");
    public string PhaseWait => Pick("▓", "=");
    public string PhaseReceive => Pick("█", "#");
    public string RetryWait => Pick("·", ".");

    public string BarFilled => Pick("━", "#");
    public string BarEmpty => Pick("─", "-");

    /// <summary>The frames of a spinner, one character each.</summary>
    public string Spinner => Pick("▖▘▝▗", @"|/-\");

    private string Pick(string unicode, string plain) => ascii ? plain : unicode;
}
