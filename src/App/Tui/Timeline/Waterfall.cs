using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>The hops of a transfer on one time axis.</summary>
internal sealed class Waterfall
{
    private readonly Dictionary<Hop, List<PhaseSpan>> _spans = [];

    public Waterfall(IEnumerable<Hop> hops, TimeSpan now, RetryNotice? retry)
    {
        foreach (var hop in hops)
        {
            var start = hop.Times.Start;
            _spans[hop] = hop.Delay > TimeSpan.Zero
                ? [new(PhaseKind.Backoff, start - hop.Delay, start), .. PhaseSpan.Of(hop, now)]
                : PhaseSpan.Of(hop, now);
        }

        Length = retry is null ? now : retry.Start + retry.Delay;
        Waiting = retry is null ? null : new(PhaseKind.Backoff, retry.Start, now < Length ? now : Length);
    }

    /// <summary>Includes what is left of a retry's wait, so that the scale holds still while it counts down.</summary>
    public TimeSpan Length { get; }

    /// <summary>The part of the current retry's wait that has passed.</summary>
    public PhaseSpan? Waiting { get; }

    public IReadOnlyList<PhaseSpan> SpansOf(Hop hop) => _spans[hop];

    /// <summary>Each cell shows the phase that fills most of it. However brief a hop was, it gets one cell.</summary>
    public static StyledLine Bar(IReadOnlyList<PhaseSpan> spans, TimeSpan length, int width)
    {
        var cells = new (PhaseKind? Kind, double Share)[Math.Max(0, width)];
        var scale = length > TimeSpan.Zero ? width / length.TotalSeconds : 0;
        foreach (var span in width > 0 ? spans : [])
        {
            var (from, to) = (span.Start.TotalSeconds * scale, span.End.TotalSeconds * scale);
            var first = Math.Clamp((int)from, 0, width - 1);
            for (var cell = first; cell == first || (cell < width && cell + 0.5 < to); cell++)
            {
                // Work outranks a wait that shares its cell.
                var share = span.Kind == PhaseKind.Backoff ? -1 : Math.Min(to, cell + 1) - Math.Max(from, cell);
                cells[cell] = cells[cell].Kind is null || share > cells[cell].Share ? (span.Kind, share) : cells[cell];
            }
        }

        return StyledLine.Of([.. cells.Select(cell => cell.Kind is { } kind ? PhaseStyle.Of(kind) : (" ", Role.Text))]);
    }
}
