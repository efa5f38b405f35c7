using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Path;
using Workbench.Engine.Replay;

namespace Workbench.App.Tui.Viewer;

/// <summary>
/// Follows a JSONPath over the bytes of a body, so that matches come out exactly as they were sent and no tree is built: a
/// tree takes twenty times the memory of its text. Only what a filter expression looks at is parsed, one candidate at a time.
/// </summary>
internal static class JsonSlices
{
    private static readonly JsonReaderOptions Options = new() { MaxDepth = 256 };

    /// <exception cref="FormatException">The path or the body is not valid. Enumerating can throw it too.</exception>
    public static IEnumerable<ReadOnlyMemory<byte>> Select(ReadOnlyMemory<byte> json, string path)
    {
        var segments = JsonQuery.ParsePath(path).Segments;
        if (segments.SelectMany(segment => segment.Selectors).Any(NeedsTree))
        {
            return JsonQuery.Select(json.Span, path).Select(match => (ReadOnlyMemory<byte>)Encoding.UTF8.GetBytes(match));
        }

        json = json[(json.Span.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0)..].TrimStart(" \t\r\n"u8);
        return segments.Aggregate<PathSegment, IEnumerable<ReadOnlyMemory<byte>>>(
            [json], (values, segment) => values.SelectMany(value => Apply(segment, value)));
    }

    private static bool NeedsTree(ISelector selector) =>
        selector is SliceSelector { Step: <= 0 } || (selector is FilterSelector && selector.ToString()!.Contains('$'));

    private static IEnumerable<ReadOnlyMemory<byte>> Apply(PathSegment segment, ReadOnlyMemory<byte> value)
    {
        if (value.Span is not [(byte)'{' or (byte)'[', ..])
        {
            return [];
        }

        var own = segment.Selectors.SelectMany(selector => Apply(selector, value));
        return segment.IsRecursive ? own.Concat(Children(value).SelectMany(child => Apply(segment, child))) : own;
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Apply(ISelector selector, ReadOnlyMemory<byte> value)
    {
        var isArray = value.Span[0] == '[';
        return selector switch
        {
            NameSelector member => isArray ? [] : Children(value, member.Name),
            IndexSelector item when isArray =>
                FromStart(item.Index) is >= 0 and var index ? Children(value).Skip(index).Take(1) : [],
            SliceSelector slice when isArray => Children(value)
                .Take(slice.End is { } end ? FromStart(end) : int.MaxValue).Skip(FromStart(slice.Start ?? 0))
                .Where((_, index) => index % (slice.Step ?? 1) == 0),
            WildcardSelector => Children(value),
            FilterSelector => Children(value).Where(child => Passes(selector, child)),
            _ => [],
        };

        int FromStart(int index) => index >= 0 ? index : index + Children(value).Count();
    }

    private static bool Passes(ISelector filter, ReadOnlyMemory<byte> candidate)
    {
        var parent = new JsonArray(JsonQuery.Parse(candidate.Span));
        try
        {
            return filter.Evaluate(JsonPath.Root.Evaluate(parent).Matches[0], parent).Any();
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            throw new FormatException($"the filter cannot be applied to this body: {error.Message}", error);
        }
    }

    /// <summary>The items of an array, or the values of an object's members: all of them, or those of one name.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Children(ReadOnlyMemory<byte> container, string? name = null)
    {
        var place = (Offset: 0, State: new JsonReaderState(Options));
        while (NextChild(container, name, ref place) is { } child)
        {
            yield return container[child];
        }
    }

    private static Range? NextChild(ReadOnlyMemory<byte> container, string? name, ref (int Offset, JsonReaderState State) place)
    {
        try
        {
            var reader = new Utf8JsonReader(container.Span[place.Offset..], isFinalBlock: true, place.State);
            while (reader.Read() && reader.TokenType is var token
                && (reader.CurrentDepth > 0 || reader.BytesConsumed + place.Offset == 1))
            {
                if (token == JsonTokenType.PropertyName && name is not null && !reader.ValueTextEquals(name))
                {
                    reader.Skip();
                }
                else if (token != JsonTokenType.PropertyName && reader.CurrentDepth > 0)
                {
                    var start = place.Offset + (int)reader.TokenStartIndex;
                    reader.Skip();
                    place = (place.Offset + (int)reader.BytesConsumed, reader.CurrentState);
                    return start..place.Offset;
                }
            }

            return null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("the body is not valid JSON", error);
        }
    }
}
