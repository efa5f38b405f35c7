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

    public string Name { get; } = name;

    /// <summary>The collection's name when the file gives none.</summary>
    public string Title =>
        Name != Importer.StandardInput && Path.GetFileName(Name).TrimStart('.').Split('.')[0] is [_, ..] stem ? stem : "Imported";

    /// <summary>The request or folder being read, which notices then name.</summary>
    public string? Place { get; set => field = value is null ? null : Excerpt.Of(value, 200); }

    public IEnumerable<string> Notices => _notices.Distinct();

    public void Notice(string text) => _notices.Add(Place is null ? text : $"{Place}: {text}");

    public ImportException Error(string message, long? line = null) =>
        new(line is null ? $"{Name}: {message}" : $"{Name}:{line}: {message}");

    public ImportException TooDeep(long? line = null) =>
        Error($"the file is nested more than {MaxDepth} deep, which is the limit. Flatten it and import it again.", line);

    /// <summary>A path that the file gives relative to itself, made to work from any folder.</summary>
    public string Beside(string file) => path is null || file.StartsWith("{{", StringComparison.Ordinal)
        ? file
        : Path.GetFullPath(file, Path.GetDirectoryName(Path.GetFullPath(path))!);
}
