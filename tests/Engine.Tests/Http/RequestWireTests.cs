using System.Text.RegularExpressions;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Http;

public sealed class RequestWireTests : IDisposable
{
    private const string Form = "Content-Type: application/x-www-form-urlencoded|";

    private readonly ScriptedServer _server = new(Reply.Ok());
    private readonly TempFolder _folder = new();

    /// <summary>The request without its Host line and default headers, with a bar for each CRLF.</summary>
    private string Wire => Regex.Replace(_server.Requests[^1], "-{24}[0-9a-f]{16}", "B").Replace("\r\n", "|")
        .Replace($"Host: 127.0.0.1:{_server.Port}|", "").Replace($"User-Agent: {Product.UserAgent}|Accept: */*|", "");

    [Theory]
    [InlineData("GET / HTTP/1.1|b: 1|A:2|b: 3|Empty:||", "-H", "b: 1", "-H", "A:2", "-H", "b: 3", "-H", "Empty;")]
    [InlineData("GET / HTTP/1.1||", "-A", "", "-H", "Accept:")]
    [InlineData("PURGE * HTTP/1.0||", "-X", "PURGE", "--request-target", "*", "-0")]
    [InlineData("POST / HTTP/1.1|Content-Length: 15|" + Form + "|a=1&q=a%26b+%2B", "-d", "a=1", "--data-urlencode", "q=a&b +")]
    [InlineData("GET /?a=%2f&b=1+2 HTTP/1.1||", "-G", "-d", "a=%2F", "--url-query", "b=1 2")]
    [InlineData(
        "POST / HTTP/1.1|Transfer-Encoding: chunked|" + Form + "|3|a=1|0||", "-d", "a=1", "-H", "Transfer-Encoding: chunked")]
    [InlineData("POST / HTTP/1.1|Content-Type: application/json|Accept: application/json|Content-Length: 2||{}", "--json", "{}",
        "-A", "")]
    [InlineData("GET / HTTP/1.1|Range: bytes=1-2|Cookie: a=1|If-Unmodified-Since: Sat, 01 Jan 2000 00:00:00 GMT||", "-r", "1-2",
        "-b", "a=1", "-z", "-1 Jan 2000")]
    [InlineData("GET / HTTP/1.1|Connection: close, TE|TE: gzip||", "--tr-encoding", "-H", "Connection: close")]
    public async Task Options_give_the_bytes_that_curl_sends(string expected, params string[] options)
    {
        await Client.SendAsync([_server.Url, .. options]);

        Assert.Equal(expected, Wire);
    }

    [Fact]
    public async Task A_form_has_typed_parts_and_an_exact_length()
    {
        await Client.SendAsync(_server.Url, "-F", "a\"=1", "-F", $"f=@{_folder.Write("x.png", "PNG")};encoder=base64");

        Assert.Equal(
            "POST / HTTP/1.1|Content-Length: 312|Content-Type: multipart/form-data; boundary=B||"
            + "--B|Content-Disposition: form-data; name=\"a%22\"||1|--B|Content-Disposition: form-data; name=\"f\"; filename=\"x.png\"|"
            + "Content-Type: image/png|Content-Transfer-Encoding: base64||UE5H|--B--|",
            Wire);
    }

    [Fact]
    public async Task A_resumed_upload_takes_the_file_name_and_skips_what_was_sent()
    {
        await Client.SendAsync(_server.Url, "-T", _folder.Write("a b", "12345"), "-C", "2", "--expect100-timeout", "0.01");

        Assert.Equal("PUT /a%20b HTTP/1.1|Content-Range: bytes 2-4/5|Content-Length: 3|Expect: 100-continue||345", Wire);
    }

    [Fact]
    public async Task Standard_input_goes_in_chunks()
    {
        using var client = new Client { Options = new() { StandardInput = () => new MemoryStream("a\nb"u8.ToArray()) } };

        await client.RunAsync(_server.Url, "-T", "-", "--crlf", "-H", "Expect:");

        Assert.Equal("PUT / HTTP/1.1|Transfer-Encoding: chunked||4|a|b|0||", Wire);
    }

    [Fact]
    public async Task GraphQl_is_wrapped_in_json_with_its_variables_as_typed()
    {
        using var client = new Client();

        await client.RunAsync(new Request
        {
            Url = _server.Url,
            Body = new() { Kind = BodyKind.GraphQl, Text = "{ a(b: \"c\") }", Variables = "{\"n\": 1.50}" }
        });

        Assert.EndsWith("""||{"query":"{ a(b: \"c\") }","variables":{"n": 1.50}}""", Wire);
    }

    [Fact]
    public async Task A_missing_file_is_named_and_nothing_is_sent()
    {
        var sent = await Client.SendAsync(_server.Url, "-d", "@" + _folder.PathOf("absent"));

        Assert.Equal((ErrorCode.ReadFailed, 0), (sent.Code, _server.Connections));
        Assert.Contains("absent", sent.Result.Error.Message);
    }

    [Fact]
    public async Task A_body_is_held_back_when_the_server_answers_the_expectation_with_an_error()
    {
        using var server = new ScriptedServer(Reply.Status(417), Reply.Ok()) { IgnoresExpectedBody = true };

        var sent = await Client.SendAsync(server.Url, "-T", _folder.Write("f", "data"), "--expect100-timeout", "60");

        Assert.Equal("PUT 417, PUT 200", sent.Chain);
        Assert.Equal([0, 4], sent.Hops.Select(hop => hop.BodyBytesSent));
        Assert.DoesNotContain("Expect", server.Requests[1]);
    }

    [Fact]
    public async Task An_etag_is_compared_and_saved_in_one_file()
    {
        using var server = new ScriptedServer(Reply.Ok("", "ETag: \"v1\""), Reply.Status(304));
        string[] arguments = [server.Url, "--etag-compare", _folder.PathOf("etag"), "--etag-save", _folder.PathOf("etag")];

        await Client.SendAsync(arguments);
        await Client.SendAsync(arguments);

        Assert.Contains("If-None-Match: \"v1\"\r\n", server.Requests[1]);
        Assert.Equal("\"v1\"\n", File.ReadAllText(_folder.PathOf("etag")));
    }

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }
}
