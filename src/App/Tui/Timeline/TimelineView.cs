using Terminal.Gui.Input;
using Workbench.App.Tui.Inspector;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Tui.Timeline;

/// <summary>The pane that shows every hop of a transfer as it happens, and picks the one to inspect.</summary>
internal sealed class TimelineView : Widget
{
    public const string TimelineContext = "Timeline";

    /// <summary>The frame, and a column of padding on each side.</summary>
    private const int FrameWidth = 4;

    /// <summary>With fewer rows than this, the time axis gives way to the hops.</summary>
    private const int AxisAlwaysFrom = 10;

    private readonly Shell _shell;
    private readonly Scroller _scroller = new();
    private LiveTransfer? _transfer;
    private PendingStep? _announced;
    private (Hop? Chosen, int Rows, int Height) _followed;
    private int _width = 80 - FrameWidth;

    public TimelineView(Shell shell)
    {
        _shell = shell;
        TimelineCommands.Register(shell, this);
        StepCommands.Register(shell);
        FollowCommand.Register(shell);
        FixCommands.Register(shell);
    }

    public override string Context => TimelineContext;

    /// <summary>Whether the laps of a loop are listed one by one.</summary>
    public bool ShowsRepeats { get; set; }

    /// <summary>Null while there is no transfer.</summary>
    public TimelineHeight? Height => _shell.Transfer is { } transfer && Build(transfer) is var timeline
        ? new(2 + timeline.Essential, 2 + Math.Max(2, timeline.Rows.Count + 1))
        : null;

    public override IEnumerable<KeyHint> Hints =>
        [new($"{Glyphs.Current.Up}{Glyphs.Current.Down}", "Pick a hop (also j, k, g, G)", "Hop")];

    public override bool OnKey(Key key)
    {
        if (_scroller.StepOf(key) is not { } step)
        {
            return false;
        }

        Move(step);
        return true;
    }

    /// <summary>Picks another hop. Past the last one, it scrolls on to the findings.</summary>
    public void Move(int step)
    {
        if (_shell.Transfer is not { Selected: { } selected } transfer)
        {
            return;
        }

        var hops = Build(transfer).Rows.Select(row => row.Hop).OfType<Hop>().ToList();
        var at = transfer is { Pending: not null, Chosen: null }
            ? hops.Count
            : hops.FindLastIndex(hop => hop.Number <= selected.Number);
        var last = transfer.Pending is null ? hops.Count - 1 : hops.Count;
        if (transfer.Chosen is null && step > 0)
        {
            _scroller.Top += step;
        }

        transfer.Chosen = at + step >= last ? null : hops[Math.Max(0, at + step)];
    }

    public override void Draw(Canvas canvas)
    {
        _width = canvas.Width - FrameWidth;
        if (_shell.Transfer is not { } transfer)
        {
            DrawEmpty(canvas.Pane("Timeline"));
            return;
        }

        Attend(transfer);
        var timeline = Build(transfer);
        var (summary, role) = Summary(transfer);
        var inside = canvas.Pane("Timeline", summary, role);
        if (transfer.Hops.Count > 0 && (inside.Height > timeline.Rows.Count || inside.Height >= AxisAlwaysFrom))
        {
            new LineLayout(timeline.Columns.Heading(), null).Draw(inside, 0, 0, 0);
            inside = inside.Below(1);
        }

        if (timeline.Rows.Count == 0)
        {
            inside.Empty($"Getting ready to send{Glyphs.Current.Ellipsis}");
        }

        DrawRows(canvas, inside, transfer, timeline);
        DrawLegend(canvas, transfer, timeline.Rows);
        if (transfer is { IsRunning: true, Pending: null } && transfer.Hops is [.., var last] && !HopProgress.IsOpenEnded(last))
        {
            _shell.Animate();
        }
    }

    private static (string Text, Role Role) Summary(LiveTransfer transfer)
    {
        var (hops, checks) = (transfer.Hops, transfer.Checks);
        var (state, role) = transfer switch
        {
            { Pending: not null } => ("paused", Role.Accent),
            { Error.Code: ErrorCode.Cancelled } => ("cancelled", Role.Warning),
            { Error: not null } => ("failed", Role.Error),
            _ when checks.Count(check => !check.Passed) is > 0 and var failed =>
                ($"{Units.Count(failed, "check")} failed", Role.Error),
            _ when checks.Count > 0 => ($"{Units.Count(checks.Count, "check")} passed", Role.Success),
            _ => (null, transfer.Findings.Any(finding => finding.Severity == Severity.Warning) ? Role.Warning : Role.Muted),
        };
        string?[] parts =
        [
            state,
            Counted(hops.Count, "hop"),
            Counted(hops.Count(hop => hop.Cause == HopCause.Redirect), "redirect"),
            Counted(hops.Count(hop => hop.Cause == HopCause.Retry), "retry", "retries"),
            hops.Count == 0 ? null : Units.Time(transfer.Now),
        ];
        return (string.Join(" · ", parts.OfType<string>()), role);

        static string? Counted(int count, string one, string? many = null) => count == 0 ? null : Units.Count(count, one, many);
    }

