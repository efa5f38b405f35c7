using Workbench.App.Tui.Inspector;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>Shares the width among the columns of a hop's row, and fills them. A wide pane gets more columns.</summary>
internal sealed class HopColumns
{
    public const int WideFrom = 104;

    private const int BarFrom = 44;
    private const int TimeWidth = 8;
    private const int SizeWidth = 8;
    private const int ConnectionWidth = 11;
    private const int TickEvery = 10;

    private readonly Waterfall _waterfall;
    private readonly Masking _masking;
    private readonly TimeSpan _now;
    private readonly bool _isWide;
    private readonly bool _showsScheme;
    private readonly int _numberWidth;
    private readonly int _methodWidth;
    private readonly int _urlWidth;
    private readonly int _barWidth;

    public HopColumns(IReadOnlyList<Hop> hops, Waterfall waterfall, Masking masking, TimeSpan now, int width)
    {
        (_waterfall, _masking, _now, _isWide) = (waterfall, masking, now, width >= WideFrom);
        _showsScheme = _isWide || hops.DistinctBy(hop => hop.Url.Split(':')[0]).Count() > 1;
        _numberWidth = $"{hops.Count}".Length;
        _methodWidth = Math.Clamp(hops.Select(hop => hop.Method.Length).DefaultIfEmpty().Max(), 3, 9);
        var rest = Math.Max(0, width - UrlStart - 1 - TimeWidth - (_isWide ? SizeWidth + ConnectionWidth : 2));
        var longest = hops.Select(hop => TextWidth.Of(UrlOf(hop))).DefaultIfEmpty().Max();
        _urlWidth = width < BarFrom ? rest : Math.Clamp(longest + 1, rest * 2 / 5, _isWide ? rest * 5 / 8 : rest * 3 / 4);
        _barWidth = rest - _urlWidth;
    }

    /// <summary>Where the lines under a hop start: below its method.</summary>
    public int Indent => _numberWidth + 1;

    private int UrlStart => Indent + _methodWidth + 5;

    public StyledLine Heading()
    {
        var axis = new string(' ', _barWidth + (_isWide ? 0 : TimeWidth)).ToCharArray();
        var step = TickStep();
        for (var tick = 0; _barWidth > 0 && step > TimeSpan.Zero && step * tick <= _waterfall.Length; tick++)
        {
            var label = tick == 0 ? "╷0" : $"╷{Units.Time(step * tick)}";
            label.AsSpan().TryCopyTo(axis.AsSpan((int)(step * tick / _waterfall.Length * _barWidth)));
        }

        var tail = _isWide ? $"{"connection",ConnectionWidth}{"size",SizeWidth}{"time",TimeWidth}" : "";
        return StyledLine.Of($"{new string(' ', UrlStart + _urlWidth + 1)}{new string(axis)}{tail}", Role.Faint);
    }

    /// <param name="before">The hop above, whose host need not be repeated when room is short.</param>
    public StyledLine Row(Hop hop, Hop? before)
    {
        var (host, path) = Split(UrlOf(hop));
        host = TextWidth.Fit(FitHost(host, path, isRepeated: before is not null && Split(UrlOf(before)).Host == host), _urlWidth);
        return StyledLine.Of(
        [
            ($"{hop.Number}".PadLeft(_numberWidth) + " ", Role.Muted),
            (Padded(hop.Method, _methodWidth) + " ", Theme.ForMethod(hop.Method)),
            Status(hop),
            (" " + host, Role.Muted),
            (Padded(path, _urlWidth - TextWidth.Of(host)) + " ", Role.Text),
            .. Waterfall.Bar(_waterfall.SpansOf(hop), _waterfall.Length, _barWidth).Parts(),
            (Connection(hop), hop.ReusedConnection ? Role.Info : Role.Faint),
            (_isWide ? (hop.Response is null ? "" : Units.Size(hop.BodyBytesReceived)).PadLeft(SizeWidth) : "", Role.Muted),
            (Units.Time((hop.Times.End ?? _now) - hop.Times.Start).PadLeft(TimeWidth), Role.Text),
        ]);
    }

