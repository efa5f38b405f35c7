using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.OpenApi;

/// <summary>Reads OpenAPI 2 and 3 as one request an operation, in a folder for each tag. Nothing is fetched.</summary>
internal sealed class OpenApiReader(ImportSource source, int fileLength)
{
    private const string BaseUrl = "baseUrl";

    private readonly OpenApiRequests _requests = new(source, new(source, fileLength));

    public static bool Recognises(JsonItem root) => root["openapi"].Or(root["swagger"]).Text is not null;

    public Collection Read(JsonItem root)
    {
        try
        {
            return Read(Parse(root));
        }
        catch (Exception error) when (error is not (ImportException or OutOfMemoryException))
        {
            // The library reads lazily and throws all kinds of exception for a malformed description.
            throw source.Error(
                $"this OpenAPI description cannot be read. {Excerpt.Of(error.Message, 200)} Check it with a validator.");
        }
    }

    private OpenApiDocument Parse(JsonItem root)
    {
        var version = root["openapi"].Or(root["swagger"]).Value;
        if (version.Split('.') is not (["2", ..] or ["3"] or ["3", "0" or "1" or "2", ..]))
        {
            throw source.Error($"OpenAPI {Excerpt.Of(version)} is not supported. Versions 2.0 to 3.2 are.");
        }

        var json = JsonObject.Create(root.Element)!;
        json[root["openapi"].Exists ? "openapi" : "swagger"] =
            version switch { ['2', ..] => "2.0", "3" => "3.0.0", _ => version };
        new OpenApiReferences(json, source, fileLength).Normalise();
        var settings = new OpenApiReaderSettings { LoadExternalRefs = false, RuleSet = ValidationRuleSet.GetEmptyRuleSet() };
        var (document, diagnostic) = new OpenApiJsonReader().Read(json, new("openapi://imported/"), settings);
        var faults = (diagnostic?.Errors ?? [])
            .Select(error => $"{Excerpt.Of(error.Message, 200)} {Excerpt.Of(error.Pointer, 200)}".Trim()).ToList();
        faults.ForEach(fault => source.Notice($"A fault in the description was passed over: {fault}"));
        return document ?? throw source.Error($"this OpenAPI description cannot be read. {faults.FirstOrDefault()}");
    }

    private Collection Read(OpenApiDocument document)
    {
        var servers = document.Servers ?? [];
        var auth = OpenApiSecurity.Read(document.Security, source);
        var items = ReadOperations(document, new AuthChain().Inside(auth));
        source.Place = null;
        foreach (var webhook in document.Webhooks?.Keys ?? [])
        {
            source.Notice($"The webhook {webhook} was left out, since it is the server that sends it.");
        }

        var root = new Folder(string.IsNullOrWhiteSpace(document.Info?.Title) ? source.Title : document.Info.Title)
        {
            Description = document.Info?.Description,
            Defaults = AuthChain.Defaults(auth),
            Variables = [.. servers.Take(1).Select(server => new Variable(BaseUrl, UrlOf(server))), .. _requests.Variables],
            Items = items,
        };
        return new(root, servers.Count > 1 ? [.. servers.Select(EnvironmentOf)] : []);
    }

    private static VariableSet EnvironmentOf(OpenApiServer server)
    {
        var url = UrlOf(server);
        return new(Excerpt.Of(server.Description) is [_, ..] name ? name : url.Split("://")[^1], [new(BaseUrl, url)]);
    }

    private ValueList<Item> ReadOperations(OpenApiDocument document, AuthChain chain)
    {
        var descriptions = (document.Tags ?? new HashSet<OpenApiTag>()).ToLookup(tag => tag.Name, tag => tag.Description);
        var byTag =
            from path in document.Paths ?? []
            from operation in path.Value?.Operations ?? []
            where operation.Value is not null
            let saved = ReadOperation(path.Key, path.Value, operation.Key, operation.Value, chain)
            group (Item)saved by operation.Value.Tags?.FirstOrDefault()?.Reference.Id;
        return
        [
            .. byTag.SelectMany(tagged => tagged.Key is [_, ..] tag
                ? [new Folder(tag) { Description = descriptions[tag].FirstOrDefault(), Items = [.. tagged] }]
                : tagged.AsEnumerable()),
        ];
    }

    private SavedRequest ReadOperation(
        string path, IOpenApiPathItem item, HttpMethod method, OpenApiOperation operation, AuthChain chain)
    {
        var title = source.Place = $"{method.Method} {path}";
        var server = operation.Servers?.FirstOrDefault() ?? item.Servers?.FirstOrDefault();
        var start = server is null ? ForeignTemplate.Reference(BaseUrl) : UrlOf(server);
        var parameters = (operation.Parameters ?? []).Concat(item.Parameters ?? [])
            .Where(parameter => parameter?.Name is not null).DistinctBy(parameter => (parameter.Name, parameter.In));
        var request = _requests.Read(method.Method, start, path, [.. parameters], operation);
        if (operation.Callbacks?.Count > 0)
        {
            source.Notice("Its callbacks were left out, since it is the server that sends them.");
        }

        var name = new[] { operation.Summary, operation.OperationId, title }.First(text => !string.IsNullOrWhiteSpace(text));
        var saved = new SavedRequest(Excerpt.Of(name, 200), request) { Description = operation.Description?.Trim() };
        return chain.Apply(saved, OpenApiSecurity.Read(operation.Security, source));
    }

    /// <summary>A relative URL means the host that served the description, which only the user knows.</summary>
    private static string UrlOf(OpenApiServer server)
    {
        var url = OpenApiRequests.Parameter().Replace(server.Url ?? "", match =>
            server.Variables?.TryGetValue(match.Groups[1].Value, out var variable) == true
                ? Excerpt.Of(variable?.Default, 200)
                : match.Value);
        url = Template.Escape(url.Replace("openapi://imported", "").TrimEnd('/'));
        return url.StartsWith("//", StringComparison.Ordinal) ? "https:" + url : url is "" or ['/', ..] ? "{{host}}" + url : url;
    }
}
