using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.App.Tests.Tui;

/// <summary>A small collection for tests of the screen.</summary>
internal static class Shop
{
    public static Folder Root { get; } = new("Shop")
    {
        Items =
        [
            Get("List products", "http://shop.test/products"),
            Get("Search", "http://shop.test/search?q=tea"),
            new Folder("Orders") { Items = [Get("Latest order", "http://shop.test/orders/latest")] },
        ],
    };

    public static SavedRequest Get(string name, string url) => new(name, new Request { Url = url });

    public static void Fill(Store store) => store.Collections.Import(new Collection(Root));

    public static string[] Paths(this Store store) => [.. store.Collections.Outline().Requests.Select(entry => entry.Path)];

    public static T Load<T>(this Store store, string path)
        where T : Item => (T)store.Collections.Load(store.Collections.Outline().Resolve(path).Single().Id).Item;
}
