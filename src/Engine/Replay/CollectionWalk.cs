using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>Lists the parts of a collection, wherever in its tree they are.</summary>
internal static class CollectionWalk
{
    /// <summary>The item itself and all inside it, in the order of replay.</summary>
    public static IEnumerable<Item> Items(Item root)
    {
        var pending = new Stack<Item>([root]);
        while (pending.TryPop(out var item))
        {
            yield return item;
            foreach (var child in item is Folder folder ? folder.Items.Reverse() : [])
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The saved requests, and the defaults of folders.</summary>
    public static IEnumerable<Request> Requests(Item root) =>
        Items(root).Select(item => item is Folder folder ? folder.Defaults : ((SavedRequest)item).Request).OfType<Request>();

    public static IEnumerable<Variable> Variables(Collection collection) =>
        Items(collection.Root).OfType<Folder>().SelectMany(folder => folder.Variables)
            .Concat(collection.Environments.SelectMany(environment => environment.Variables));
}
