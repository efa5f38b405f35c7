using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Workbench.Engine;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using static Workbench.Storage.Formats.JsonText;

namespace Workbench.Storage.Formats.Har;

/// <summary>Writes a run as an HTTP archive, version 1.2: a page for each request, and an entry for each of its hops.</summary>
internal static class HarWriter
{
    private const int BodyLimit = 10 << 20;

    public static string Write(Run run, bool withSecrets) => Of(json => Write(json, run, withSecrets));

    public static void Write(Stream output, Run run, bool withSecrets) =>
        JsonText.Write(output, json => Write(json, run, withSecrets));

    /// <summary>One request at a time, since the bodies together can be large.</summary>
    private static void Write(Utf8JsonWriter json, Run run, bool withSecrets)
    {
        json.WriteStartObject();
        json.WriteStartObject("log");
        json.WriteString("version", "1.2");
        json.WritePropertyName("creator");
        Object(("name", "Workbench"), ("version", Product.Version)).WriteTo(json);
        json.WritePropertyName("pages");
        Array(run.Results.Select(Page)).WriteTo(json);
        json.WriteStartArray("entries");
        foreach (var (index, result) in run.Results.Index())
        {
            run.WithBodies(result, whole => Entries(whole, index, withSecrets)).ForEach(entry => entry.WriteTo(json));
            json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static JsonObject Page(SendResult result, int index) => Object(
        ("startedDateTime", Time(result.Transfer.StartedAt)),
        ("id", PageId(index)),
        ("title", result.Path),
        ("pageTimings", Object()));

    private static List<JsonObject> Entries(SendResult result, int index, bool withSecrets)
    {
        using var redacted = withSecrets || result.IsRedacted ? null : Redaction.Of(result, BodyLimit);
        var transfer = (redacted ?? result).Transfer;
        var exchanges = transfer.Hops.Where(hop => hop.Kind != HopKind.Step);
        return [.. exchanges.Select(hop => Entry(hop, transfer.StartedAt, PageId(index)))];
    }

    private static string PageId(int index) => $"request_{index + 1}";

    private static JsonObject Entry(Hop hop, DateTimeOffset transferStart, string page)
    {
        var timings = Timings(hop.Times);
        return Object(
            ("pageref", page),
            ("startedDateTime", Time(transferStart + hop.Times.Start)),
            ("time", Math.Round(timings.Where(phase => phase.Name != "ssl").Sum(phase => Math.Max(phase.Milliseconds, 0)), 3)),
            ("request", Request(hop)),
            ("response", Response(hop)),
            ("cache", Object()),
            ("timings", Object([.. timings.Select(phase => (phase.Name, (JsonNode?)phase.Milliseconds))])),
            ("serverIPAddress", hop.Connection?.RemoteAddress),
            ("connection", hop.Connection?.Id.ToString(CultureInfo.InvariantCulture)),
            ("comment", hop.Reason));
    }

    private static JsonObject Request(Hop hop)
    {
        var headers = hop.Sent?.Headers ?? [];
        var query = hop.Url.Split('#')[0].Split('?', 2) is [_, var text] ? text.Split('&') : [];
        var body = hop.Capture?.SentBody is { Length: > 0 } sent ? Content(sent, headers, encodingName: "_encoding") : null;
        return Object(
            ("method", hop.Method),
            ("url", hop.Url),
            ("httpVersion", hop.Sent?.Version ?? ""),
            ("cookies", Pairs(headers.ValuesOf("Cookie").SelectMany(value => value.Split(';')), value => value)),
            ("headers", Rows(headers)),
            ("queryString", Pairs(query, value => Percent.Decode(value.Replace('+', ' ')))),
            ("postData", body),
            ("headersSize", -1),
            ("bodySize", hop.BodyBytesSent));
    }

    private static JsonObject Response(Hop hop)
    {
        var headers = hop.Response?.Headers ?? [];
        var content = Content(hop.Capture?.Body, headers, encodingName: "encoding");
        content.Insert(0, "size", hop.Capture?.Body is { IsTruncated: false } body ? body.Length : hop.BodyBytesReceived);
        return Object(
            ("status", hop.Status),
            ("statusText", hop.Response?.Reason ?? ""),
            ("httpVersion", hop.Response?.Version ?? ""),
            ("cookies", Pairs(headers.ValuesOf("Set-Cookie").Select(value => value.Split(';')[0]), value => value)),
            ("headers", Rows(headers)),
            ("content", content),
            ("redirectURL", hop.Location ?? ""),
            ("headersSize", -1),
            ("bodySize", hop.Response is null ? -1 : hop.BodyBytesReceived),
            ("_error", hop.Error?.Message));
    }

    /// <param name="encodingName">The specification gives a request's body no encoding, so there it is an extension.</param>
    private static JsonObject Content(CapturedBytes? body, ValueList<Field> headers, string encodingName)
    {
        var bytes = body?.ToArray(BodyLimit) ?? [];
        var isText = Utf8.IsValid(bytes);
        var isCut = body is { IsTruncated: true } or { Length: > BodyLimit };
        return Object(
            ("mimeType", headers.ValueOf("Content-Type") ?? ""),
            ("text", isText ? Encoding.UTF8.GetString(bytes) : Convert.ToBase64String(bytes)),
            (encodingName, isText ? null : "base64"),
            ("comment", isCut ? "Only the start of the body was kept." : null));
    }

    /// <summary>-1 marks a phase that was not needed. The connect time includes TLS, as the specification asks.</summary>
    private static (string Name, double Milliseconds)[] Timings(HopTimes times)
    {
        var at = times.Start;
        double Until(TimeSpan? end, double otherwise)
        {
            var start = at;
            at = end > at ? end.Value : at;
            return end is null ? otherwise : Math.Round((at - start).TotalMilliseconds, 3);
        }

        return
        [
            ("dns", Until(times.Resolved, -1)),
            ("connect", Until(times.Secured ?? times.Connected, -1)),
            ("ssl", times.Secured - times.Connected is { } tls ? Math.Round(tls.TotalMilliseconds, 3) : -1),
            ("send", Until(times.Sent, 0)),
            ("wait", Until(times.FirstByte ?? times.End, 0)),
            ("receive", Until(times.End, 0)),
        ];
    }

    private static JsonArray Pairs(IEnumerable<string> pairs, Func<string, string> decode) => Rows(
        pairs.Where(pair => pair != "").Select(pair => pair.Trim().Split('=', 2))
            .Select(pair => new Field(decode(pair[0]), decode(pair.ElementAtOrDefault(1) ?? ""))));

    private static JsonArray Rows(IEnumerable<Field> fields) =>
        Array(fields.Select(field => Object(("name", field.Name), ("value", field.Value))));

    private static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
}
