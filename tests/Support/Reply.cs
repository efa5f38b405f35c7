using System.Text;

namespace Workbench.Support;

/// <summary>What a <see cref="ScriptedServer"/> does with one request. Text is Latin-1, so it can hold any bytes.</summary>
internal sealed record Reply(Func<Stream, CancellationToken, Task> Write, bool Closes = false)
{
    /// <summary>Never answers.</summary>
    public static Reply Stall { get; } = new((_, token) => Task.Delay(Timeout.Infinite, token));

    public static implicit operator Reply(string raw) => Raw(raw);

    public static Reply Raw(string raw) =>
        new((stream, token) => stream.WriteAsync(Encoding.Latin1.GetBytes(raw), token).AsTask());

    /// <summary>A complete response with a UTF-8 body.</summary>
    public static Reply Status(int status, string body = "", params string[] headers)
    {
        var bytes = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(body));
        var reason = Microsoft.AspNetCore.WebUtilities.ReasonPhrases.GetReasonPhrase(status);
        var lines = string.Concat(headers.Select(header => header + "\r\n"));
        return $"HTTP/1.1 {status} {reason}\r\n{lines}Content-Length: {bytes.Length}\r\n\r\n{bytes}";
    }

    public static Reply Ok(string body = "", params string[] headers) => Status(200, body, headers);

    public static Reply Redirect(int status, string location, params string[] headers) =>
        Status(status, "", [$"Location: {location}", .. headers]);

    public Reply ThenClose() => this with { Closes = true };

    public Reply Then(Reply next) => new(async (stream, token) =>
    {
        await Write(stream, token);
        await next.Write(stream, token);
    }, next.Closes);
}
