using Workbench.Storage.Database;

namespace Workbench.App.Cli;

/// <summary>The store as commands use it: names that people type become entries, or an error that helps.</summary>
internal static class StoreAccess
{
    private const int MostListed = 10;

    /// <summary>Runs a command on the user's store, and prints the store's notices afterwards.</summary>
    public static int Use(Func<Store, int> command)
    {
        var store = new Store(WorkbenchHome.Find());
        try
        {
            return command(store);
        }
        finally
        {
            foreach (var notice in store.TakeNotices())
            {
                Complaint.Write(notice);
            }
        }
    }

    /// <summary>Everything at a path such as <c>Billing/Invoices</c>. There is always at least one entry.</summary>
    public static IReadOnlyList<Entry> Resolve(Store store, string path)
    {
        var outline = store.Collections.Outline();
        if (outline.Resolve(path) is [_, ..] found)
        {
            return found;
        }

        var advice = outline.Collections.Count == 0
            ? " Nothing is saved yet: save a request on the screen, or use 'workbench import FILE'."
            : Complaint.DidYouMean(path, outline.Entries.Select(entry => entry.Path)) is [_, ..] guess ? guess
            : $" The collections are: {Listed(outline.Collections.Select(collection => collection.Name))}. See 'workbench list'.";
        throw new UsageException($"there is no collection, folder or request '{path}'.{advice}");
    }

    /// <summary>The environment of that name, or failing that the one whose name differs only in case.</summary>
    public static T Environment<T>(IReadOnlyList<T> candidates, Func<T, string> nameOf, string name)
        where T : class =>
        candidates.FirstOrDefault(candidate => nameOf(candidate) == name)
        ?? candidates.FirstOrDefault(candidate => nameOf(candidate).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"there is no environment '{name}'. " + (candidates.Count == 0
            ? "Make one with 'workbench env set NAME KEY=VALUE', or use --var or --env-file."
            : $"The environments are: {Listed(candidates.Select(nameOf))}."));

    private static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Skip(MostListed).Any() ? ", ..." : "");
}
