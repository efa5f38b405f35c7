using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Workbench.Engine.Requests;

namespace Workbench.App.Demo;

/// <summary>One HTTP/1.1 request to the demo server, and the ways to answer it.</summary>
internal sealed partial class DemoExchange(Stream stream, double pace, CancellationToken token)
{
    private const int LongestLine = 16 * 1024;
    private const int MostHeaders = 200;
    private const int LargestBody = 16 << 20;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public Stream Stream => stream;
    public CancellationToken Token => token;
    public string Method { get; private set; } = "";
    public string Target { get; private set; } = "";
    public ValueList<Field> Headers { get; private set; }
    public string Body { get; private set; } = "";
    public bool EndsConnection { get; set; }

    public string Path => Target.Split('?')[0];

    /// <summary>Null at the end of the connection.</summary>
    /// <exception cref="IOException">What came is not HTTP, or is too large.</exception>
    public static async Task<DemoExchange?> ReadAsync(Stream stream, double pace, CancellationToken token)
    {
        var exchange = new DemoExchange(stream, pace, token);
        if ((await exchange.ReadLineAsync()).Split(' ') is not [var method, var target, var version])
        {
            return null;
        }

        (exchange.Method, exchange.Target) = (method, target);
        while ((await exchange.ReadLineAsync()).Split(':', 2) is [var name, var value] && exchange.Headers.Count < MostHeaders)
        {
            exchange.Headers = exchange.Headers.Add(new(name, value.Trim()));
        }

        exchange.EndsConnection = version != "HTTP/1.1" || exchange.Header("Connection") == "close";
        exchange.Body = Encoding.UTF8.GetString(await exchange.ReadBodyAsync());
        return exchange;
    }

    public string? Header(string name) => Headers.ValueOf(name);

    /// <summary>A query parameter or a form field.</summary>
    public string? Parameter(string name) => $"{Target[Path.Length..].TrimStart('?')}&{Body}".Split('&')
        .Select(pair => pair.Split('=', 2)).Where(pair => pair.Length == 2 && pair[0] == name)
        .Select(pair => WebUtility.UrlDecode(pair[1])).FirstOrDefault();

    public Task PauseAsync(int milliseconds) => Task.Delay(TimeSpan.FromMilliseconds(milliseconds * pace), token);

    public Task JsonAsync(int status, JsonNode json, params string[] headers) =>
        ReplyAsync(status, "application/json", Encoding.UTF8.GetBytes(json.ToJsonString(Readable)), headers);

    public Task ErrorAsync(int status, string error, params string[] headers) =>
        JsonAsync(status, new JsonObject { ["error"] = error }, headers);

    public Task RedirectAsync(int status, string location, params string[] headers) =>
        HeadAsync(status, [$"Location: {location}", .. headers, "Content-Length: 0"]);

    public async Task ReplyAsync(int status, string type, byte[] body, params string[] headers)
    {
        await HeadAsync(status, [$"Content-Type: {type}", .. headers, $"Content-Length: {body.Length}"]);
        await PauseAsync(25);
        await WriteAsync(body);
    }

    public async Task HeadAsync(int status, params string[] headers)
    {
        // .NET has another name first for two of these.
        var reason = status switch
        {
            200 => "OK",
            302 => "Found",
            307 => "Temporary Redirect",
            _ => WordStart().Replace(((HttpStatusCode)status).ToString(), " "),
        };
        var lines = string.Concat(headers.Select(header => header + "\r\n"));
        var head = $"HTTP/1.1 {status} {reason}\r\nServer: workbench-demo\r\n{lines}\r\n";
        await stream.WriteAsync(Encoding.UTF8.GetBytes(head), token);
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> body) => Method == "HEAD" ? default : stream.WriteAsync(body, token);

    private async Task<byte[]> ReadBodyAsync()
    {
        if (Header("Expect") is not null)
        {
            await HeadAsync(100);
        }

        if (Header("Transfer-Encoding") is null)
        {
            return await ReadBytesAsync(Header("Content-Length") ?? "0", NumberStyles.None, LargestBody);
        }

        var body = new List<byte>();
        for (var more = true; more; await ReadLineAsync())
        {
            var chunk = await ReadBytesAsync(await ReadLineAsync(), NumberStyles.AllowHexSpecifier, LargestBody - body.Count);
            body.AddRange(chunk);
            more = chunk.Length > 0;
        }

        return [.. body];
    }

    private async Task<byte[]> ReadBytesAsync(string length, NumberStyles style, int most)
    {
        var fits = uint.TryParse(length, style, null, out var count) && count <= most;
        var bytes = new byte[fits ? count : throw new IOException("The body's length is wrong or too large.")];
        await stream.ReadExactlyAsync(bytes, token);
        return bytes;
    }

    /// <summary>Byte by byte, so that nothing is read ahead of a WebSocket that takes the stream over.</summary>
    private async Task<string> ReadLineAsync()
    {
        var (line, next) = (new StringBuilder(), new byte[1]);
        while (await stream.ReadAsync(next, token) == 1 && next[0] != '\n')
        {
            line.Append(line.Length < LongestLine ? (char)next[0] : throw new IOException("The line is too long."));
        }

        return line.ToString().TrimEnd('\r');
    }

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();
}
