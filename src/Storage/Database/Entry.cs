using Workbench.Engine.Requests;

namespace Workbench.Storage.Database;

/// <summary>
/// A collection, folder or request as a list shows it. Only the store changes one, and never after handing it out.
/// </summary>
internal sealed class Entry(long id, string name, bool isFolder)
{
    private readonly List<Entry>? _children = isFolder ? [] : null;

    public long Id => id;
    public string Name { get; set; } = name;
    public bool IsFolder => isFolder;
    public bool IsCollection => Parent is null;

    /// <summary>Empty for a folder, as is the URL.</summary>
    public string Method { get; set; } = "";

    /// <summary>The start of the URL as it was typed. It may hold a secret.</summary>
    public string Url { get; set; } = "";

    /// <summary>The method, or the scheme of a protocol that has none.</summary>
    public string Label => Schemes.Label(Method, Url);

    public Entry? Parent { get; set; }
    public IReadOnlyList<Entry> Children => _children ?? (IReadOnlyList<Entry>)[];
    public Entry Collection => Parent?.Collection ?? this;
    public int Depth => Parent is null ? 0 : Parent.Depth + 1;

    /// <summary>Such as <c>Billing/Invoices/List</c>.</summary>
    public string Path => Parent is null ? Name : $"{Parent.Path}/{Name}";

    /// <summary>The folders around it, from the collection inwards.</summary>
    public IEnumerable<Entry> Ancestors => Parent is null ? [] : Parent.Ancestors.Append(Parent);

    /// <summary>For <see cref="Outline"/>, which keeps parents and children in step.</summary>
    public List<Entry> MutableChildren =>
        _children ?? throw new StoreException(StoreFault.Refused, $"{Path} is a request, not a folder.");

    /// <summary>Itself and everything inside it, in the order of replay.</summary>
    public IEnumerable<Entry> Subtree()
    {
        var pending = new Stack<Entry>([this]);
        while (pending.TryPop(out var entry))
        {
            yield return entry;
            for (var at = entry.Children.Count - 1; at >= 0; at--)
            {
                pending.Push(entry.Children[at]);
            }
        }
    }
}
