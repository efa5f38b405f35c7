using System.Drawing;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>
/// What surrounds the panes: the title line, the status bar, the notice above it, and the focused pane's key hints.
/// </summary>
internal sealed class Bars(Shell shell, Panes panes, JumpLabels jump)
{
    private const int MostNoticeLines = 8;

    private static readonly (string Id, string Brief)[] Always =
    [
        ("request.send", "Send"), ("request.save", "Save"), ("app.palette", "Commands"),
        ("app.jump", "Jump"), ("app.help", "Help"), ("app.quit", "Quit"),
    ];

    public void DrawTitle(Canvas row)
    {
        row.Fill(Role.TitleBar);
        var x = row.Write(0, 0, " Workbench ", Role.Brand) + 2;
        if (!panes.IsSidebarDocked && shell.FocusedPane != panes.Sidebar)
        {
            row.OnJump(0, 0, '1', () => panes.Enter(panes.Sidebar));
        }

        var environment = shell.Environments.Current?.Name;
        var label = $"env: {TextWidth.Fit(environment ?? "none", 20)} {Glyphs.Current.Expanded} ";
        var picker = row.From(row.Width >= 50 ? row.Width - TextWidth.Of(label) : row.Width);
        picker.Write(0, 0, label, Role.Muted);
        picker.Write(5, 0, label.AsSpan(5..^3), environment is null ? Role.Muted : Role.Accent);
        picker.OnClick(() => shell.Commands.Run("environment.pick"));
        picker.OnJump(-1, 0, 'e', () => shell.Commands.Run("environment.pick"));
        DrawPath(row.Slice(x, 0, row.Width - x - picker.Width - 1, 1));
    }

    public void DrawStatus(Canvas row)
    {
        row.Fill(Role.StatusBar);
        var hints = jump.IsShown ? [new("letter", "Go there", null), new("Esc", "Cancel", null)]
            : shell.Dialogs.Top is { } dialog ? [.. Local().Take(4), new("Esc", "Close", dialog.Cancel), Of("app.help", "Help")]
            : Always.Select(hint => Of(hint.Id, hint.Brief)).ToList();
        var x = DrawHints(row, 1, hints, Role.StatusKey, Role.StatusBar);
        if (shell.Dialogs.Top is null && !jump.IsShown)
        {
            var extra = shell.Transfer?.IsRunning == true ? Of("request.cancel", "Cancel")
                : panes.IsZoomed ? Of("pane.zoom", "Unzoom")
                : shell.RevealSecrets ? Of("secrets.reveal", "Mask secrets")
                : panes.IsSidebarDocked ? Of("request.new", "New") : Of("sidebar.toggle", "Collections");
            DrawHints(row, Math.Max(x, row.Width - extra.Width + 1), [extra], Role.StatusKey, Role.StatusBar);
        }
    }

    /// <summary>Sets the keys of what has the focus into the free end of its pane's bottom border.</summary>
    public void DrawPaneHints(Surface surface)
    {
        var area = panes.FocusedArea;
        if (shell.Dialogs.Top is not null || area.Height < 3
            || !new Rectangle(0, 0, surface.Width, surface.Height).Contains(area))
        {
            return;
        }

        var (y, end) = (area.Bottom - 1, area.Right - 2);
        var start = end;
        while (start > area.Left + 2 && surface[start - 2, y].Text == Glyphs.Current.Horizontal)
        {
            start--;
        }

        var (hints, width) = (new List<Hint>(), 0);
        foreach (var hint in Local().TakeWhile(hint => width + hint.Width <= end - start))
        {
            hints.Add(hint);
            width += hint.Width;
        }

        DrawHints(new Canvas(surface).Slice(end - width, y, width, 1).Fill(Role.Text), 1, hints, Role.Key, Role.Muted);
    }

    /// <param name="canvas">All that is above the status bar.</param>
    public void DrawNotice(Canvas canvas)
    {
        if (shell.Notice is not var (text, role))
        {
            return;
        }

        var lines = TextWidth.Wrap(text, canvas.Width - 4).Take(MostNoticeLines + 1).ToList();
        if (lines.Count > MostNoticeLines)
        {
            lines = [.. lines[..(MostNoticeLines - 1)], $"{shell.Commands.KeyOf("app.messages")} shows the rest."];
        }

        var box = canvas.Below(canvas.Height - lines.Count).Fill(Role.Field);
        box.Write(1, 0, MarkOf(role), role);
        foreach (var (y, line) in lines.Index())
        {
            box.Write(3, y, line, role is Role.Error or Role.Warning ? role : Role.Text);
        }
    }

    private static string MarkOf(Role role) => role switch
    {
        Role.Error => Glyphs.Current.Fail,
        Role.Warning => "!",
        Role.Success => Glyphs.Current.Pass,
        _ => Glyphs.Current.Pointer,
    };

    private static int DrawHints(Canvas row, int x, IEnumerable<Hint> hints, Role keyRole, Role textRole)
    {
        foreach (var hint in hints.Where(hint => hint.Key != "" && x + hint.Width - 2 <= row.Width))
        {
            row.Slice(x, 0, hint.Width - 2, 1).OnClick(hint.Run ?? (() => { }));
            x = row.Write(row.Write(x, 0, hint.Key, keyRole) + 1, 0, hint.Text, textRole) + 2;
        }

        return x;
    }

    /// <summary>The name matters most, so the folders are what gets cut.</summary>
    private void DrawPath(Canvas canvas)
    {
        var draft = shell.Draft;
        var name = TextWidth.Fit(draft.Item.Name == "" ? "New request" : draft.Item.Name, canvas.Width - 2);
        var folders = string.Join(" / ", draft.Folders.Select(folder => folder.Name));
        var shown = TextWidth.Fit(folders, canvas.Width - TextWidth.Of(name) - 5);
        var x = canvas.Write(0, 0, shown == "" ? "" : shown + " / ", Role.Muted);
        canvas.Write(canvas.Write(x, 0, name, Role.Strong) + 1, 0, draft.IsDirty ? "*" : "", Role.Warning);
    }

    private Hint Of(string id, string brief) =>
        new(KeyNames.Short(shell.Commands.FirstKeyOf(shell.Commands[id]) ?? ""), brief, () => shell.Commands.Run(id));

    /// <summary>The keys of the widgets that have the focus, innermost first.</summary>
    private IEnumerable<Hint> Local() => shell.FocusChain.Reverse().SelectMany(widget => widget.Hints
        .Where(hint => hint.Brief is not null).Select(hint => new Hint(hint.Keys, hint.Brief!, null))
        .Concat(shell.Commands.All
            .Where(command => command is { Brief: not null, Context: not null } && command.Context == widget.Context)
            .Where(command => command.Available())
            .Select(command => Of(command.Id, command.Brief!))))
        .Where(hint => hint.Key != "" && !(shell.IsTyping && hint.Key is "Space" or [> ' ' and <= '~']))
        .DistinctBy(hint => hint.Key);

    private sealed record Hint(string Key, string Text, Action? Run)
    {
        public int Width => TextWidth.Of(Key) + TextWidth.Of(Text) + 3;
    }
}
