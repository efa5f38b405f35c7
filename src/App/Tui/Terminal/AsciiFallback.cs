namespace Workbench.App.Tui.Terminal;

/// <summary>The nearest ASCII character, for a terminal that shows nothing else.</summary>
internal static class AsciiFallback
{
    public static char For(char character) => character switch
    {
        >= ' ' and <= '~' => character,
        '\u00A0' => ' ',
        '─' or '━' or '═' or '╌' or '╍' or '┄' or '·' or '–' or '—' or '−' => '-',
        '│' or '┃' or '║' or '▏' or '▎' or '▌' or '▐' or '‖' => '|',
        (>= '\u2500' and <= '\u257F') or '✓' => '+',
        '░' => '.',
        '▒' => ':',
        '▓' => '=',
        >= '\u2580' and <= '\u259F' => '#',
        '●' or '•' or '★' or '◆' or '■' => '*',
        '○' or '◇' or '□' => 'o',
        '▾' or '▼' or '↓' => 'v',
        '▴' or '▲' or '↑' => '^',
        '▸' or '▶' or '›' or '»' or '→' or '↳' => '>',
        '◂' or '◀' or '‹' or '«' or '←' or '↵' => '<',
        '✗' or '×' => 'x',
        '…' => '~',
        '‘' or '’' => '\'',
        '“' or '”' => '"',
        >= '\u2400' and <= '\u2421' => '^',
        _ => '?',
    };
}
