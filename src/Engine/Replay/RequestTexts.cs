using System.Text.Json;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>Lists every text in a request. Going through JSON means that no setting can be forgotten.</summary>
internal static class RequestTexts
{
    /// <summary>The names that a request refers to, each once.</summary>
    public static IEnumerable<string> References(Request template) => References(Of(template));

    public static IEnumerable<string> References(IEnumerable<string> templates) =>
        templates.Where(text => text.Contains("{{", StringComparison.Ordinal))
            .SelectMany(Template.References).Select(reference => reference.Name).Distinct();

    public static List<string> Of(Request request)
    {
        // The body is set apart, since it can be too large to copy.
        var texts = new List<string>();
        var rest = request with { Body = request.Body with { Text = null } };
        var json = JsonSerializer.SerializeToUtf8Bytes(rest, RequestJson.Default.Request);
        for (var reader = new Utf8JsonReader(json); reader.Read();)
        {
            if (reader.TokenType == JsonTokenType.String)
            {
                texts.Add(reader.GetString()!);
            }
        }

        return request.Body.Text is { } body ? [.. texts, body] : texts;
    }
}
