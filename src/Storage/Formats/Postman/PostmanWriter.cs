using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Exporting;
using static Workbench.Storage.Formats.JsonText;
using Capture = Workbench.Engine.Replay.Capture;

namespace Workbench.Storage.Formats.Postman;

/// <summary>
/// Writes a Postman 2.1 collection. Postman's folders pass down no headers and hold no variables, so each request is written
/// with all that it inherits.
/// </summary>
internal sealed partial class PostmanWriter(ExportNotices notices)
{
    private const string Schema = "https://schema.getpostman.com/json/collection/v2.1.0/collection.json";

    public string Write(Collection collection, VariableSet? environment)
    {
        var (root, variables) = (collection.Root, new FlatVariables(collection.Root, environment));
        return Of(Object(
            ("info", Object(("name", root.Name), ("description", root.Description), ("schema", Schema))),
            ("variable", Array(variables.All.Select(variable => Row(variable.Name, Convert(variable.Value), variable.Disabled)))),
            ("item", Items([root], variables))));
    }

    private JsonArray Items(ValueList<Folder> folders, FlatVariables variables) =>
        Array(folders[^1].Items.Select(item => item is Folder folder
            ? Object(("name", folder.Name), ("description", folder.Description), ("item", Items(folders.Add(folder), variables)))
            : Item(new((SavedRequest)item, folders), variables)));

    private JsonObject Item(PlannedRequest planned, FlatVariables variables)
    {
        notices.Place = planned.Path;
        var plain = PlainRequest.Of(variables.Fill(planned), notices);
        var request = RequestJson.MapText(plain.Request, (_, text) => Convert(text));
        var headers = request.Headers.Where(header => header.Value is not null);
        var auth = request.Auth.Enabled ? PostmanAuth.Write(request.Auth) : null;
        notices.LeftOut(plain.Settings with
        {
            Auth = auth is null ? request.Auth : default,
            Redirects = new() { Protocols = request.Redirects.Protocols },
            Tls = request.Tls with { Insecure = false },
        });
        return Object(
            ("name", planned.Saved.Name),
            ("event", Events(planned.Saved)),
            ("protocolProfileBehavior", Behaviour(request, plain.Method)),
            ("request", Object(
                ("method", plain.Method),
                ("auth", auth),
                ("header", Array(headers.Select(header => Row(header.Name, header.Value, header.Disabled)))),
                ("body", Body(request)),
                ("url", Url(request)),
                ("description", planned.Saved.Description))));
    }

    private static JsonObject? Behaviour(Request request, string method)
    {
        var redirects = request.Redirects;
        var keepsPost = redirects.KeepPostOn301 || redirects.KeepPostOn302 || redirects.KeepPostOn303;
        var mayBePruned = method is not ("POST" or "PUT" or "PATCH") && request.Body.Kind != BodyKind.None;
        var removed = request.Headers.Where(header => header is { Value: null, Disabled: false })
            .Select(header => header.Name.ToLowerInvariant()).Distinct();
        var settings = Object(
            ("followRedirects", redirects.Follow ? null : false),
            ("maxRedirects", redirects.Max),
            ("followOriginalHttpMethod", keepsPost ? true : null),
            ("followAuthorizationHeader", redirects.Trusted ? true : null),
            ("strictSSL", request.Tls.Insecure ? false : null),
            ("disableCookies", request.Cookies.NoSharedJar ? true : null),
            ("disableBodyPruning", mayBePruned ? true : null),
            ("disabledSystemHeaders", removed.Any() ? Object([.. removed.Select(name => (name, (JsonNode?)true))]) : null));
        return settings.Count == 0 ? null : settings;
    }

