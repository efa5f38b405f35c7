using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Sidebar;

/// <summary>
/// The tree laid flat: what is open, what the filter lets through, and the drafts that have no place in it yet.
/// </summary>
internal sealed class TreeRows(Shell shell)
{
    private (Outline? Outline, string Filter, ValueList<Draft> Loose) _builtFor;
    private List<SidebarRow> _rows = [];

    /// <summary>Collections start open and folders closed. These are the ids of those that are the other way.</summary>
    public HashSet<long> Flipped { get; set; } = [];

    public string Filter { get; set; } = "";

    public IReadOnlyList<SidebarRow> Rows
    {
        get
        {
            var outline = shell.Library.Outline;
            ValueList<Draft> loose = [.. shell.Drafts.Aside.Where(IsLoose)];
            if (_builtFor != (outline, Filter, loose))
            {
                _builtFor = (outline, Filter, loose);
                _rows = loose.Count == 0 || Filter != "" ? [] : [new(), .. loose.Select(draft => new SidebarRow(Draft: draft))];
                Add(outline.Collections, Fuzzy.Words(Filter));
            }

            return _rows;
        }
    }

    public bool IsOpen(Entry folder) => folder.IsCollection != Flipped.Contains(folder.Id);

    public void SetOpen(Entry folder, bool open)
    {
        if (IsOpen(folder) != open)
        {
            Flipped.SymmetricExceptWith([folder.Id]);
            _builtFor = default;
        }
    }

    /// <param name="words">Those of the filter that no folder further out has matched.</param>
    private void Add(IReadOnlyList<Entry> entries, string[] words)
    {
        var isFiltered = !string.IsNullOrWhiteSpace(Filter);
        foreach (var entry in entries)
        {
            var start = _rows.Count;
            var left = Array.FindAll(words, word => !Has(entry.Name, word) && !Has(entry.Method, word) && !Has(entry.Url, word));
            _rows.Add(new(entry, IsOpen: entry.IsFolder && (isFiltered || IsOpen(entry))));
            if (_rows[start].IsOpen)
            {
                Add(entry.Children, left);
            }

            if (left.Length > 0 && _rows.Count == start + 1)
            {
                _rows.RemoveAt(start);
            }
        }
    }

    private bool IsLoose(Draft draft) =>
        draft.Id is not { } id || (shell.Library.IsLoaded && shell.Library.Outline.Find(id) is null);

    private static bool Has(string text, string word) => text.Contains(word, StringComparison.OrdinalIgnoreCase);
}
