using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SharpYaml;
using SharpYaml.Events;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// Rewrites YAML as JSON. It works on the parser's events so that depth, and what aliases expand to, are refused before they
/// cost anything, and so that merge keys work.
/// </summary>
internal sealed partial class YamlInput
{
    private readonly IParser _parser;
    private readonly ImportSource _source;
    private readonly Dictionary<string, Anchored> _anchors = [];
    private readonly long _maxSize;
    private long _size;
    private int _deepest;

    private YamlInput(string text, ImportSource source)
    {
        _parser = Parser.CreateParser(new StringReader(text), 2 * ImportSource.MaxDepth);
        _source = source;
        _maxSize = (10L * text.Length) + (4 << 20);
    }

    private int Line => _parser.Current!.Start.Line + 1;

    /// <exception cref="ImportException">It is not YAML, or it is past a limit.</exception>
    public static string ToJson(string text, ImportSource source)
    {
        try
        {
            var root = new YamlInput(text, source).ReadDocument();
            return root?.ToJsonString(new JsonSerializerOptions { MaxDepth = ImportSource.MaxDepth + 1 }) ?? "null";
        }
        catch (YamlException error)
        {
            var isTab = text.Split('\n').ElementAtOrDefault(error.End.Line)?.TrimStart(' ') is ['\t', ..];
            var cause = isTab ? "It is indented with a tab; use spaces." : Position().Replace(error.Message, "");
            throw source.Error($"this is not valid YAML. {cause}", error.End.Line + 1);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or IndexOutOfRangeException)
        {
            throw source.Error("this is not valid YAML. Check it with a YAML validator.");
        }
    }

    private JsonNode? ReadDocument()
    {
        while (_parser.MoveNext() && _parser.Current is StreamStart or DocumentStart)
        {
        }

        var root = ReadNode(depth: 1);
        if (_parser.MoveNext() && _parser.MoveNext() && _parser.Current is DocumentStart
            && _parser.MoveNext() && _parser.Current is not Scalar { Value: "" })
        {
            _source.Notice($"Only the first YAML document was read; another starts at line {Line}.");
        }

        return root;
    }

    private JsonNode? ReadNode(int depth)
    {
        if (_parser.Current is AnchorAlias alias)
        {
            return Repeat(alias.Value, depth);
        }

        var (start, sizeBefore, deepestBefore) = (_parser.Current as NodeEvent, _size, _deepest);
        _deepest = depth <= ImportSource.MaxDepth ? depth : throw _source.TooDeep(Line);
        _size += 16 + ((start as Scalar)?.Value.Length ?? 0);
        var node = start switch
        {
            MappingStart => ReadMapping(depth),
            SequenceStart => ReadSequence(depth),
            Scalar scalar => ValueOf(scalar),
            _ => null,
        };
        if (!string.IsNullOrEmpty(start?.Anchor))
        {
            _anchors[start.Anchor] = new(node, _size - sizeBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private JsonNode? Repeat(string name, int depth)
    {
        var anchored = _anchors.GetValueOrDefault(name)
            ?? throw _source.Error($"the alias *{name} has no complete anchor before it. Define &{name} first.", Line);
        if ((_size += anchored.Size) > _maxSize)
        {
            throw _source.Error("the YAML aliases expand to many times the size of the file. Use $ref in their place.", Line);
        }

        _deepest = Math.Max(_deepest, depth + anchored.Height);
        return _deepest <= ImportSource.MaxDepth ? anchored.Node?.DeepClone() : throw _source.TooDeep(Line);
    }

    private JsonArray ReadSequence(int depth)
    {
        var items = new JsonArray();
        while (_parser.MoveNext() && _parser.Current is not SequenceEnd)
        {
            items.Add(ReadNode(depth + 1));
        }

        return items;
    }

    private JsonObject ReadMapping(int depth)
    {
        var members = new JsonObject();
        while (_parser.MoveNext() && _parser.Current is not MappingEnd)
        {
            var key = ReadNode(depth + 1)?.ToString() ?? "null";
            _parser.MoveNext();
            var value = ReadNode(depth + 1);
            if (key != "<<")
            {
                members[key] = value;
                continue;
            }

            var others = (value as JsonArray ?? Enumerable.Repeat(value, 1)).OfType<JsonObject>();
            foreach (var (name, merged) in others.SelectMany(other => other))
            {
                members.TryAdd(name, merged?.DeepClone());
            }
        }

        return members;
    }

    private static JsonNode? ValueOf(Scalar scalar) => scalar.Value switch
    {
        _ when scalar.Style != ScalarStyle.Plain || scalar.Tag == "tag:yaml.org,2002:str" => scalar.Value,
        "" or "~" or "null" or "Null" or "NULL" => null,
        "true" or "True" or "TRUE" => true,
        "false" or "False" or "FALSE" => false,
        var text => Number().IsMatch(text) ? JsonNode.Parse(text) : text,
    };

    [GeneratedRegex(@"^-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"^\(Lin.*?\): ")]
    private static partial Regex Position();

    private sealed record Anchored(JsonNode? Node, long Size, int Height);
}