    /// <summary>Postman reads the parts of a URL and ignores <c>raw</c>, unless the URL is one string.</summary>
    private static JsonNode Url(Request request)
    {
        if (request.DisabledParams.Count == 0)
        {
            return request.Url;
        }

        var parts = UrlParts().Match(request.Url).Groups;
        string? Part(string name) => parts[name].Success ? parts[name].Value : null;
        var query = (Part("query")?.Split('&') ?? []).Select(pair => pair.Split('=', 2))
            .Select(pair => Row(pair[0], pair.ElementAtOrDefault(1), false));
        return Object(
            ("raw", request.Url),
            ("protocol", Part("scheme")),
            ("host", Part("host")),
            ("port", Part("port")),
            ("path", Part("path")),
            ("query", Array(query.Concat(request.DisabledParams.Select(field => Row(field.Name, field.Value, disabled: true))))),
            ("hash", Part("hash")));
    }

    private JsonObject? Body(Request request)
    {
        var body = request.Body;
        var (mode, content) = body.Kind switch
        {
            BodyKind.Text => ("raw", (JsonNode?)(body.Text ?? "")),
            BodyKind.File => ("file", Object(("src", body.Path))),
            BodyKind.Form => ("urlencoded", Array(body.Fields.Select(field => Row(field.Name, field.Value, field.Disabled)))),
            BodyKind.Multipart => ("formdata", Array(body.Parts.Select(Part))),
            BodyKind.GraphQl => ("graphql", Object(("query", body.Text), ("variables", body.Variables))),
            _ => ("", null),
        };
        var isJson = mode == "raw" && MediaType.IsJson(request.Headers.Find("Content-Type")?.Value);
        return content is null
            ? null
            : Object(("mode", mode), (mode, content), ("options", isJson ? Object(("raw", Object(("language", "json")))) : null));
    }

    private JsonObject Part(FormPart part)
    {
        if (part.Headers.Count > 0 || part.Source == PartSource.FileContent)
        {
            var what = part.Headers.Count > 0 ? "headers" : "nameless file";
            notices.Add($"The format has no place for the {what} of form part {part.Name}.");
        }

        var isText = part.Source == PartSource.Text;
        return Object(
            ("key", part.Name),
            ("type", isText ? "text" : "file"),
            (isText ? "value" : "src", part.Value),
            ("contentType", part.ContentType),
            ("fileName", part.FileName),
            ("disabled", part.Disabled ? true : null));
    }

    /// <summary>Status checks and captures by a plain JSON path become a test script.</summary>
    private JsonArray? Events(SavedRequest saved)
    {
        var (checks, captures) = (saved.Checks.ToLookup(IsPlain), saved.Captures.ToLookup(IsPlain));
        notices.LeftOut(checks[false], captures[false]);
        JsonNode[] lines = [.. checks[true].Select(Statement), .. captures[true].Select(Statement)];
        var script = Object(("type", "text/javascript"), ("exec", Array(lines)));
        return lines.Length == 0 ? null : Array([Object(("listen", "test"), ("script", script))]);
    }

    private static bool IsPlain(Check check) =>
        check is { Subject: Subject.Status, Comparison: Comparison.Is, Disabled: false, Expected.Length: 3 }
        && check.Expected.All(char.IsAsciiDigit);

    private static bool IsPlain(Capture capture) =>
        capture is { Subject: Subject.JsonPath, Disabled: false }
        && PlainCapture().IsMatch($"{capture.Variable}={capture.Argument}");

    private static string Statement(Check check) =>
        $"pm.test(\"Status is {check.Expected}\", () => pm.response.to.have.status({check.Expected}));";

    private static string Statement(Capture capture) =>
        $"pm.collectionVariables.set(\"{capture.Variable}\", pm.response.json(){capture.Argument![1..]});";

    private static JsonObject Row(string name, string? value, bool disabled) =>
        Object(("key", name), ("value", value), ("disabled", disabled ? true : null));

    private string Convert(string template) => notices.Convert(template, PostmanText.NameFor);

    [GeneratedRegex(
        @"^(?:(?<scheme>[^:/?#]+)://)?(?<host>[^/?#]*?)(?::(?<port>\d+))?"
        + @"(?<path>/[^?#]*)?(?:\?(?<query>[^#]*))?(?:#(?<hash>(?s:.*)))?\z")]
    private static partial Regex UrlParts();

    [GeneratedRegex(@"^[\w.-]+=\$(?:\.[A-Za-z_]\w*|\[\d+\])+\z")]
    private static partial Regex PlainCapture();
}
