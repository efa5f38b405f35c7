using Workbench.Engine.Auth.Ntlm;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Http;

/// <summary>Corners that the manual leaves open. The expected values are what curl 7.88.1 does.</summary>
public class CurlQuirkTests
{
    private const string Chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";

    private static readonly string NtlmChallenge =
        "WWW-Authenticate: NTLM " + Convert.ToBase64String([.. NtlmReader.Signature, 2, .. new byte[23]]);

    [Theory]
    [InlineData("-G --json {} U", "GET /?{} HTTP/1.1|Host: H|Content-Type: application/json|Accept: application/json")]
    [InlineData("-G -d a#b U", "GET /?a HTTP/1.1|Host: H|Accept: */*")]
    [InlineData("-x U --proxy-header Accept: --proxy-header Host:z --proxy-header Proxy-Connection:x http://h.test",
        "GET http://h.test/ HTTP/1.1|Host: h.test|Accept: */*|Proxy-Connection:x")]
    [InlineData("-x U http://[::1%25lo]:81/",
        "GET http://[::1]:81/ HTTP/1.1|Host: [::1]:81|Accept: */*|Proxy-Connection: Keep-Alive")]
    [InlineData("-x U -u a:@ ftp://h.test/", "GET ftp://a:%40@h.test/ HTTP/1.1|Host: h.test:21|Authorization: Basic YTpA|"
        + "Accept: */*|Proxy-Connection: Keep-Alive")]
    [InlineData("--http2 -b a=b U", "GET / HTTP/1.1|Host: H|Accept: */*|Connection: Upgrade, HTTP2-Settings|Upgrade: h2c|"
        + "HTTP2-Settings: AAMAAABkAAQCAAAAAAIAAAAA|Cookie: a=b")]
    public async Task The_request_is_curls(string command, string head)
    {
        using var server = new ScriptedServer(Reply.Ok("ok"));

        var sent = await Client.SendAsync(["-A", "", .. command.Split(' ').Select(word => word == "U" ? server.Url : word)]);

        Assert.Equal("ok", sent.Body);
        Assert.Equal(head + "||", server.Requests[0].Replace("\r\n", "|").Replace($"127.0.0.1:{server.Port}", "H"));
    }

    [Theory]
    [InlineData("HTTP/1.1 0200 OK\r\n\r\n", 1, 0)]
    [InlineData("HTTP/1.1 200 O\0K\r\n\r\n", 8, 200)]
    [InlineData("HTTP/1.1 404 X\r\nno colon\r\n\r\n", 8, 404)]
    [InlineData("HTTP/1.1 100 Continue\r\n\r\njunk", 1, 100)]
    public async Task A_broken_head_keeps_the_status_that_was_read(string response, int code, int status)
    {
        using var server = new ScriptedServer(Reply.Raw(response).ThenClose());

        var sent = await Client.SendAsync(server.Url);

        Assert.Equal((code, status), ((int)sent.Code, sent.Result.Status));
    }

    [Fact]
    public async Task Data_after_a_size_line_that_reads_as_zero_does_not_pass_for_trailers()
    {
        using var server = new ScriptedServer(Chunked + "0x2\r\nab\r\n0\r\n\r\n");

        Assert.Equal(ErrorCode.ReceiveFailed, (await Client.SendAsync(server.Url)).Code);
    }

    [Theory]
    [InlineData("2", "Content-Length: 2\r\n")]
    [InlineData("99999999999999999999", "")]
    public async Task A_body_that_is_too_large_is_refused_before_the_blank_line(string length, string shown)
    {
        using var server = new ScriptedServer($"HTTP/1.1 200 OK\r\nContent-Length: {length}\r\n\r\nab");

        var sent = await Client.SendAsync("--max-filesize", "1", server.Url);

        Assert.Equal((ErrorCode.FileTooLarge, "HTTP/1.1 200 OK\r\n" + shown), (sent.Code, sent.HeaderLines));
    }

    [Fact]
    public async Task One_coding_too_many_is_refused_at_its_line()
    {
        const string Five = "Content-Encoding: gzip, gzip, gzip, gzip, gzip";
        using var server = new ScriptedServer(Reply.Ok("x", Five, "Content-Encoding: gzip"));

        var sent = await Client.SendAsync("--compressed", server.Url);

        Assert.Equal((ErrorCode.BadContentEncoding, $"HTTP/1.1 200 OK\r\n{Five}\r\n"), (sent.Code, sent.HeaderLines));
    }

