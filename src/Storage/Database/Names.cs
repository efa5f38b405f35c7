namespace Workbench.Storage.Database;

/// <summary>The rules for names that people give.</summary>
internal static class Names
{
    /// <summary>The name itself if it is free, and otherwise the first free one of "Name 2", "Name 3" and so on.</summary>
    public static string Unused(string name, Func<string, bool> isTaken) =>
        Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? name : $"{name} {count}")
            .First(candidate => !isTaken(candidate));

    public static string Unused(string name, IEnumerable<Entry> siblings) =>
        Unused(name, siblings.Select(sibling => sibling.Name).ToHashSet().Contains);

    public static string Checked(string name) =>
        string.IsNullOrWhiteSpace(name) ? throw new StoreException(StoreFault.Refused, "A name is needed.") : name;
}
