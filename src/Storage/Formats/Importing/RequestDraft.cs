using System.Text.RegularExpressions;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// Collects a request as other tools describe it (method, URL, headers, body) and builds the one that sends the same. The
/// two differ where curl's defaults show through, such as the Content-Type of a plain body.
/// </summary>
internal sealed partial class RequestDraft(ImportSource source)
{
    public string? Method { get; set; }
    public string Url { get; set; } = "";

    /// <summary>Added to the URL's own query. Names and values are already encoded.</summary>
    public List<Field> Query { get; } = [];

    public List<Header> Headers { get; } = [];
    public Body Body { get; set; }

    /// <summary>The type of a text or file body that no header gives; null sends none.</summary>
    public string? BodyType { get; set; }

    public string? ContentType => Find("Content-Type") is { } header ? header.Value : BodyType;

    public Header? Find(string name) => Headers.Find(header => !header.Disabled && header.Is(name));

    /// <summary>Rows without a name are what other tools' editors leave behind.</summary>
    public void AddHeader(string name, string value, bool disabled = false)
    {
        if (LineBreak().IsMatch(name + value.Trim()))
        {
            source.Notice($"Line breaks in the header {LineBreak().Replace(name, " ")} became spaces.");
        }

        if (name.Trim() != "")
        {
            Headers.Add(new(LineBreak().Replace(name.Trim(), " "), LineBreak().Replace(value.Trim(), " "), disabled));
        }
    }

    /// <param name="settings">Gives everything that this draft does not hold.</param>
    public Request Build(Request settings)
    {
        var method = Method?.Trim().ToUpperInvariant() is [_, ..] given ? given : "GET";
        if (!Token().IsMatch(method))
        {
            source.Notice("Its method is not one word, so GET is used.");
            method = "GET";
        }

        if (Url.Trim() == "")
        {
            source.Notice("It has no URL.");
        }

        var body = LabelledBody();
        var request = settings with
        {
            Url = UrlText.WithQuery(Url.Trim(), Query.Where(field => !field.Disabled)),
            DisabledParams = [.. Query.Where(field => field.Disabled)],
            Headers = [.. Headers],
            Body = body,

            // Whoever asks for a coding expects to have it undone.
            Http = settings.Http with { Compressed = settings.Http.Compressed || Find("Accept-Encoding") is not null },
        };
        return request.WithMethod(method);
    }

    private Body LabelledBody()
    {
        // The engine works these out for the bytes that it really sends.
        Headers.RemoveAll(header => header.Is("Content-Length") || (Body.Kind == BodyKind.Multipart && IsFormData(header)));
        if (Body.Kind is not (BodyKind.Text or BodyKind.File))
        {
            return Body;
        }

        var isJson = Body.Kind == BodyKind.Text && MediaType.IsJson(ContentType);
        if (Find("Content-Type") is null && !(isJson && BodyType == MediaType.Json))
        {
            Headers.Add(new("Content-Type", BodyType));
        }

        // A JSON body would otherwise ask for JSON in return, as curl's --json does.
        if (isJson && Find("Accept") is null)
        {
            Headers.Add(new("Accept", "*/*"));
        }

        return isJson ? Body with { Kind = BodyKind.Json } : Body;
    }

    private static bool IsFormData(Header header) =>
        header.Is("Content-Type") && MediaType.Of(header.Value) == MediaType.Multipart;

    [GeneratedRegex(@"[\r\n\0]+")]
    private static partial Regex LineBreak();

    [GeneratedRegex(@"^[A-Z0-9_.-]+\z")]
    private static partial Regex Token();
}
