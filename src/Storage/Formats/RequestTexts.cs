using System.Text.Json;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats;

/// <summary>Lists every text in a request. Going through JSON means that no setting can be forgotten.</summary>
internal static class RequestTexts
{
    public static List<string> Of(Request request)
    {
        var texts = new List<string>();
        var json = JsonSerializer.SerializeToUtf8Bytes(request, RequestJson.Default.Request);
        for (var reader = new Utf8JsonReader(json); reader.Read();)
        {
            if (reader.TokenType == JsonTokenType.String)
            {
                texts.Add(reader.GetString()!);
            }
        }

        return texts;
    }
}
