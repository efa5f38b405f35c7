using System.Text.Json;
using Terminal.Gui.Drawing;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace Workbench.App.Tui.Themes;

/// <summary>What one theme file says. Every mistake is an <see cref="InvalidDataException"/> that names the file.</summary>
internal sealed class ThemeFile
{
    private const string ColorForms = "#rrggbb, default, ansi-red, ansi-bright-red or ansi-0 to ansi-255";

    private static readonly JsonDocumentOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private readonly string _path;
    private readonly Dictionary<string, Color> _palette = [];
    private readonly Dictionary<Role, string> _roles = [];
    private string _description = "";

    public ThemeFile(string path, string json)
    {
        _path = path;
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            foreach (var setting in Members(document.RootElement, "a theme"))
            {
                Read(setting);
            }
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"{path}:{error.LineNumber + 1}: not valid JSON at column {error.BytePositionInLine + 1}.");
        }
        catch (InvalidOperationException)
        {
            throw Mistake("a \\u escape is half of a surrogate pair");
        }
    }

    /// <summary>The theme that supplies whatever this one leaves out.</summary>
    public string? Extends { get; private set; }

    /// <summary>Takes what this file lacks from its parent. The parent's roles then use this file's palette.</summary>
    public void Inherit(ThemeFile parent)
    {
        foreach (var (name, color) in parent._palette)
        {
            _palette.TryAdd(name, color);
        }

        foreach (var (role, look) in parent._roles)
        {
            _roles.TryAdd(role, look);
        }
    }

    public Theme ToTheme(string name)
    {
        var text = Resolve(Role.Text, new Attribute(Color.None, Color.None));
        if (ThemeColor.Contrast(text.Foreground, text.Background) < 1.1)
        {
            throw Mistake("text has the colour of the background, so nothing could be read");
        }

        var plain = text with { Style = TextStyle.None };
        return new(name, _description, Array.ConvertAll(Enum.GetValues<Role>(), role => Resolve(role, plain)));
    }

    private void Read(JsonProperty setting)
    {
        switch (setting.Name)
        {
            case "description":
                _description = TextOf(setting);
                break;
            case "extends":
                Extends = TextOf(setting);
                break;
            case "palette":
                foreach (var entry in Members(setting.Value, "\"palette\""))
                {
                    _palette[entry.Name] = ThemeColor.Parse(TextOf(entry))
                        ?? throw Mistake($"palette.{entry.Name}: \"{TextOf(entry)}\" is not a colour. Use {ColorForms}");
                }

                break;
            case "roles":
                foreach (var entry in Members(setting.Value, "\"roles\""))
                {
                    var known = Enum.TryParse<Role>(entry.Name, ignoreCase: true, out var role) && char.IsLetter(entry.Name[0]);
                    _roles[known ? role : throw Mistake($"\"{entry.Name}\" is not a role. See docs/themes.md")] = TextOf(entry);
                }

                break;
            default:
                throw Mistake($"\"{setting.Name}\" is not a setting. A theme has description, extends, palette and roles");
        }
    }

    /// <summary>Reads a look such as <c>accent on surface bold</c>.</summary>
    private Attribute Resolve(Role role, Attribute look)
    {
        var words = new Queue<string>(_roles.GetValueOrDefault(role, "").Split(' ', StringSplitOptions.RemoveEmptyEntries));
        while (words.TryDequeue(out var word))
        {
            look = word switch
            {
                "bold" => look with { Style = look.Style | TextStyle.Bold },
                "dim" => look with { Style = look.Style | TextStyle.Faint },
                "italic" => look with { Style = look.Style | TextStyle.Italic },
                "underline" => look with { Style = look.Style | TextStyle.Underline },
                "reverse" => look with { Style = look.Style | TextStyle.Reverse },
                "strike" => look with { Style = look.Style | TextStyle.Strikethrough },
                "on" => look with { Background = ColorOf(role, words.TryDequeue(out var next) ? next : "") },
                _ => look with { Foreground = ColorOf(role, word) },
            };
        }

        return look;
    }

    private Color ColorOf(Role role, string word) => _palette.TryGetValue(word, out var color)
        ? color
        : ThemeColor.Parse(word)
            ?? throw Mistake($"roles.{role}: \"{word}\" is not a style or a colour. Use a palette name, {ColorForms}");

    private JsonElement.ObjectEnumerator Members(JsonElement element, string what) =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : throw Mistake($"{what} must be a JSON object");

    private string TextOf(JsonProperty property) => property.Value.ValueKind == JsonValueKind.String
        ? property.Value.GetString()!
        : throw Mistake($"\"{property.Name}\" must be a string");

    private InvalidDataException Mistake(string what) => new($"{_path}: {what}.");
}
