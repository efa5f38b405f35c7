using Workbench.Engine.Requests;

namespace Workbench.Engine.Http;

/// <summary>
/// Headers in the order they will be sent. One that the user gave, even to remove it, holds back ours of that name.
/// </summary>
internal sealed class HeaderList(ValueList<Header> given)
{
    private readonly List<Header> _items = new(8);

    public IReadOnlyList<Header> Items => _items;

    public Header? Given(string name) => given.Find(name);

    /// <summary>Adds nothing when the value is null.</summary>
    public void Add(string name, string? value, string? gap = null)
    {
        if (value is not null)
        {
            _items.Add(new(name, value, Gap: gap));
        }
    }

    public void AddDefault(string name, string? value) => Add(name, value is not null && Given(name) is null ? value : null);

    public void AddGiven(Predicate<Header>? isLeftOut = null) => AddAll(given, isLeftOut);

    public void AddAll(ValueList<Header> headers, Predicate<Header>? isLeftOut = null)
    {
        foreach (var header in headers.Span)
        {
            if (header is { Disabled: false, Value: not null, Name: not "" } && isLeftOut?.Invoke(header) != true)
            {
                _items.Add(header);
            }
        }
    }
}
