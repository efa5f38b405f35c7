using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Formats.Exporting;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Native;

/// <summary>Our own export format, which docs/export-format.md describes. It loses nothing.</summary>
internal sealed partial class WorkbenchJson(JsonInput input, ImportSource source)
{
    /// <summary>Each folder takes two levels of JSON.</summary>
    public const int MaxDepth = (2 * CollectionJson.MaxNesting) + 16;

    private const string Format = "workbench";
    private const int Version = 1;

    /// <summary>People edit these files, so a missing name is an error here, where the store need not look for one.</summary>
    private static readonly CollectionJson Strict =
        new(new(CollectionJson.Default.Options) { TypeInfoResolver = null, RespectRequiredConstructorParameters = true });

    public static bool Recognises(JsonItem root) => root["format"].Text == Format;

    public static bool StartsLikeOne(string text) => Start().IsMatch(text);

    public static string Write(Collection collection) => JsonText.Of(writer =>
    {
        writer.WriteStartObject();
        writer.WriteString("format", Format);
        writer.WriteNumber("version", Version);
        writer.WritePropertyName("collection");
        JsonSerializer.Serialize(writer, collection.Root, CollectionJson.Default.Folder);
        writer.WriteStartArray("environments");
        foreach (var environment in collection.Environments)
        {
            JsonSerializer.Serialize(writer, environment, CollectionJson.Default.VariableSet);
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    });

    public Collection Read()
    {
        var root = input.Root;
        if (root["version"].Number is not Version)
        {
            throw source.Error(root["version"].Number > Version
                ? $"a newer Workbench wrote this file, in version {root["version"].Number} of the format. Upgrade to import it."
                : $"the file needs \"version\": {Version}.");
        }

        if (!root["collection"].IsObject)
        {
            throw source.Error("the file has no \"collection\".");
        }

        return new(ReadFolder(root["collection"], depth: 1), [.. root["environments"].Items.Select(ReadEnvironment)]);
    }

    private VariableSet ReadEnvironment(JsonItem json)
    {
        var environment = ReadPart(json, json.Element, Strict.VariableSet);
        return environment with { Name = json["name"].Words ?? "Unnamed", Variables = Restored(environment.Variables) };
    }

    private string NameOf(JsonItem json) =>
        json["name"].Text ?? throw source.Error("this item has no \"name\".", input.LineOf(json));

    private SavedRequest ReadRequest(JsonItem json)
    {
        var name = NameOf(json);
        return json["request"].IsObject
            ? ReadPart(json, json.Element, Strict.SavedRequest)
            : throw source.Error($"\"{Excerpt.Of(name)}\" needs a \"request\", or \"type\": \"folder\".", input.LineOf(json));
    }

    /// <summary>A folder is read apart from its items, so that an error can name the one that is wrong.</summary>
    private Folder ReadFolder(JsonItem json, int depth)
    {
        var name = NameOf(json);
        if (depth > ImportSource.MaxDepth)
        {
            throw source.TooDeep(input.LineOf(json));
        }

        if (json["items"] is { Exists: true, IsArray: false })
        {
            throw source.Error($"the \"items\" of \"{Excerpt.Of(name)}\" must be a list.", input.LineOf(json["items"]));
        }

        var own = JsonText.Of(writer =>
        {
            writer.WriteStartObject();
            foreach (var member in json.Element.EnumerateObject().Where(member => member.Name != "items"))
            {
                member.WriteTo(writer);
            }

            writer.WriteEndObject();
        });
        var folder = ReadPart(json, JsonElement.Parse(own, new() { MaxDepth = MaxDepth }), Strict.Folder);
        var items = json["items"].Items
            .Select(item => item["type"].Text == "folder" ? (Item)ReadFolder(item, depth + 1) : ReadRequest(item));
        return folder with { Variables = Restored(folder.Variables), Items = [.. items] };
    }

    private T ReadPart<T>(JsonItem place, JsonElement json, JsonTypeInfo<T> type)
    {
        source.Place = place["name"].Words ?? "Unnamed";
        try
        {
            var part = json.Deserialize(type) ?? throw new JsonException();
            Compare(new(json), new(JsonSerializer.SerializeToElement(part, type)), "");
            return part;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or ArgumentException)
        {
            var member = (error as JsonException)?.Path is ['$', '.', .. var path] ? $" at {Excerpt.Of(path)}" : "";
            throw source.Error(
                $"\"{source.Place}\" has a missing or unusable value{member}. Correct it, or export it again.",
                input.LineOf(place));
        }
    }

    /// <summary>
    /// A member that does not come back when the part is written again was misspelt, unless it only held a default.
    /// </summary>
    private void Compare(JsonItem given, JsonItem kept, string path)
    {
        foreach (var (name, value) in given.Members)
        {
            if (kept[name].Element.ValueKind == JsonValueKind.Number && IsChoice(path + name))
            {
                throw new JsonException(null, $"$.{path}{name}", null, null);
            }

            if (value.IsObject || kept[name].Exists)
            {
                Compare(value, kept[name], $"{path}{name}.");
            }
            else if (value.Exists && path + name != "type" && !Default().IsMatch(value.Value))
            {
                source.Notice($"The unknown member {Excerpt.Of(path + name)} was left out.");
            }
        }

        foreach (var (item, keptItem) in given.Items.Zip(kept.Items))
        {
            Compare(item, keptItem, path);
        }
    }

    /// <summary>A choice is written as a number only when it is none of the known ones.</summary>
    private static bool IsChoice(string path) =>
        path.Split('.', 2) is [_, var inner] && (inner is "subject" or "comparison" || RequestJson.IsEnum(inner));

    /// <summary>A redacted variable is switched off, so that it stops a send by name and the mask is never sent.</summary>
    private static ValueList<Variable> Restored(ValueList<Variable> variables) =>
        [.. variables.Select(
            variable => variable.Value == Secrets.Mask ? variable with { Value = "", Disabled = true } : variable)];

    [GeneratedRegex(@"^\s*\{\s*""format""\s*:\s*""workbench""")]
    private static partial Regex Start();

    /// <summary>How the default of each type, and the first value of each enum, can be spelt.</summary>
    [GeneratedRegex(@"^(?:|false|0|\[\s*\]|None|Off|Default|Any|Http|Text|Ascii|Status|Is)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Default();
}