    [Theory]
    [InlineData("Content-Range: bytes */8")]
    [InlineData("X: 1")]
    public async Task The_page_of_a_416_is_not_added_to_a_resumed_file(string header)
    {
        using var server = new ScriptedServer(Reply.Status(416, "page", header));

        var sent = await Client.SendAsync("-C", "8", server.Url);

        Assert.Equal((ErrorCode.None, ""), (sent.Code, sent.Body));
    }

    [Theory]
    [InlineData("-L", false)]
    [InlineData("--location-trusted", true)]
    public async Task A_login_in_a_location_goes_to_another_origin_only_on_trust(string option, bool isSent)
    {
        using var other = new ScriptedServer(Reply.Ok());
        using var first = new ScriptedServer(Reply.Redirect(302, other.Url.Replace("//", "//c:d@")));

        await Client.SendAsync(option, first.Url);

        Assert.Equal(isSent, other.Requests[0].Contains("Authorization: Basic Yzpk"));
    }

    [Fact]
    public async Task An_upload_from_a_pipe_can_be_resumed()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var client = new Client { Options = new() { StandardInput = () => new MemoryStream("abcde"u8.ToArray()) } };

        await client.RunAsync("-T", "-", "-C", "2", "-H", "Expect:", server.Url);

        Assert.EndsWith("\r\n\r\n3\r\ncde\r\n0\r\n\r\n", server.Requests[0]);
    }

    [Fact]
    public async Task Bytes_past_the_end_of_a_challenge_do_not_cost_the_connection()
    {
        using var server = new ScriptedServer($"HTTP/1.1 401 X\r\n{NtlmChallenge}\r\nContent-Length: 1\r\n\r\nabc", Reply.Ok());

        var sent = await Client.SendAsync("--ntlm", "-u", "a:b", server.Url);

        Assert.Equal(("GET 401, GET 200", 1), (sent.Chain, server.Connections));
    }

    [Fact]
    public async Task An_ntlm_opening_that_is_ignored_is_repeated_once()
    {
        var bare = Reply.Status(401, "", "WWW-Authenticate: NTLM");
        using var slow = new ScriptedServer(bare, Reply.Status(401, "", NtlmChallenge), Reply.Ok());
        using var deaf = new ScriptedServer(bare);

        Assert.Equal("GET 401, GET 401, GET 200", (await Client.SendAsync("--ntlm", "-u", "a:b", slow.Url)).Chain);
        Assert.Equal("GET 401, GET 401", (await Client.SendAsync("--ntlm", "-u", "a:b", deaf.Url)).Chain);
    }

    [Fact]
    public async Task An_account_too_long_for_ntlm_is_not_sent()
    {
        using var server = new ScriptedServer(Reply.Status(401, "", NtlmChallenge));

        var sent = await Client.SendAsync("--ntlm", "-u", new string('a', 1100) + ":b", server.Url);

        Assert.Equal((ErrorCode.OutOfMemory, 1), (sent.Code, server.Requests.Count));
    }

    [Fact]
    public async Task A_cookie_file_may_hold_a_long_value_and_a_fraction_of_a_second()
    {
        using var folder = new TempFolder();
        using var server = new ScriptedServer(Reply.Ok());
        var value = new string('x', 4500);
        folder.Write("jar", $"127.0.0.1\tFALSE\t/\tFALSE\t99999999999.5\ta\t{value}\n");

        await Client.SendAsync("-b", folder.PathOf("jar"), server.Url);

        Assert.Contains($"Cookie: a={value}\r\n", server.Requests[0]);
    }

    [Fact]
    public async Task A_netrc_password_that_is_not_utf8_is_sent_as_it_is()
    {
        using var folder = new TempFolder();
        using var server = new ScriptedServer(Reply.Ok());
        File.WriteAllBytes(folder.PathOf("netrc"), [.. "default login a password "u8, 0xE9]);

        await Client.SendAsync("--netrc-file", folder.PathOf("netrc"), server.Url);

        Assert.Contains("Authorization: Basic YTrp\r\n", server.Requests[0]);
    }
}
