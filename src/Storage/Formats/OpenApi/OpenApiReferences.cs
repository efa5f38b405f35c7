using System.Text.Json;
using System.Text.Json.Nodes;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.OpenApi;

/// <summary>
/// Leaves the library only references to named components, which are the ones that it resolves reliably. One that leads to
/// another file, to nothing or in a circle is taken out. One that points anywhere else in the file, as bundlers write them, gets
/// a copy of its target as a new component.
/// </summary>
internal sealed class OpenApiReferences(JsonObject root, ImportSource source, int fileLength)
{
    private const string Key = "$ref";
    private const string Paths = "paths";
    private const int LongestChain = 32;

    private static readonly JsonSerializerOptions AnyDepth = new() { MaxDepth = 2 * ImportSource.MaxDepth };

    private readonly bool _isSwagger = !root.ContainsKey("openapi");
    private long _budget = (10L * fileLength) + (4 << 20);

    public void Normalise()
    {
        // Everything is looked up before anything changes, because the changes move what pointers would find.
        var references = All().ToList();
        var components = new Dictionary<(string Kind, JsonNode Target), string>();
        foreach (var (node, kind, target) in references)
        {
            if (target is null)
            {
                node.Remove(Key);
            }
            else if (kind != Paths && !IsComponent(PointerOf(node)!))
            {
                components.TryAdd((kind, target), $"workbench-{components.Count}");
                node[Key] = $"#/{(_isSwagger ? "" : "components/")}{kind}/{components[(kind, target)]}";
            }
        }

        // Before 3.1 a path cannot be a component, so it is copied into place.
        foreach (var (node, _, target) in references.Where(reference => reference is { Kind: Paths, Target: JsonObject }))
        {
            node.Remove(Key);
            foreach (var (name, value) in target!.AsObject())
            {
                node.TryAdd(name, Copy(value));
            }
        }

        foreach (var ((kind, target), name) in components)
        {
            var section = _isSwagger ? root : root["components"] ??= new JsonObject();
            (section[kind] ??= new JsonObject())[name] = Copy(target);
        }
    }

    private static string? PointerOf(JsonNode? node) =>
        node is JsonObject members && members[Key]?.GetValueKind() == JsonValueKind.String ? (string?)members[Key] : null;

    private static bool IsComponent(string pointer) =>
        pointer.Split('/') is ["#", "components", _, _] or ["#", "definitions" or "parameters" or "responses", _];

    private IEnumerable<(JsonObject Node, string Kind, JsonNode? Target)> All()
    {
        var pending = new Queue<(JsonNode? Node, string? Name, string? Parent)>([(root, null, null)]);
        while (pending.TryDequeue(out var at))
        {
            if (PointerOf(at.Node) is { } pointer)
            {
                yield return (at.Node!.AsObject(), KindOf(at.Name, at.Parent), Resolve(pointer));
            }

            foreach (var (name, child) in at.Node as JsonObject ?? [])
            {
                pending.Enqueue((child, name, at.Name));
            }

            foreach (var child in at.Node as JsonArray ?? [])
            {
                pending.Enqueue((child, null, at.Name));
            }
        }
    }

    /// <summary>What a reference must be to, going by where it stands.</summary>
    private string KindOf(string? name, string? parent) => (parent, name) switch
    {
        (Paths, ['/', ..]) => Paths,
        ("parameters" or "responses" or "examples" or "headers" or "requestBodies", not "items") => parent,
        (not "properties", "requestBody") => "requestBodies",
        _ => _isSwagger ? "definitions" : "schemas",
    };

    /// <summary>What stands at the end of a chain of references; null, with a notice, when nothing does.</summary>
    private JsonNode? Resolve(string pointer)
    {
        var (next, node) = ((string?)pointer, (JsonNode?)null);
        for (var steps = 0; next is ['#', ..] && steps < LongestChain; steps++)
        {
            node = Find(next);
            next = PointerOf(node);
        }

        var fault = next switch
        {
            null => node is null ? "leads nowhere" : null,
            ['#', ..] => "leads in a circle",
            _ => "is to another file, which is never fetched",
        };
        if (fault is not null)
        {
            source.Notice($"The reference {Excerpt.Of(pointer, 120)} {fault}, and was left out.");
        }

        return fault is null ? node : null;
    }

    /// <summary>Follows a JSON pointer (RFC 6901).</summary>
    private JsonNode? Find(string pointer) => pointer is not ['#', '/', .. var path]
        ? null
        : path.Split('/').Select(step => Percent.Decode(step).Replace("~1", "/").Replace("~0", "~"))
            .Aggregate((JsonNode?)root, (node, step) => node switch
            {
                JsonObject members => members[step],
                JsonArray items when int.TryParse(step, out var index) => items.ElementAtOrDefault(index),
                _ => null,
            });

    private JsonNode? Copy(JsonNode? target) => (_budget -= target?.ToJsonString(AnyDepth).Length ?? 0) >= 0
        ? target?.DeepClone()
        : throw source.Error("its references repeat to many times the size of the file. Move their targets into components.");
}
