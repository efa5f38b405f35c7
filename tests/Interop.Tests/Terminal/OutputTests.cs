using System.Text.RegularExpressions;

namespace Workbench.Interop.Tests.Terminal;

/// <summary>The very bytes that the screen sends to a terminal.</summary>
public sealed class OutputTests : IDisposable
{
    private readonly TempFolder _home = new();

    public void Dispose() => _home.Dispose();

    [SkippableTheory]
    [InlineData("COLORTERM", "truecolor", "rgb")]
    [InlineData("TERM", "xterm-256color", "256")]
    [InlineData("TERM", "xterm", "16")]
    [InlineData("NO_COLOR", "1", "")]
    public void Only_colours_that_the_terminal_has_are_sent(string variable, string value, string expected)
    {
        var output = ShowResponse(variable, value);

        var codes = Regex.Matches(output, @"\e\[([\d;]*)m").SelectMany(sequence =>
            Regex.Matches(
                sequence.Groups[1].Value, @"(?<rgb>[34]8;2(;\d+){3})|(?<many>[34]8;5;\d+)|(?<few>\b([349]|10)[0-7]\b)"));
        var kinds = codes.Select(code => code.Groups["rgb"].Success ? "rgb" : code.Groups["many"].Success ? "256" : "16");
        Assert.Equal(expected, string.Join(' ', kinds.Distinct()));
    }

    [SkippableFact]
    public void In_the_C_locale_every_byte_is_ASCII() => Assert.DoesNotMatch(@"[^\x00-\x7F]", ShowResponse("LANG", "C"));

    [SkippableFact]
    public void A_servers_escape_sequences_never_reach_the_terminal() =>
        Assert.DoesNotMatch(@"\e\]|\a|\x9B", ShowResponse("LANG", "C.UTF-8"));

    [SkippableFact]
    public void A_typed_key_costs_few_bytes_anywhere_in_a_long_line_and_idling_costs_none()
    {
        using var screen = Start("COLORTERM", "truecolor", width: 160);
        screen.Send($"\e[200~http://long.invalid/{string.Concat(Enumerable.Range(100, 24))}end\e[201~");
        screen.WaitFor("end");
        screen.Settle(TimeSpan.FromMilliseconds(300));

        var atTheEnd = screen.MeasureKey('z').Bytes;
        screen.Send("\x01");
        var atTheStart = screen.MeasureKey('w').Bytes;

        Assert.InRange(Math.Max(atTheEnd, atTheStart), 1, 100);
        Assert.Equal(0, screen.MeasureIdle(TimeSpan.FromSeconds(1)).Bytes);
    }

    [SkippableFact]
    public void What_a_typed_key_changes_elsewhere_follows_its_echo_without_another_key()
    {
        using var screen = Start("NO_COLOR", "1");

        screen.Send("\t\t\en");
        screen.WaitFor("header");
        screen.Send("X");
        screen.WaitFor("X-Request-ID");

        Assert.Contains("X-API-Key", screen.Output);
    }

    private string ShowResponse(string variable, string value)
    {
        using var server = new ScriptedServer(Reply.Ok("雪 é \e]0;title\a \u009B2J finis"));
        using var screen = Start(variable, value);
        screen.Send($"{server.Url}\r");
        screen.WaitFor("finis");
        screen.Send("\x11");
        screen.WaitFor("\e[?1049l");
        return screen.Output;
    }

    private PtySession Start(string variable, string value, int width = 80)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The pseudo-terminal is set up as on Linux.");
        var variables = new Dictionary<string, string> { [variable] = value };
        var screen = new PtySession(Executable.Workbench with { Home = _home.Path, Variables = variables }, [], width);
        screen.WaitFor("Quit");
        return screen;
    }
}
