using Workbench.Engine.Replay;
using Workbench.Engine.Text;

namespace Workbench.Storage.Formats.Importing;

/// <summary>The file being imported, and the list of what could not be carried over from it.</summary>
/// <param name="name">As messages show it.</param>
/// <param name="path">Null when the text did not come from a file.</param>
internal sealed class ImportSource(string name, string? path)
{
    public const int MaxDepth = CollectionJson.MaxNesting;

    private readonly List<string> _notices = [];
    private readonly OrderedDictionary<string, string> _secrets = [];

    public string Name { get; } = name;

    /// <summary>The collection's name when the file gives none.</summary>
    public string Title =>
        Name != Importer.StandardInput && Path.GetFileName(Name).TrimStart('.').Split('.')[0] is [_, ..] stem ? stem : "Imported";

    /// <summary>The request or folder being read, which notices then name.</summary>
    public string? Place { get; set => field = value is null ? null : Excerpt.Of(value, 200); }

    public IEnumerable<string> Notices => _notices.Distinct();

    /// <summary>Secret variables for the collection, made by <see cref="KeepSecret"/>.</summary>
    public IEnumerable<Variable> KeptSecrets => _secrets.Select(secret => new Variable(secret.Value, secret.Key, Secret: true));

    /// <summary>Moves a value that only the file knows to be secret into a variable, and returns the reference.</summary>
    public string KeepSecret(string value)
    {
        _secrets.TryAdd(value, $"importedApiKey{(_secrets.Count == 0 ? "" : _secrets.Count + 1)}");
        return ForeignTemplate.Reference(_secrets[value]);
    }

    public void Notice(string text) => _notices.Add(Place is null ? text : $"{Place}: {text}");

    public ImportException Error(string message, long? line = null) =>
        new(line is null ? $"{Name}: {message}" : $"{Name}:{line}: {message}");

    public ImportException TooDeep(long? line = null) =>
        Error($"the file is nested more than {MaxDepth} deep, which is the limit. Flatten it and import it again.", line);

    /// <summary>The paths of those files that are in the same folder.</summary>
    public IEnumerable<string> Neighbours(params string[] names) =>
        path is null ? [] : names.Select(file => Path.Combine(Path.GetDirectoryName(path) ?? "", file)).Where(File.Exists);

    /// <summary>A path that the file gives relative to itself, made to work from any folder.</summary>
    public string Beside(string file) => path is null || file.StartsWith("{{", StringComparison.Ordinal)
        ? file
        : Path.GetFullPath(file, Path.GetDirectoryName(Path.GetFullPath(path))!);
}
