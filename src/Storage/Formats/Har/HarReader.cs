using System.Buffers.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Har;

/// <summary>Reads an HTTP archive as one request an entry. Nothing in it is a template.</summary>
internal sealed class HarReader(ImportSource source)
{
    /// <summary>Each redirect is an entry of its own, and each entry holds the cookies that it sent.</summary>
    private static readonly Request Settings = new() { Url = "", Cookies = new() { NoSharedJar = true } };

    public static bool Recognises(JsonItem root) => root["log"]["entries"].IsArray;

    public Collection Read(JsonItem root)
    {
        source.Notice("The recorded responses and timings were left out.");
        return new(new(source.Title) { Items = [.. root["log"]["entries"].Items.Select(ReadEntry).OfType<SavedRequest>()] });
    }

    private SavedRequest? ReadEntry(JsonItem entry, int index)
    {
        source.Place = $"Entry {index + 1}";
        var recorded = entry["request"];
        var url = recorded["url"].Value;
        if (!Schemes.Supported.Contains(url.Split(':', 2)[0].ToLowerInvariant()))
        {
            source.Notice(
                url == "" ? "It has no URL and was left out." : $"{Excerpt.Of(url, 40)} cannot be sent and was left out.");
            return null;
        }

        var draft = new RequestDraft(source) { Method = recorded["method"].Text, Url = Template.Escape(url) };
        ReadHeaders(draft, recorded, host: url.Split('/', '?', '#').ElementAtOrDefault(2));
        ReadBody(draft, recorded);
        var request = draft.Build(Settings);
        return new(UrlText.NameOf(request), request) { Description = entry["comment"].Words };
    }

    private static void ReadHeaders(RequestDraft draft, JsonItem recorded, string? host)
    {
        var isWebSocket = draft.Url.StartsWith("ws", StringComparison.OrdinalIgnoreCase);
        foreach (var header in recorded["headers"].Items.Select(Field))
        {
            var isMadeWhenSent = header.Name.ToLowerInvariant() switch
            {
                [':', ..] or "transfer-encoding" or "proxy-connection" => true,
                "host" => header.Value == host,
                "connection" or "upgrade" => isWebSocket,
                "sec-websocket-key" or "sec-websocket-version" or "sec-websocket-extensions" => isWebSocket,
                _ => false,
            };
            if (!isMadeWhenSent)
            {
                draft.AddHeader(header.Name, header.Value);
            }
        }

        if (draft.Find("Cookie") is null && recorded["cookies"].Items.Any())
        {
            var cookies = recorded["cookies"].Items.Select(Field).Select(cookie => $"{cookie.Name}={cookie.Value}");
            draft.AddHeader("Cookie", string.Join("; ", cookies));
        }
    }

    private void ReadBody(RequestDraft draft, JsonItem recorded)
    {
        var body = recorded["postData"];
        draft.BodyType = body["mimeType"].Words is { } type ? Template.Escape(type) : null;
        if (body["text"].Text is [_, ..] text)
        {
            var isBase64 = body["encoding"].Or(body["_encoding"]).Text == "base64" && Base64.IsValid(text);
            var content = isBase64 ? RawText.Decode(Convert.FromBase64String(text)) : text;
            draft.Body = new() { Kind = BodyKind.Text, Text = Template.Escape(content) };
            if (text.Contains("; filename=\"", StringComparison.Ordinal) && !isBase64)
            {
                source.Notice("It uploads a file, whose content browsers often leave out of an archive. Check the body.");
            }
        }
        else if (body["params"].Items.Any())
        {
            draft.Body = MediaType.Of(draft.ContentType) == MediaType.Multipart
                ? new() { Kind = BodyKind.Multipart, Parts = [.. body["params"].Items.Select(Part)] }
                : new() { Kind = BodyKind.Form, Fields = [.. body["params"].Items.Select(Field)] };
        }
        else if (recorded["bodySize"].Number > 0)
        {
            source.Notice("Its body was not recorded.");
        }
    }

    private FormPart Part(JsonItem row)
    {
        var (field, fileName) = (Field(row), row["fileName"].Words);
        if (fileName is not null && field.Value == "")
        {
            source.Notice($"The content of its upload {Excerpt.Of(fileName)} was not recorded.");
        }

        return new(field.Name, field.Value)
        {
            FileName = fileName is null ? null : Template.Escape(fileName),
            ContentType = row["contentType"].Words is { } type ? Template.Escape(type) : null,
        };
    }

    private static Field Field(JsonItem row) => new(Template.Escape(row["name"].Value), Template.Escape(row["value"].Value));
}
