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
        var outermost = new Surroundings(new(), PostmanBehaviour.Default, ResponseScript.None);
        var folder = ReadFolder(collection, collection["info"]["name"].Words ?? source.Title, null, outermost);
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

    private Folder ReadFolder(JsonItem folder, string name, string? path, Surroundings around)
    {
        source.Place = path ?? name;
        var auth = PostmanAuth.Read(folder["auth"], source);
        var variables = Variables(folder["variable"]);
        var inner = new Surroundings(
            around.Auth.Inside(auth),
            around.Behaviour.With(folder["protocolProfileBehavior"], source),
            around.Tests.Then(Tests(folder)));
        return new(name)
        {
            Description = Description(folder),
            Defaults = AuthChain.Defaults(auth),
            Variables = variables,
            Items = [.. folder["item"].Items.Select(item => ReadItem(item, path, inner)).OfType<Item>()],
        };
    }

    private Item? ReadItem(JsonItem item, string? parent, Surroundings around)
    {
        var name = item["name"].Words;
        source.Place = $"{parent}{(parent is null ? "" : "/")}{name ?? "Unnamed"}";
        if (item["item"].IsArray)
        {
            return ReadFolder(item, name ?? "Unnamed", source.Place, around);
        }

        if (!item["request"].Exists)
        {
            source.Notice("It is neither a request nor a folder, and was left out.");
            return null;
        }

        var request = _requests.Read(item["request"], around.Behaviour.With(item["protocolProfileBehavior"], source));
        var saved = new SavedRequest(name ?? UrlText.NameOf(request), request)
        {
            Description = Description(item["request"]) ?? Description(item),
        };
        saved = around.Auth.Apply(saved, PostmanAuth.Read(item["request"]["auth"], source));
        saved = around.Tests.Then(Tests(item)).AddTo(saved);
        NoticeExtras(item);
        return saved;
    }

    private ResponseScript Tests(JsonItem owner)
    {
        var scripts = Scripts(owner).ToLookup(script => script.IsTest, script => script.Code);
        if (scripts[false].Any())
        {
            source.Notice("Its pre-request script was left out.");
        }

        return ResponseScript.Read(string.Join('\n', scripts[true]), source);
    }

    private void NoticeExtras(JsonItem item)
    {
        if (item["response"].Items.Any())
        {
            source.Notice("Its example responses were left out.");
        }

        if (item["variable"].Items.Any())
        {
            source.Notice("Its own variables were left out. Define them on its folder.");
        }
    }

    private static IEnumerable<(bool IsTest, string Code)> Scripts(JsonItem owner) =>
        from entry in owner["event"].Items
        where !entry["disabled"].IsTrue
        let code = entry["script"]["exec"].Or(entry["script"]["src"])
        let script = code.IsArray ? string.Join('\n', code.Items.Select(line => line.Value)) : code.Value
        where !string.IsNullOrWhiteSpace(script)
        select (entry["listen"].Text == "test", script);

    private ValueList<Variable> Variables(JsonItem rows) =>
    [
        .. from row in rows.Items
           let name = row["key"].Words ?? row["id"].Words
           where name is not null
           let disabled = row["disabled"].IsTrue || row["enabled"].IsFalse
           select ForeignTemplate.Variable(name, row["value"].Template(source), row["type"].Text == "secret", disabled),
    ];

    private static string? Description(JsonItem owner) => owner["description"]["content"].Or(owner["description"]).Words;

    /// <summary>What the collection and the folders around an item pass down to it.</summary>
    private sealed record Surroundings(AuthChain Auth, PostmanBehaviour Behaviour, ResponseScript Tests);
}
