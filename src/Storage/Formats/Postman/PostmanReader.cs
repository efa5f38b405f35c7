using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Postman;

/// <summary>Reads Postman's collections, versions 2.0 and 2.1, and its environment files.</summary>
internal sealed class PostmanReader(ImportSource source)
{
    private readonly PostmanRequests _requests = new(source);

    public static bool IsCollection(JsonItem root) => Unwrap(root)["item"].IsArray;

    public static bool IsEnvironment(JsonItem root) => Unwrap(root)["values"].IsArray;

    public Collection ReadCollection(JsonItem root)
    {
        var collection = Unwrap(root);
        var folder = ReadFolder(
            collection, collection["info"]["name"].Words ?? source.Title, null, new(), PostmanBehaviour.Default);
        return new(folder with { Description = Description(collection["info"].Or(collection)) });
    }

    public Collection ReadEnvironment(JsonItem root)
    {
        var environment = Unwrap(root);
        var name = environment["name"].Words ?? source.Title;
        return new(new(name), [new(name, Variables(environment["values"]))]);
    }

    /// <summary>Postman's web API wraps what its application exports.</summary>
    private static JsonItem Unwrap(JsonItem root) =>
        root["collection"].Or(root["environment"]) is { IsObject: true } inner ? inner : root;

    private Folder ReadFolder(JsonItem folder, string name, string? path, AuthChain chain, PostmanBehaviour behaviour)
    {
        source.Place = path ?? name;
        var auth = PostmanAuth.Read(folder["auth"], source);
        var variables = Variables(folder["variable"]);
        foreach (var (kind, _) in Scripts(folder))
        {
            source.Notice($"Its {kind} script was left out.");
        }

        (chain, behaviour) = (chain.Inside(auth), behaviour.With(folder["protocolProfileBehavior"], source));
        return new(name)
        {
            Description = Description(folder),
            Defaults = AuthChain.Defaults(auth),
            Variables = variables,
            Items = [.. folder["item"].Items.Select(item => ReadItem(item, path, chain, behaviour)).OfType<Item>()],
        };
    }

    private Item? ReadItem(JsonItem item, string? parent, AuthChain chain, PostmanBehaviour behaviour)
    {
        var name = item["name"].Words;
        source.Place = $"{parent}{(parent is null ? "" : "/")}{name ?? "Unnamed"}";
        if (item["item"].IsArray)
        {
            return ReadFolder(item, name ?? "Unnamed", source.Place, chain, behaviour);
        }

        if (!item["request"].Exists)
        {
            source.Notice("It is neither a request nor a folder, and was left out.");
            return null;
        }

        var request = _requests.Read(item["request"], behaviour.With(item["protocolProfileBehavior"], source));
        var saved = new SavedRequest(name ?? UrlText.NameOf(request), request)
        {
            Description = Description(item["request"]) ?? Description(item),
        };
        return WithExtras(chain.Apply(saved, PostmanAuth.Read(item["request"]["auth"], source)), item);
    }

    private SavedRequest WithExtras(SavedRequest saved, JsonItem item)
    {
        foreach (var (kind, script) in Scripts(item))
        {
            if (kind == "test")
            {
                saved = ResponseScript.Apply(saved, script, source);
            }
            else
            {
                source.Notice($"Its {kind} script was left out.");
            }
        }

        if (item["response"].Items.Any())
        {
            source.Notice("Its example responses were left out.");
        }

        if (item["variable"].Items.Any())
        {
            source.Notice("Its own variables were left out. Define them on its folder.");
        }

        return saved;
    }

    private static IEnumerable<(string Kind, string Script)> Scripts(JsonItem owner) =>
        from entry in owner["event"].Items
        where !entry["disabled"].IsTrue
        let code = entry["script"]["exec"].Or(entry["script"]["src"])
        let script = code.IsArray ? string.Join('\n', code.Items.Select(line => line.Value)) : code.Value
        where !string.IsNullOrWhiteSpace(script)
        select (entry["listen"].Text == "test" ? "test" : "pre-request", script);

    private ValueList<Variable> Variables(JsonItem rows) =>
    [
        .. from row in rows.Items
           let name = row["key"].Words ?? row["id"].Words
           where name is not null
           let disabled = row["disabled"].IsTrue || row["enabled"].IsFalse
           select ForeignTemplate.Variable(name, row["value"].Template(source), row["type"].Text == "secret", disabled),
    ];

    private static string? Description(JsonItem owner) => owner["description"]["content"].Or(owner["description"]).Words;
}