    /// <summary>A remark with a bar on the axis. A long remark covers the start of the bar.</summary>
    public StyledLine WithBar(StyledLine remark, IReadOnlyList<PhaseSpan> spans)
    {
        var (start, used) = (UrlStart + _urlWidth + 1, TextWidth.Of(remark.Text) + 1);
        var bar = new LineLayout(Waterfall.Bar(spans, _waterfall.Length, _barWidth), null);
        var cells = bar.Text.Index().Skip(used - start).Select(cell => ($"{cell.Item}", bar.Roles[cell.Index]));
        return used >= start + _barWidth
            ? remark
            : StyledLine.Of([.. remark.Parts(), (new string(' ', Math.Max(0, start - used) + 1), Role.Text), .. cells]);
    }

    private static string Padded(string text, int width) =>
        TextWidth.Fit(text, width) is var shown ? shown + new string(' ', Math.Max(0, width - TextWidth.Of(shown))) : "";

    /// <summary>The port gives way first, and whole: half a port would read as another. A new host outranks its path.</summary>
    private string FitHost(string host, string path, bool isRepeated)
    {
        var (room, ellipsis) = (_urlWidth - TextWidth.Of(path), Glyphs.Current.Ellipsis);
        if (TextWidth.Of(host) <= room)
        {
            return host;
        }

        var hasPort = host.LastIndexOf(':') is > 0 and var colon && !host.AsSpan(colon).ContainsAny('/', ']');
        var name = hasPort ? host[..host.LastIndexOf(':')] + ellipsis : host;
        return TextWidth.Of(name) <= room ? name
            : isRepeated && path != "" ? ellipsis
            : TextWidth.Fit(name, Math.Max(room, _urlWidth * 3 / 4));
    }

    private static (string Host, string Path) Split(string url)
    {
        var start = url.IndexOf("://", StringComparison.Ordinal) is >= 0 and var scheme ? scheme + 3 : 0;
        return url.IndexOf('/', start) is >= 0 and var slash ? (url[..slash], url[slash..]) : (url, "");
    }

    private (string, Role) Status(Hop hop)
    {
        var glyphs = Glyphs.Current;
        return hop switch
        {
            { Status: > 0 } => ($"{hop.Status,3}", hop.Error is not null ? Role.Error
                : hop is { Kind: HopKind.Step, Status: < 400 } ? Role.Success : Theme.ForStatus(hop.Status)),
            { Error: not null } => ($" {glyphs.Fail} ", Role.Error),
            { IsFinished: true } =>
                hop.Kind == HopKind.Step || hop.Response is not null ? ($" {glyphs.Pass} ", Role.Success) : (" - ", Role.Muted),
            _ when HopProgress.IsOpenEnded(hop) => ($" {glyphs.On} ", Role.Success),
            _ => ($" {glyphs.Spinner[(int)(_now.TotalSeconds * 10) % glyphs.Spinner.Length]} ", Role.Accent),
        };
    }

    private string Connection(Hop hop) => !_isWide
        ? hop.ReusedConnection ? $" {Glyphs.Current.Reused}" : "  "
        : (hop.Connection is { } connection ? $"#{connection.Id} {(hop.ReusedConnection ? "reused" : "new   ")}" : "")
            .PadLeft(ConnectionWidth);

    private string UrlOf(Hop hop)
    {
        var url = _masking.Url(hop.Url);
        var isHttp = url.StartsWith("http://", StringComparison.Ordinal) || url.StartsWith("https://", StringComparison.Ordinal);
        return isHttp && !_showsScheme ? url[(url.IndexOf(':') + 3)..] : url;
    }

    /// <summary>1, 2 or 5 times a power of ten.</summary>
    private TimeSpan TickStep()
    {
        var least = Math.Max(0.1, _waterfall.Length.TotalMilliseconds * TickEvery / Math.Max(_barWidth, 1));
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return _waterfall.Length <= TimeSpan.Zero
            ? default
            : TimeSpan.FromMilliseconds(power * ((least / power) switch { <= 1 => 1, <= 2 => 2, <= 3 => 3, <= 5 => 5, _ => 10 }));
    }
}
