using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Insomnia;

/// <summary>Reads version 4 of Insomnia's export, a flat list of resources that name their parents.</summary>
internal sealed class InsomniaReader
{
    private readonly ImportSource _source;
    private readonly List<JsonItem> _resources;
    private readonly ILookup<string, int> _children;
    private readonly HashSet<int> _seen = [];
    private readonly InsomniaText _text;
    private readonly InsomniaRequests _requests;
    private readonly Dictionary<SavedRequest, string> _ids = new(ReferenceEqualityComparer.Instance);
    private readonly List<VariableSet> _environments = [];
    private readonly HashSet<string> _environmentNames;

    /// <summary>From the folders that are being read.</summary>
    private ResponseScript _tests = ResponseScript.None;

    public InsomniaReader(JsonItem root, ImportSource source)
    {
        _source = source;
        _resources = [.. root["resources"].Items.OrderBy(resource => resource["metaSortKey"].Number ?? 0)];
        _children = Enumerable.Range(0, _resources.Count).ToLookup(index => _resources[index]["parentId"].Value);
        _text = new(source, _resources.ToLookup(resource => resource["_id"].Value, NameOf));
        _requests = new(source, _text);
        var environments = _resources.Where(resource => resource["_type"].Text == "environment").ToList();
        var ids = environments.Select(environment => environment["_id"].Value).ToHashSet();
        _environmentNames =
        [
            .. environments.Where(environment => ids.Contains(environment["parentId"].Value))
                .SelectMany(environment => environment["data"].Members).Select(member => member.Name),
        ];
    }

    public static bool Recognises(JsonItem root) => root["_type"].Text == "export" && root["resources"].IsArray;

    public Collection Read()
    {
        var all = Enumerable.Range(0, _resources.Count).ToList();
        var workspaces = ReadAll(all.Where(index => TypeOf(index) == "workspace"), null, new(), 0);
        var root = workspaces is [Folder only] ? only : new(_source.Title) { Items = [.. workspaces] };

        // A partial export leaves parents out; folders go first so that they keep what is inside them.
        var strays = ReadAll(all.OrderBy(index => TypeOf(index) != "request_group"), null, new(), 0);
        return new((Folder)WithCaptures(root with { Items = [.. root.Items, .. strays] }), [.. _environments]);
    }

    private static string NameOf(JsonItem resource) => resource["name"].Words ?? "Unnamed";

    private string TypeOf(int index) => _resources[index]["_type"].Value;

    private List<Item> ReadAll(IEnumerable<int> indexes, string? parent, AuthChain chain, int depth) =>
        [.. indexes.Where(_seen.Add).Select(index => ReadResource(_resources[index], parent, chain, depth)).OfType<Item>()];

    private Item? ReadResource(JsonItem resource, string? parent, AuthChain chain, int depth)
    {
        _source.Place = parent is null ? NameOf(resource) : $"{parent}/{NameOf(resource)}";
        switch (resource["_type"].Value)
        {
            case "workspace":
                return ReadFolder(resource, null, chain, depth + 1);
            case "request_group":
                return ReadFolder(resource, _source.Place, chain, depth + 1);
            case "request" or "websocket_request":
                return ReadRequest(resource, chain);
            case "environment":
                _environments.Add(new(NameOf(resource), [.. Variables(resource["data"])]));
                return null;
            case "cookie_jar" when !resource["cookies"].Items.Any():
            case "api_spec" when resource["contents"].Words is null:
                return null;
            case var type:
                _source.Notice($"This {type.Replace('_', ' ')} resource is not supported and was left out.");
                return null;
        }
    }

    private Folder ReadFolder(JsonItem folder, string? path, AuthChain chain, int depth)
    {
        if (depth > ImportSource.MaxDepth)
        {
            throw _source.TooDeep();
        }

        var auth = _requests.ReadAuth(folder["authentication"]);
        var headers = new RequestDraft(_source);
        _requests.ReadHeaders(headers, folder);
        NoticePreRequestScript(folder);
        NoticeHiddenVariables(folder["environment"]);
        var outerTests = _tests;
        _tests = _tests.Then(ResponseScript.Read(folder["afterResponseScript"].Value, _source));

        // The environment right under a workspace is its base, which the ones under that override.
        var children = _children[folder["_id"].Value];
        var bases = children.Where(index => TypeOf(index) == "environment" && _seen.Add(index))
            .Select(index => _resources[index]["data"]);
        var read = new Folder(NameOf(folder))
        {
            Description = folder["description"].Words,
            Defaults = AuthChain.Defaults(auth, [.. headers.Headers]),
            Variables = [.. bases.Append(folder["environment"]).SelectMany(data => Variables(data))],
            Items = [.. ReadAll(children, path, chain.Inside(auth), depth)],
        };
        _tests = outerTests;
        return read;
    }

    private SavedRequest ReadRequest(JsonItem resource, AuthChain chain)
    {
        var saved = new SavedRequest(NameOf(resource), _requests.Read(resource)) { Description = resource["description"].Words };
        saved = chain.Apply(saved, _requests.ReadAuth(resource["authentication"]));
        NoticePreRequestScript(resource);
        saved = _tests.Then(ResponseScript.Read(resource["afterResponseScript"].Value, _source)).AddTo(saved);
        _text.Links.Pass(_ids[saved] = resource["_id"].Value);
        return saved;
    }

    private void NoticePreRequestScript(JsonItem owner)
    {
        if (owner["preRequestScript"].Words is not null)
        {
            _source.Notice("Its pre-request script was left out.");
        }
    }

    /// <summary>In Insomnia a folder's variables win over the chosen environment's. Here it is the other way round.</summary>
    private void NoticeHiddenVariables(JsonItem variables)
    {
        foreach (var name in variables.Members.Select(member => member.Name).Where(_environmentNames.Contains))
        {
            _source.Notice($"Its variable {Excerpt.Of(name)} is also in an environment, and here the environment wins.");
        }
    }

    /// <summary>Nested values get the dotted names that templates reach them by.</summary>
    private IEnumerable<Variable> Variables(JsonItem data, string prefix = "") =>
        data.Members.SelectMany(member => member.Value.IsObject
            ? Variables(member.Value, Excerpt.Of($"{prefix}{member.Name}.", 300))
            : [ForeignTemplate.Variable(prefix + member.Name, _text.Read(member.Value))]);

    private Item WithCaptures(Item item) => item is Folder folder
        ? folder with { Items = [.. folder.Items.Select(WithCaptures)] }
        : _text.Links.WithCaptures((SavedRequest)item, _ids[(SavedRequest)item]);
}
