using Workbench.App.Tui.Inspector;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Tui.Timeline;

/// <summary>One row of the timeline.</summary>
/// <param name="Hop">The hop whose own row this is.</param>
/// <param name="Command">What a click on it runs.</param>
internal sealed record TimelineRow(LineLayout Layout, int Row, Hop? Hop, string? Command);

/// <summary>Everything that the timeline says about a transfer at one moment, as rows of some width.</summary>
internal sealed class TimelineRows
{
    private readonly LiveTransfer _transfer;
    private readonly Masking _masking;
    private readonly Func<string, string?> _keyOf;
    private readonly int _width;
    private readonly TimeSpan _now;
    private readonly Glyphs _glyphs = Glyphs.Current;

    /// <param name="keyOf">The key to name for a command, or null while it cannot be run.</param>
    public TimelineRows(LiveTransfer transfer, Masking masking, Func<string, string?> keyOf, int width, bool foldsRepeats)
    {
        var (hops, retry) = (transfer.Hops, transfer.Retry);
        (_transfer, _masking, _keyOf, _width, _now) = (transfer, masking, keyOf, width, transfer.Now);
        Waterfall = new(hops, _now, retry);
        Columns = new(hops, Waterfall, masking, _now, width);
        Hop? before = null;
        foreach (var group in foldsRepeats ? Repeats.Group(hops) : [.. hops.Chunk(1)])
        {
            if (group is [var hop])
            {
                AddHop(hop, before);
            }
            else
            {
                AddRepeats(group);
            }

            before = group[^1];
        }

        AddWhatComesNext(retry);
        AddFindings();
        AddFailedChecks();
        Essential = Rows.Count;
        AddPassedChecks();
    }

    public List<TimelineRow> Rows { get; } = [];

    /// <summary>How many rows come before those that a short pane may leave below its edge.</summary>
    public int Essential { get; }

    public Waterfall Waterfall { get; }
    public HopColumns Columns { get; }

    private static Role RoleOf(HopChange change) => change.Kind switch
    {
        ChangeKind.CredentialsDropped or ChangeKind.CookiesDropped or ChangeKind.Downgrade or ChangeKind.Method => Role.Warning,
        ChangeKind.Edited => Role.Accent,
        _ => Role.Muted,
    };

    private void AddHop(Hop hop, Hop? before)
    {
        if (hop.Reason is not null || hop.Changes.Count > 0)
        {
            Add(Why(hop.Reason, hop.Changes));
        }

        Rows.Add(new(new(Columns.Row(hop, before), null), 0, hop, null));
        foreach (var interim in hop.Interim.DistinctBy(head => head.Status))
        {
            Add(Remark(_glyphs.Separator, Role.Faint, ($"{interim.Status} {interim.Reason}".Trim(), Role.Status1xx),
                (" came first", Role.Muted)));
        }

        foreach (var note in hop.Notes.Where(note => note.Kind == NoteKind.Other))
        {
            Add(Remark(_glyphs.Separator, Role.Faint, (_masking.Text(note.Text), Role.Muted)));
        }

        if (hop.Error is { } error && hop != _transfer.Hops[^1])
        {
            Add(Remark(_glyphs.Fail, Role.Error, (_masking.Text(error.Message), Role.Muted)));
        }

        if (HopProgress.Of(hop, _now) is [_, ..] progress)
        {
            Add(StyledLine.Of([(new string(' ', Columns.Indent), Role.Text), .. progress]));
        }
    }

    private void AddRepeats(Hop[] hops)
    {
        var text = $"hops {hops[0].Number} to {hops[^1].Number} repeat earlier ones";
        var remark = Remark(_glyphs.Loop, Role.Warning, (text, Role.Text));
        Add(Columns.WithBar(remark, [.. hops.SelectMany(Waterfall.SpansOf)]), TimelineCommands.Laps);
    }

