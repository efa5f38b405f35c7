using System.Text.Json;
using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Insomnia;

/// <summary>Reads the URL, headers, body and auth of an Insomnia request.</summary>
internal sealed partial class InsomniaRequests(ImportSource source, InsomniaText text)
{
    public Request Read(JsonItem request)
    {
        var values = request["pathParameters"].Items.Select(Field).ToLookup(row => row.Name, row => row.Value);
        var draft = new RequestDraft(source)
        {
            Method = request["method"].Text,
            Url = PathParameter().Replace(text.Read(request["url"]), match =>
                values[match.Groups[1].Value].FirstOrDefault() is [_, ..] value ? UrlText.Encode(value) : match.Value),
        };
        var encodes = !request["settingEncodeUrl"].IsFalse;
        draft.Query.AddRange(request["parameters"].Items.Select(Field).Where(row => row.Name != "")
            .Select(row => encodes ? row with { Name = UrlText.Encode(row.Name), Value = UrlText.Encode(row.Value) } : row));
        ReadHeaders(draft, request);
        ReadBody(draft, request["body"], isTemplate: !request["settingDisableRenderRequestBody"].IsTrue);
        return draft.Build(new()
        {
            Url = "",
            Redirects = new() { Follow = request["settingFollowRedirects"].Text != "off" },
            Cookies = new() { NoSharedJar = request["settingSendCookies"].IsFalse },
            Http = new() { PathAsIs = request["settingRebuildPath"].IsFalse },
        });
    }

    public void ReadHeaders(RequestDraft draft, JsonItem owner)
    {
        foreach (var row in owner["headers"].Items.Select(Field))
        {
            draft.AddHeader(row.Name, row.Value, row.Disabled);
        }
    }

    /// <summary>Null when it is inherited.</summary>
    public ImportedAuth? ReadAuth(JsonItem auth)
    {
        string Get(string key) => text.Read(auth[key]);
        var read = auth["type"].Words switch
        {
            null => null,
            "none" => ImportedAuth.None,
            "basic" => ImportedAuth.Password(AuthSchemes.Basic, Get("username"), Get("password")),
            "digest" => ImportedAuth.Password(AuthSchemes.Digest, Get("username"), Get("password")),
            "ntlm" => ImportedAuth.Password(AuthSchemes.Ntlm, Get("username"), Get("password")),
            "bearer" when auth["prefix"].Words is null or "Bearer" => ImportedAuth.Bearer(Get("token")),
            "bearer" => ImportedAuth.ApiKey("header", "Authorization", $"{Get("prefix")} {Get("token")}"),
            "apikey" =>
                ImportedAuth.SavedApiKey(Get("addTo").Replace("queryParams", "query"), Get("key"), Get("value"), source),
            "iam" =>
                ImportedAuth.Aws(Get("accessKeyId"), Get("secretAccessKey"), Get("region"), Get("service"), Get("sessionToken")),
            "netrc" => new(new AuthOptions { Enabled = true, Netrc = NetrcMode.Required }),
            "oauth2" when Get("grantType") == "client_credentials" =>
                ImportedAuth.ClientCredentials(Get, Get("credentialsInBody") == "true", source),
            "oauth2" => ImportedAuth.OtherGrant("", source),
            var type => ImportedAuth.Unsupported(type, source),
        };
        return read is not null && auth["disabled"].IsTrue ? new(read.Options with { Enabled = false }) : read;
    }

    private void ReadBody(RequestDraft draft, JsonItem body, bool isTemplate)
    {
        draft.BodyType = body["mimeType"].Words;
        var rows = body["params"].Items.Where(row => row["name"].Value != "");
        draft.Body = draft.BodyType switch
        {
            MediaType.Form when !body["text"].Exists => new() { Kind = BodyKind.Form, Fields = [.. rows.Select(Field)] },
            MediaType.Multipart when !body["text"].Exists => new() { Kind = BodyKind.Multipart, Parts = [.. rows.Select(Part)] },
            "application/graphql" when ReadGraphQl(body["text"].Value) is { } query => query,
            _ when body["fileName"].Words is not null => new() { Kind = BodyKind.File, Path = text.Read(body["fileName"]) },
            _ when body["text"].Value == "" => default,
            _ when isTemplate => new() { Kind = BodyKind.Text, Text = text.Read(body["text"]) },
            _ => new() { Kind = BodyKind.Text, Text = Template.Escape(body["text"].Value) },
        };
    }

    /// <summary>Null when the text is more than a query and variables; it is then sent as it is.</summary>
    private Body? ReadGraphQl(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = new JsonItem(document.RootElement);
            var variables = root["variables"].Exists ? text.Read(root["variables"]) : null;
            return root["query"].Exists && root["operationName"].Words is null
                ? new() { Kind = BodyKind.GraphQl, Text = text.Read(root["query"]), Variables = variables }
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private FormPart Part(JsonItem row)
    {
        var (field, path) = (Field(row), text.Read(row["fileName"]));
        return row["type"].Text == "file"
            ? new(field.Name, path, PartSource.File) { Disabled = field.Disabled || path == "" }
            : new(field.Name, field.Value) { Disabled = field.Disabled };
    }

    private Field Field(JsonItem row) => new(text.Read(row["name"]), text.Read(row["value"]), row["disabled"].IsTrue);

    [GeneratedRegex(@"(?<=/):([\w-]+)")]
    private static partial Regex PathParameter();
}
