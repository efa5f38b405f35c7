using Workbench.Engine.Text;

namespace Workbench.App.Tui.Themes;

/// <summary>The themes in the executable, and the user's own, which hide a built-in one of the same name.</summary>
/// <param name="folder">Where the user's are. It need not exist.</param>
internal sealed class ThemeCatalog(string? folder)
{
    public const string DefaultName = "dark";

    private const string Prefix = "themes/";

    public static ThemeCatalog BuiltIn { get; } = new(null);

    public IReadOnlyList<string> Names() =>
    [
        .. typeof(Theme).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Concat(UserFiles()).Select(path => Path.GetFileNameWithoutExtension(path)).Distinct().Order(StringComparer.Ordinal),
    ];

    /// <exception cref="InvalidDataException">The theme is missing or has a mistake, which the message names.</exception>
    public Theme Load(string name) => Read(name, []).ToTheme(name);

    /// <param name="descendants">The user's files that led here, so that one may extend the built-in theme that it hides.</param>
    private ThemeFile Read(string name, HashSet<string> descendants)
    {
        var path = Path.Combine(folder ?? "", name + ".json");
        var isUsers = folder is not null && File.Exists(path) && descendants.Add(name);
        var file = isUsers ? new ThemeFile(path, ReadText(path)) : ReadBuiltIn(name) ?? throw Missing(name, descendants);
        if (isUsers || name != DefaultName)
        {
            file.Inherit((isUsers ? this : BuiltIn).Read(file.Extends ?? DefaultName, descendants));
        }

        return file;
    }

    private InvalidDataException Missing(string name, HashSet<string> descendants) => new(descendants.Contains(name)
        ? $"{Path.Combine(folder!, name)}.json: \"extends\" leads back to this theme."
        : $"There is no theme \"{name}\". The themes are {string.Join(", ", Names())}.");

    private string[] UserFiles()
    {
        try
        {
            return folder is null ? [] : Directory.GetFiles(folder, "*.json");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static string ReadText(string path)
    {
        try
        {
            return TextFile.Read(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException($"{path}: {error.Message}");
        }
    }

    private static ThemeFile? ReadBuiltIn(string name)
    {
        var path = $"{Prefix}{name}.json";
        using var stream = typeof(Theme).Assembly.GetManifestResourceStream(path);
        return stream is null ? null : new(path, new StreamReader(stream).ReadToEnd());
    }
}