    private void AddWhatComesNext(RetryNotice? retry)
    {
        if (retry is not null && Waterfall.Waiting is { } waiting && _transfer.Pending is null)
        {
            var left = $" · {Math.Max(0, (retry.Delay - waiting.Length).TotalSeconds):0.0} s left";
            Add(Columns.WithBar(Remark(_glyphs.Because, Role.Faint, (retry.Reason, Role.Muted), (left, Role.Accent)), [waiting]));
        }

        if (_transfer.Pending is { } step)
        {
            var method = step.Request.EffectiveMethod();
            Add(Why(step.Reason, step.Changes));
            Add(Verdict(_glyphs.Paused, Role.Accent, ("Paused before ", Role.Accent), (method, Theme.ForMethod(method)),
                ($" {_masking.Url(step.Request.Url)}", Role.Text)));
            Add(Verdict(" ", Role.Text,
            [
                .. Press(StepCommands.Continue, "Continue: "),
                .. Press(StepCommands.Edit, " · Edit: "),
                .. Press(StepCommands.Stop, " · Stop: "),
            ]));
        }

        if (_transfer.Notice is { } notice)
        {
            Add(Verdict(_glyphs.Pointer, Role.Accent, (notice, Role.Strong)));
        }

        if (_transfer.Stopped)
        {
            Add(Verdict(_glyphs.Paused, Role.Muted, ("Stopped before the next request.", Role.Muted)));
        }

        if (FollowCommand.Location(_transfer) is { } location)
        {
            AddWithOffer(Verdict(_glyphs.Right, Role.Info, ("Not followed: ", Role.Muted), (_masking.Url(location), Role.Link)),
                Press(FollowCommand.Id, "Follow it: "));
        }
    }

    private void AddFindings()
    {
        foreach (var finding in _transfer.Findings)
        {
            var (mark, role) = finding.Severity switch
            {
                Severity.Error => (_glyphs.Fail, Role.Error),
                Severity.Warning => ("!", Role.Warning),
                _ => ("i", Role.Muted),
            };
            AddWithOffer(Verdict(mark, role, (_masking.Text(finding.Text), role)), Cure(finding));
        }
    }

    /// <summary>A fix that cannot be applied to the draft, as in history, is named by its curl option.</summary>
    private (string, Role)[] Cure(Finding finding) => finding switch
    {
        { Fix: { } fix } when Press(FixCommands.IdOf(fix.Kind), $"{fix.Label}: ") is [_, ..] press => press,
        { Fix: { Option: not null } fix } => [($"{fix.Label}: {fix.Option}", Role.Muted)],
        { Kind: FindingKind.Unauthorized } => Press("request.credentials", "Enter credentials: "),
        _ => [],
    };

    private void AddFailedChecks()
    {
        foreach (var check in _transfer.Checks.Where(check => !check.Passed))
        {
            Add(Verdict(_glyphs.Fail, Role.Error, (_masking.Text(check.Text), Role.Error)));
        }
    }

    private void AddPassedChecks()
    {
        foreach (var check in _transfer.Checks.Where(check => check.Passed))
        {
            Add(Verdict(_glyphs.Pass, Role.Success, (_masking.Text(check.Text), Role.Muted)));
        }
    }

    /// <summary>An offer goes on a row of its own when the end of a row would break it up.</summary>
    private void AddWithOffer(StyledLine line, (string Text, Role Role)[] offer)
    {
        var joined = StyledLine.Of([.. line.Parts(), (" ", Role.Text), .. offer]) with { Hang = line.Hang };
        if (new LineLayout(joined, _width).RowCount == new LineLayout(line, _width).RowCount)
        {
            Add(joined);
            return;
        }

        Add(line);
        Add(StyledLine.Of([(new string(' ', line.Hang), Role.Text), .. offer]) with { Hang = line.Hang });
    }

    private StyledLine Why(string? reason, ValueList<HopChange> changes)
    {
        var parts = changes.Select(change => (change.Text, Role: RoleOf(change)));
        return Remark(_glyphs.Because, Role.Faint,
        [
            .. (reason is null ? parts : parts.Prepend((Text: reason, Role: Role.Muted)))
                .SelectMany(part => new[] { (" · ", Role.Faint), (_masking.Text(part.Text), part.Role) }).Skip(1),
        ]);
    }

    private (string, Role)[] Press(string command, string lead) =>
        _keyOf(command) is { } key ? [($"{lead}press ", Role.Text), (key, Role.Key)] : [];

    /// <summary>A line that belongs to the hops around it.</summary>
    private StyledLine Remark(string mark, Role role, params (string, Role)[] parts) =>
        StyledLine.Of([($"{new string(' ', Columns.Indent)}{mark} ", role), .. parts]) with { Hang = Columns.Indent + 2 };

    /// <summary>A line about the whole transfer.</summary>
    private StyledLine Verdict(string mark, Role role, params (string, Role)[] parts) =>
        StyledLine.Of([($"{mark} ".PadLeft(Columns.Indent), role), .. parts]) with { Hang = Columns.Indent };

    private void Add(StyledLine line, string? command = null)
    {
        var layout = new LineLayout(line, _width);
        Rows.AddRange(Enumerable.Range(0, layout.RowCount).Select(row => new TimelineRow(layout, row, null, command)));
    }
}
