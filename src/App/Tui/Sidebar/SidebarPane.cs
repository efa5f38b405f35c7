using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Storage.Database;
using Workbench.Storage.Database.History;

namespace Workbench.App.Tui.Sidebar;

/// <summary>The tree of collections, with a filter above it and the latest history below.</summary>
internal sealed class SidebarPane : Widget
{
    public const string SidebarContext = "Collections";

    private readonly Shell _shell;
    private readonly Action _goToRequest;
    private readonly ListView<SidebarRow> _list;
    private readonly ListView<RunSummary> _history;
    private readonly TextField _filter;
    private (IReadOnlyList<SidebarRow>? Rows, long? Id) _placedFor;
    private Part _part;
    private bool _reveals;

    public SidebarPane(Shell shell, Action goToRequest)
    {
        (_shell, _goToRequest, Tree) = (shell, goToRequest, new TreeRows(shell));
        _list = new(() => Tree.Rows, (canvas, row) => row.Draw(canvas, shell))
        {
            Chosen = Choose,
            ChoosesOnClick = true,
            Moved = row => _placedFor = (Tree.Rows, shell.Library.SelectedId = row.Entry?.Id),
            Skips = row => row is { Entry: null, Draft: null },
        };
        _history = new(() => shell.Library.Recent, SidebarRow.DrawRun)
        {
            Chosen = run => shell.OpenRun?.Invoke(run),
            ChoosesOnClick = true,
            HidesSelection = true,
        };
        _filter = new TextField { Get = () => Tree.Filter, Set = Filter, Placeholder = () => "name, method or URL" };
        shell.Drafts.Switched += () => Reveal(shell.Draft.Id);
    }

    private enum Part { Tree, Filter, History }

    public TreeRows Tree { get; }
    public override string? Context => Current == Part.History ? "History" : SidebarContext;
    public override Widget Active => Current switch { Part.Filter => _filter, Part.History => _history, _ => Placed() };

    public override IEnumerable<KeyHint> Hints =>
        [new("Enter", "Open", "Open"), new("Left Right h l", "Close or open a folder"), new("Tab", "On to the history")];

    /// <summary>The unsaved draft under the cursor, if that is what it is on.</summary>
    public Draft? SelectedDraft => Placed().Selected?.Draft;

    private Part Current => _part == Part.History && _shell.Library.Recent.Count == 0 ? Part.Tree : _part;

    /// <summary>Puts the cursor on an item, and opens the folders around it.</summary>
    public void Reveal(long? id)
    {
        if (id is not null)
        {
            (_shell.Library.SelectedId, _placedFor) = (id, default);
            _reveals = true;
        }
    }

    public void StartFilter()
    {
        _shell.Focus(this);
        _part = Part.Filter;
    }

    /// <summary>Another process may have changed the store since the user last looked.</summary>
    public override void OnEnter(bool backwards)
    {
        _part = Part.Tree;
        _shell.Library.Reload();
    }

    public override bool OnKey(Key key)
    {
        switch (Current, key.Name)
        {
            case (not Part.History, "Esc") when Current == Part.Filter || Tree.Filter != "":
                (Tree.Filter, _part) = ("", Part.Tree);
                Reveal(_shell.Library.SelectedId);
                return true;
            case (Part.Filter, "Enter"):
                _part = Part.Tree;
                return Placed().OnKey(key);
            case (Part.Filter, "Up" or "Down" or "Tab"):
            case (Part.History, "Shift+Tab"):
                _part = Part.Tree;
                return true;
            case (Part.Tree, "Tab") when _shell.Library.Recent.Count > 0:
                _part = Part.History;
                return true;
            case (Part.Tree, "Left" or "h" or "Right" or "l" or "Space") when Placed().Selected?.Entry is { } entry:
                Fold(entry, key.Name == "Space" ? !Tree.IsOpen(entry) : key.Name is "Right" or "l");
                return true;
            default:
                return false;
        }
    }

    public override void Draw(Canvas canvas)
    {
        var inside = canvas.Pane("Collections");
        var recent = _shell.Library.Recent.Count;
        var thirds = Current == Part.History && canvas.Focused ? 2 : 1;
        var below = recent == 0 ? 0 : Math.Min(recent + 1, inside.Height * thirds / 3);
        var above = Current == Part.Filter || Tree.Filter != "" ? 1 : 0;
        if (above > 0)
        {
            inside.Write(0, 0, "/", Role.Accent);
            _filter.Draw(Region(inside.Row(0).From(2), Part.Filter));
        }

        var tree = Region(inside.Slice(0, above, inside.Width, inside.Height - above - below), Part.Tree);
        Placed().Draw(tree);
        if (Tree.Rows.Count == 0 && _shell.Library.IsLoaded)
        {
            DrawEmpty(tree);
        }

        var history = Region(inside.Below(inside.Height - below), Part.History);
        history.Row(0).Heading("History", history.Focused ? Role.Accent : Role.Heading);
        _history.Draw(history.Below(1));
    }

    private void DrawEmpty(Canvas canvas)
    {
        var commands = _shell.Commands;
        if (Tree.Filter != "")
        {
            canvas.Empty("Nothing matches.", "Esc clears the filter.");
        }
        else if (_shell.Library.Problem is { } problem)
        {
            canvas.Empty(problem);
        }
        else
        {
            var (save, palette) = (commands.KeyOf("request.save"), commands.KeyOf("app.palette"));
            canvas.Empty("Nothing saved yet.", "", $"{save} saves the request.", $"{palette} can import others.");
        }
    }

    private Canvas Region(Canvas canvas, Part part)
    {
        canvas.OnClick(() => _part = part);
        return canvas.Below(0, Current == part);
    }

    /// <summary>
    /// The list, with its cursor on the selected item wherever that has moved to, or else on what took its place.
    /// </summary>
    private ListView<SidebarRow> Placed()
    {
        var library = _shell.Library;
        if (_reveals && library.Selected is { } entry)
        {
            _reveals = false;
            foreach (var folder in entry.Ancestors)
            {
                Tree.SetOpen(folder, true);
            }
        }

        var rows = Tree.Rows;
        if (_placedFor != (rows, library.SelectedId) && library.IsLoaded)
        {
            var found = Enumerable.Range(0, rows.Count)
                .FirstOrDefault(at => rows[at].Entry is { } shown && shown.Id == library.SelectedId, _list.Index);
            _list.Index = rows.ElementAtOrDefault(found) is { Entry: null, Draft: null } ? found + 1 : found;
            _placedFor = (rows, library.SelectedId = _list.Selected?.Entry?.Id);
        }

        return _list;
    }

    private void Filter(string text)
    {
        Tree.Filter = text;
        _shell.Library.SelectedId = Tree.Rows.FirstOrDefault(row => row.Entry is { IsFolder: false })?.Entry!.Id;
    }

    private void Fold(Entry entry, bool open)
    {
        if (entry.IsFolder && Tree.IsOpen(entry) != open)
        {
            Tree.SetOpen(entry, open);
        }
        else if ((open ? entry.Children is [var first, ..] ? first : null : entry.Parent) is { } next)
        {
            _shell.Library.SelectedId = next.Id;
        }
    }

    private void Choose(SidebarRow row)
    {
        if (row.Draft is { } draft)
        {
            _shell.Drafts.Show(draft);
            _goToRequest();
        }
        else if (row.Entry is { IsFolder: true } folder)
        {
            Tree.SetOpen(folder, !Tree.IsOpen(folder));
        }
        else if (row.Entry is { } request)
        {
            _shell.Drafts.Open(request.Id, _goToRequest);
        }
    }
}
