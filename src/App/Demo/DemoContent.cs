using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Workbench.App.Demo;

/// <summary>The shop's pages and JSON documents.</summary>
internal static class DemoContent
{
    private static readonly string[] Teas = ["Assam", "Sencha", "Oolong", "Rooibos", "Earl Grey", "Maté", "雪芽"];

    public static JsonNode Order() => JsonNode.Parse("""
        {
          "order": 1042,
          "status": "confirmed",
          "total": 24.50,
          "items": [{ "name": "Sencha", "quantity": 2, "price": 8.50 }, { "name": "Earl Grey", "quantity": 1, "price": 7.50 }],
          "gift": false,
          "note": null
        }
        """)!;

    /// <summary>Differs with every call and by region, so that two runs have something to compare.</summary>
    public static JsonObject Stock(string? region, int call) => new()
    {
        ["region"] = region,
        ["currency"] = region == "us" ? "USD" : "EUR",
        ["stock"] = new JsonObject { ["Assam"] = 120, ["Sencha"] = Math.Max(0, 80 - (2 * call)), ["Oolong"] = 35 },
    };

    public static JsonObject Echo(DemoExchange call) => new()
    {
        ["method"] = call.Method,
        ["target"] = call.Target,
        ["headers"] = new JsonArray([.. call.Headers.Select(header => (JsonNode)$"{header.Name}: {header.Value}")]),
        ["body"] = call.Body,
    };

    /// <summary>About 5 MB on one line.</summary>
    public static byte[] Catalog()
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteStartArray("products");
            for (var id = 1; id <= 75_000; id++)
            {
                json.WriteStartObject();
                json.WriteNumber("id", id);
                json.WriteString("name", $"{Teas[id % Teas.Length]} no. {id}");
                json.WriteNumber("price", 3 + (id * 37 % 2000 / 100m));
                json.WriteBoolean("inStock", id % 11 != 0);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return bytes.ToArray();
    }

    public static byte[] Page(string title, string content) => Encoding.UTF8.GetBytes(
        $"<!doctype html><html><head><title>{title}</title></head><body><h1>{title}</h1><main>{content}</main></body></html>");

    public static byte[] SignInPage() => Page(
        "Sign in", """<form method="post" action="/login"><input name="user"><input type="password" name="password"></form>""");
}