    /// <summary>Names only what is drawn, which leaves the rest of the edge to the key hints.</summary>
    private static void DrawLegend(Canvas pane, LiveTransfer transfer, List<TimelineRow> rows)
    {
        var drawn = rows.SelectMany(row => row.Layout.Roles).ToHashSet();
        var entries = Enum.GetValues<PhaseKind>()
            .Select(kind => (PhaseStyle.Of(kind).Glyph, PhaseStyle.Of(kind).Role, Name: PhaseSpan.NameOf(kind)))
            .Where(entry => drawn.Contains(entry.Role));
        if (transfer.Hops.Any(hop => hop.ReusedConnection) && pane.Width - FrameWidth < HopColumns.WideFrom)
        {
            entries = entries.Append((Glyphs.Current.Reused, Role.Info, "reused"));
        }

        var (edge, x) = (pane.Slice(2, pane.Height - 1, pane.Width - FrameWidth, 1), 0);
        foreach (var (glyph, role, name) in entries.TakeWhile(entry => x + entry.Name.Length + 4 <= edge.Width))
        {
            x = edge.Write(edge.Write(x, 0, $" {glyph} ", role), 0, $"{name} ", Role.Muted) - 1;
        }
    }

    private void DrawEmpty(Canvas inside)
    {
        var draft = _shell.Draft;
        var advice = draft.IsFolder
            ? "Open one of the folder's requests to send it."
            : "Enter in the URL field sends the request.";
        var headline = draft.Item.Description ?? "Every redirect, retry and auth leg will show here, live.";
        inside.Empty(headline, draft.Id is null && WayToSaved() is { } way ? [advice, way] : [advice]);
    }

    /// <summary>On a narrow screen, nothing else shows that there are any.</summary>
    private string? WayToSaved()
    {
        var names = TextWidth.Fit(string.Join(", ", _shell.Library.Outline.Collections.Take(9).Select(entry => entry.Name)), 32);
        return names == "" ? null : $"{_shell.Commands.KeyOf("sidebar.toggle")} goes to your collections: {names}";
    }

    /// <summary>A pause brings the keyboard here, since the user asked for it and must now decide.</summary>
    private void Attend(LiveTransfer transfer)
    {
        if (transfer != _transfer)
        {
            (_transfer, _followed, ShowsRepeats) = (transfer, default, false);
        }

        if (transfer.Pending is { } step && !ReferenceEquals(step, _announced))
        {
            (_announced, transfer.Chosen) = (step, null);
            if (_shell.FocusedPane?.Context is not (TimelineContext or InspectorView.InspectorContext))
            {
                _shell.Post(() => _shell.Focus(this));
            }
        }
    }

    private void DrawRows(Canvas pane, Canvas inside, LiveTransfer transfer, TimelineRows timeline)
    {
        var rows = timeline.Rows;
        var selected = transfer is { Pending: not null, Chosen: null }
            ? -1
            : rows.FindIndex(row => row.Hop is { } hop && hop == transfer.Selected);
        if (_followed != (transfer.Chosen, rows.Count, inside.Height) && inside.Height > 0)
        {
            // With no hop picked the end stays in view, but never at the cost of the last hop.
            _followed = (transfer.Chosen, rows.Count, inside.Height);
            _scroller.Top = selected < 0 ? rows.Count
                : transfer.Chosen is null ? Math.Min(selected, timeline.Essential - inside.Height)
                : Math.Clamp(_scroller.Top, selected - inside.Height + 1, selected - Math.Min(1, inside.Height - 1));
        }

        var top = _scroller.Show(inside, rows.Count);
        foreach (var (y, row) in rows.Skip(top).Take(inside.Height).Index())
        {
            var line = pane.Slice(1, inside.Area.Y - pane.Area.Y + y, pane.Width - 2, 1);
            if (top + y == selected && transfer.Hops.Count > 1)
            {
                line.Fill(pane.Focused ? Role.Selection : Role.SelectionInactive)
                    .Write(0, 0, Glyphs.Current.Pointer, Role.Accent);
            }

            row.Layout.Draw(inside, 0, y, row.Row);
            line.OnClick(() => Click(transfer, row));
        }
    }

    private void Click(LiveTransfer transfer, TimelineRow row)
    {
        if (row.Hop is { } hop)
        {
            transfer.Chosen = hop == transfer.Hops[^1] && transfer.Pending is null ? null : hop;
        }
        else if (row.Command is { } command)
        {
            _shell.Commands.Run(command);
        }
    }

    private TimelineRows Build(LiveTransfer transfer) =>
        new(transfer, Masking.Of(_shell, transfer), KeyOf, _width, !ShowsRepeats);

    /// <summary>While a letter would be typed, the key to name is one that works there too.</summary>
    private string? KeyOf(string id)
    {
        var command = _shell.Commands[id];
        var isTyping = _shell.FocusedPane?.FocusChain().OfType<TextBox>().Any() == true;
        return !command.Available() ? null
            : _shell.Commands.KeysOf(command).FirstOrDefault(key => !isTyping || KeyNames.Parse(key)?.IsChord == true)
                ?? $"{_shell.Commands.KeyOf(id)} in this pane";
    }
}

/// <param name="Needed">The rows for the hops and findings, with the frame.</param>
/// <param name="Wanted">The rows at which nothing would have to scroll.</param>
internal readonly record struct TimelineHeight(int Needed, int Wanted);
