using System.Text.RegularExpressions;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Postman;

/// <summary>Reads the URL, headers and body of a Postman request.</summary>
internal sealed partial class PostmanRequests(ImportSource source)
{
    public Request Read(JsonItem request, PostmanBehaviour behaviour)
    {
        var draft = new RequestDraft(source) { Method = request["method"].Words ?? request["protocol"]["method"].Words };
        ReadUrl(draft, request.IsObject ? request["url"] : request);
        ReadHeaders(draft, request["header"]);
        foreach (var name in behaviour.RemovedHeaders.Where(name => name is "accept" or "user-agent" or "content-type"))
        {
            draft.Headers.AddRange(draft.Find(name) is null ? [new(name)] : []);
        }

        ReadBody(draft, request["body"]);
        var isPruned = !behaviour.KeepsBody && draft.Method?.ToUpperInvariant() is null or "GET" or "HEAD";
        if (request["body"]["disabled"].IsTrue || isPruned)
        {
            draft.Body = draft.Body with { Kind = BodyKind.None };
        }

        foreach (var setting in (string[])["proxy", "certificate"])
        {
            if (request[setting].Members.Any())
            {
                source.Notice($"Its {setting} settings were left out.");
            }
        }

        return draft.Build(behaviour.Settings);
    }

    private void ReadUrl(RequestDraft draft, JsonItem url)
    {
        var text = url.Text ?? url["raw"].Words ?? Assemble(url);
        var values = url["variable"].Items.Where(row => row["key"].Or(row["id"]).Exists)
            .ToLookup(row => row["key"].Or(row["id"]).Value, row => row["value"].Words);
        var pathEnd = text.IndexOfAny(['?', '#']) is >= 0 and var end ? end : text.Length;
        var path = PathVariable().Replace(text[..pathEnd], match => !values.Contains(match.Groups[1].Value)
            ? match.Value
            : values[match.Groups[1].Value].First() ?? ForeignTemplate.Reference(match.Groups[1].Value));
        draft.Url = PostmanText.Read(path + text[pathEnd..], source);

        var hasQuery = text.Contains('?');
        foreach (var row in url["query"].Items.Where(row => row["key"].Exists && (row["disabled"].IsTrue || !hasQuery)))
        {
            var value = row["value"].Template(source).Replace("&", "%26").Replace("#", "%23");
            draft.Query.Add(new(row["key"].Template(source), value, row["disabled"].IsTrue));
        }
    }

    private static string Assemble(JsonItem url)
    {
        static string Join(char joint, JsonItem parts) =>
            parts.Text ?? string.Join(joint, parts.Items.Select(part => part["value"].Or(part).Value));

        var scheme = url["protocol"].Words is { } protocol ? protocol + "://" : "";
        var port = url["port"].Words is { } number ? ":" + number : "";
        var path = url["path"].Exists ? "/" + Join('/', url["path"]).TrimStart('/') : "";
        return scheme + Join('.', url["host"]) + port + path;
    }

    private void ReadHeaders(RequestDraft draft, JsonItem headers)
    {
        var lines = headers.Text?.Split('\n') ?? headers.Items.Select(row => row.Text).OfType<string>();
        foreach (var pair in lines.Select(line => PostmanText.Read(line, source).Split(':', 2)).Where(pair => pair.Length == 2))
        {
            draft.AddHeader(pair[0].TrimStart('/'), pair[1], disabled: pair[0].StartsWith('/'));
        }

        foreach (var row in headers.Items)
        {
            draft.AddHeader(row["key"].Template(source), row["value"].Template(source), row["disabled"].IsTrue);
        }
    }

    private void ReadBody(RequestDraft draft, JsonItem body)
    {
        var mode = body["mode"].Words;
        var content = body[mode ?? "raw"];
        switch (mode)
        {
            case "raw" or null when content.Value != "":
                draft.Body = new() { Kind = BodyKind.Text, Text = content.Template(source) };
                draft.BodyType = body["options"]["raw"]["language"].Text switch
                {
                    "json" => MediaType.Json,
                    "xml" => "application/xml",
                    "html" => "text/html",
                    "javascript" => "application/javascript",
                    _ => "text/plain",
                };
                DropComments(draft);
                break;
            case "urlencoded" when content.Items.Any():
                draft.Body = new() { Kind = BodyKind.Form, Fields = [.. content.Items.Select(Field)] };
                break;
            case "urlencoded" when content.Words is not null:
                (draft.Body, draft.BodyType) = (new() { Kind = BodyKind.Text, Text = content.Template(source) }, MediaType.Form);
                break;
            case "formdata" when content.Items.Any():
                draft.Body = new() { Kind = BodyKind.Multipart, Parts = [.. content.Items.SelectMany(Parts)] };
                break;
            case "graphql":
                var variables = content["variables"].Template(source);
                draft.Body = new()
                {
                    Kind = BodyKind.GraphQl,
                    Text = content["query"].Template(source),
                    Variables = string.IsNullOrWhiteSpace(variables) ? null : variables,
                };
                break;
            case "file":
                ReadFileBody(draft, content);
                break;
            case not (null or "raw" or "urlencoded" or "formdata" or "none"):
                source.Notice($"Its {mode} body is not supported and was left out.");
                break;
        }
    }

    /// <summary>Postman lets a JSON body have comments, and takes them out when it sends.</summary>
    private void DropComments(RequestDraft draft)
    {
        if (draft is { BodyType: MediaType.Json, Body.Text: { } text }
            && StringOrComment().Replace(text, "$1") is var bare && bare != text)
        {
            source.Notice("The comments in its JSON body were taken out, as Postman does when it sends.");
            draft.Body = draft.Body with { Text = bare };
        }
    }

    private void ReadFileBody(RequestDraft draft, JsonItem file)
    {
        draft.BodyType = "application/octet-stream";
        if (file["src"].Words is not null)
        {
            draft.Body = new() { Kind = BodyKind.File, Path = file["src"].Template(source) };
        }
        else if (file["content"].Words is not null)
        {
            draft.Body = new() { Kind = BodyKind.Text, Text = file["content"].Template(source) };
        }
        else
        {
            source.Notice("Its body is a file, but none was chosen.");
        }
    }

    private Field Field(JsonItem row) => new(row["key"].Template(source), row["value"].Template(source), row["disabled"].IsTrue);

    private IEnumerable<FormPart> Parts(JsonItem row)
    {
        var field = Field(row);
        var part = new FormPart(field.Name, field.Value)
        {
            Disabled = field.Disabled,
            ContentType = row["contentType"].Words,
            FileName = row["fileName"].Words,
        };
        if (row["type"].Text != "file")
        {
            return [part];
        }

        var files = (row["src"].IsArray ? row["src"].Items : [row["src"]]).Where(file => file.Words is not null).ToList();
        if (files.Count > 0)
        {
            return files.Select(file => part with { Source = PartSource.File, Value = file.Template(source) });
        }

        source.Notice($"No file was chosen for its form part {part.Name}, which is switched off.");
        return [part with { Source = PartSource.File, Value = "", Disabled = true }];
    }

    [GeneratedRegex(@"(?<=/):([\w-]+)")]
    private static partial Regex PathVariable();

    [GeneratedRegex(@"(""(?>[^""\\]+|\\.)*""?)|//[^\r\n]*|/\*(?s:.*?)(?:\*/|\z)")]
    private static partial Regex StringOrComment();
}
