using System.Text.Json;
using System.Text.Json.Nodes;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.OpenApi;

/// <summary>
/// Takes out each <c>$ref</c> that leads to another file, to nothing, or only to further references without end. The library
/// then has nothing to fetch and no circle to recurse in.
/// </summary>
internal static class OpenApiReferences
{
    private const string Key = "$ref";
    private const int LongestChain = 32;

    public static void RemoveUnusable(JsonObject root, ImportSource source)
    {
        var unusable = new List<JsonObject>();
        var pending = new Stack<JsonNode?>([root]);
        while (pending.TryPop(out var node))
        {
            if (TargetOf(node) is { } target && Fault(root, target) is { } fault)
            {
                source.Notice($"The reference {Excerpt.Of(target, 120)} {fault}, and was left out.");
                unusable.Add(node!.AsObject());
            }

            foreach (var child in (node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? [])
            {
                pending.Push(child);
            }
        }

        unusable.ForEach(reference => reference.Remove(Key));
    }

    private static string? TargetOf(JsonNode? node) =>
        node is JsonObject members && members[Key]?.GetValueKind() == JsonValueKind.String ? (string?)members[Key] : null;

    private static string? Fault(JsonObject root, string? target)
    {
        for (var steps = 0; target is not null; steps++)
        {
            if (!target.StartsWith('#'))
            {
                return "is to another file, which is never fetched";
            }

            var node = Find(root, target);
            if (node is null || steps == LongestChain)
            {
                return node is null ? "leads nowhere" : "leads in a circle";
            }

            target = TargetOf(node);
        }

        return null;
    }

    /// <summary>Follows a JSON pointer (RFC 6901).</summary>
    private static JsonNode? Find(JsonObject root, string pointer) => !pointer.StartsWith("#/", StringComparison.Ordinal) ? null
        : pointer[2..].Split('/').Select(step => Percent.Decode(step).Replace("~1", "/").Replace("~0", "~"))
            .Aggregate((JsonNode?)root, (node, step) => node switch
            {
                JsonObject members => members[step],
                JsonArray items when int.TryParse(step, out var index) => items.ElementAtOrDefault(index),
                _ => null,
            });
}
