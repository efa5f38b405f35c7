using System.Text;
using System.Text.Json;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Cli.Trace;

/// <summary>
/// The JSON form of <c>workbench trace</c>. It is written member by member, so that no renaming in the model changes it.
/// </summary>
internal static class TraceJson
{
    public static string Of(TransferTrace trace)
    {
        var result = trace.Result;
        using var bytes = new MemoryStream();
        JsonOutput.Write(bytes, json =>
        {
            json.WriteString("url", result.Hops[0].Kind == HopKind.Tunnel ? result.Hops[0].Request?.Url : result.Hops[0].Url);
            json.WriteString("effectiveUrl", result.EffectiveUrl);
            json.WriteString("startedAt", result.StartedAt);
            json.WriteMilliseconds("durationMs", result.Duration);
            json.WriteNumber("status", result.Status);
            json.WriteNumber("exitCode", (int)(result.Error?.Code ?? ErrorCode.None));
            WriteError(json, result.Error);
            json.WriteNumber("redirects", result.Redirects);
            json.WriteNumber("retries", result.Retries);
            json.WriteObjects("hops", result.Hops, hop => WriteHop(json, hop));
            json.WriteObjects("findings", trace.Findings, finding => WriteFinding(json, finding));
        });
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void WriteHop(Utf8JsonWriter json, Hop hop)
    {
        json.WriteNumber("number", hop.Number);
        json.WriteString("kind", Word(hop.Kind));
        json.WriteString("cause", Word(hop.Cause));
        json.WriteString("reason", hop.Reason);
        json.WriteStrings("changes", hop.Changes.Select(change => change.Text));
        json.WriteString("method", hop.Method);
        json.WriteString("url", hop.Url);
        json.WriteString("target", hop.Sent?.Target);
        json.WriteNumber("status", hop.Status);
        json.WriteString("statusText", hop.Response?.Reason);
        json.WriteString("httpVersion", hop.Kind == HopKind.Step ? null : hop.Response?.Version);
        json.WriteString("location", hop.Location);
        WriteError(json, hop.Error);
        json.WriteStrings("notes", hop.Notes.Select(note => note.Text));
        WriteTimes(json, hop);
        json.WriteNumber("bytesSent", hop.BytesSent);
        json.WriteNumber("bytesReceived", hop.BytesReceived);
        json.WriteNumber("bodyBytesSent", hop.BodyBytesSent);
        json.WriteNumber("bodyBytesReceived", hop.BodyBytesReceived);
        WriteObject(json, "connection", hop.Connection, connection => WriteConnection(json, connection, hop.ReusedConnection));
        WriteHeaders(json, "requestHeaders", hop.Sent?.Headers ?? default);
        json.WriteObjects("interim", hop.Interim, interim =>
        {
            json.WriteNumber("status", interim.Status);
            WriteHeaders(json, "headers", interim.Headers);
        });
        WriteHeaders(json, "responseHeaders", hop.Response?.Headers ?? default);
        WriteHeaders(json, "trailers", hop.Trailers);
        json.WriteObjects("cookies", hop.Cookies, cookie =>
        {
            json.WriteString("action", Word(cookie.Action));
            json.WriteString("name", cookie.Name);
            json.WriteString("reason", cookie.Reason);
        });
        json.WriteObjects("dialogue", hop.Dialogue, line =>
        {
            json.WriteString("direction", Word(line.Direction));
            json.WriteString("text", line.Text);
        });
    }

    private static void WriteError(Utf8JsonWriter json, TransferError? failure) => WriteObject(json, "error", failure, error =>
    {
        json.WriteNumber("code", (int)error.Code);
        json.WriteString("message", error.Message);
    });

    private static void WriteTimes(Utf8JsonWriter json, Hop hop)
    {
        json.WriteMilliseconds("delayMs", hop.Delay);
        json.WriteMilliseconds("startMs", hop.Times.Start);
        json.WriteMilliseconds("durationMs", hop.Times.End - hop.Times.Start ?? default);
        WriteObject(json, "phasesMs", PhaseSpan.Of(hop, hop.Times.Start), spans =>
        {
            foreach (var phase in spans.GroupBy(span => span.Name.ToLowerInvariant()))
            {
                json.WriteMilliseconds(phase.Key, new(phase.Sum(span => span.Length.Ticks)));
            }
        });
    }

    private static void WriteConnection(Utf8JsonWriter json, ConnectionInfo connection, bool isReused)
    {
        json.WriteNumber("id", connection.Id);
        json.WriteBoolean("reused", isReused);
        json.WriteString("address", connection.RemoteAddress);
        json.WriteNumber("port", connection.RemotePort);
        json.WriteString("proxy", connection.Proxy);
        WriteObject(json, "tls", connection.Tls, tls =>
        {
            json.WriteString("version", tls.Version);
            json.WriteString("cipher", tls.Cipher);
            json.WriteString("alpn", tls.Alpn);
            json.WriteBoolean("verified", tls.Verified);
            json.WriteObjects("chain", tls.Chain, certificate =>
            {
                json.WriteString("subject", certificate.Subject);
                json.WriteString("issuer", certificate.Issuer);
                json.WriteStrings("names", certificate.Names);
                json.WriteString("notBefore", certificate.NotBefore);
                json.WriteString("notAfter", certificate.NotAfter);
            });
        });
    }

    private static void WriteFinding(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("kind", Word(finding.Kind));
        json.WriteString("severity", Word(finding.Severity));
        json.WriteNumber("hop", finding.Hop);
        json.WriteString("text", finding.Text);
        json.WriteString("fix", finding.Fix?.Label);
        json.WriteString("option", finding.Fix?.Option);
    }

    private static void WriteHeaders(Utf8JsonWriter json, string name, ValueList<Field> headers) =>
        json.WriteObjects(name, headers, header =>
        {
            json.WriteString("name", header.Name);
            json.WriteString("value", header.Value);
        });

    private static void WriteObject<T>(Utf8JsonWriter json, string name, T? value, Action<T> writeMembers)
        where T : class
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeMembers(value);
        json.WriteEndObject();
    }

    private static string Word(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
