namespace Workbench.App.Tui.Terminal;

internal enum ColorDepth { None, Ansi16, Ansi256, TrueColor }

/// <summary>What the terminal can show. It is read from the environment, because asking costs a round trip over SSH.</summary>
/// <param name="EditsLines">Whether it can insert, delete and erase cells in colour, which GNU screen cannot.</param>
internal sealed record TerminalProfile(ColorDepth Colors, bool Unicode = true, bool EditsLines = true)
{
    /// <summary>The theme for someone who has not chosen one.</summary>
    public string DefaultTheme => Colors switch
    {
        ColorDepth.None => "monochrome",
        ColorDepth.Ansi16 => "terminal",
        _ => Themes.ThemeCatalog.DefaultName,
    };

    public static TerminalProfile Detect(Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name) is { Length: > 0 } value ? value.ToLowerInvariant() : null;
        var term = Variable("TERM") ?? "";
        var isScreen = term.StartsWith("screen", StringComparison.Ordinal);
        var isOldTmux = isScreen && Variable("TMUX") is not null;
        var isDec = term is ['v', 't', >= '0' and <= '9', ..];
        bool Named(params string[] parts) => parts.Any(part => term.Contains(part, StringComparison.Ordinal));

        var colors = Variable("WORKBENCH_COLOR") switch
        {
            "none" => ColorDepth.None,
            "16" => ColorDepth.Ansi16,
            "256" => ColorDepth.Ansi256,
            "truecolor" => ColorDepth.TrueColor,
            _ when Variable("NO_COLOR") is not null || isDec || Named("-mono") => ColorDepth.None,
            _ when Named("linux", "16color") => ColorDepth.Ansi16,
            _ when Variable("COLORTERM") is "truecolor" or "24bit" => ColorDepth.TrueColor,
            _ when Named("direct", "kitty", "alacritty", "wezterm", "foot", "ghostty") => ColorDepth.TrueColor,
            _ when Named("256color", "tmux") || isOldTmux => ColorDepth.Ansi256,
            _ => ColorDepth.Ansi16,
        };

        // Containers often have no locale at all behind a terminal that speaks UTF-8, so only one that is set counts.
        var locale = Variable("LC_ALL") ?? Variable("LC_CTYPE") ?? Variable("LANG");
        var isUtf8 = locale?.Replace("-", "").Contains("utf8", StringComparison.Ordinal) ?? !isDec;
        var unicode = Variable("WORKBENCH_ASCII") is { } ascii ? ascii == "0" : isUtf8;
        return new(colors, unicode, EditsLines: !isDec && (!isScreen || isOldTmux));
    }
}
