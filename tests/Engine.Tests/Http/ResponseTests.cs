using System.IO.Compression;
using System.Text;
using CsCheck;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Http;

public class ResponseTests
{
    private const string Chunked = "HTTP/1.1 200 OK|Transfer-Encoding: chunked||";

    private static readonly string Rich = Raw("HTTP/1.1 103 Early Hints|Link: </a>||HTTP/1.1 200 OK|Folded: a| b|"
        + "Transfer-Encoding: chunked||5;x=y|hello|1| |5|world|0|Sum: 1||");

    [Theory]
    [InlineData("HTTP/1.1 200 OK|Content-Length: 2||okextra", "ok", 0)]
    [InlineData("HTTP/1.0 200 OK||to the end", "to the end", 0)]
    [InlineData("HTTP/1.1 200\nA: b\n\nbare line feeds", "bare line feeds", 0)]
    [InlineData("HTTP/1.1 204 None|Content-Length: 2||no", "", 0)]
    [InlineData("HTTP/1.1 200 OK|Content-Length: 99999999999999999999||ok", "ok", 0)]
    [InlineData("HTTP/1.1 200 OK|Content-Length: 5||ab", "ab", 18)]
    [InlineData("HTTP/1.1 200 OK|Content-Length: -1||", "", 8)]
    [InlineData("HTTP/1.1 200 OK|no colon||", "", 8)]
    [InlineData("HTTP/1.1 200 OK|A: \0||", "", 8)]
    [InlineData("HTTP/1.2 200 OK||", "", 1)]
    [InlineData("HTTP/1.1 2000 OK||", "", 1)]
    [InlineData("just text", "", 1)]
    [InlineData("", "", 52)]
    [InlineData("HTTP/1.1 100 Continue||", "", 52)]
    [InlineData(Chunked + "2|ok|", "ok", 18)]
    [InlineData(Chunked + "2|okX|0||", "ok", 56)]
    [InlineData(Chunked + "zz|", "", 56)]
    [InlineData(Chunked + "FFFFFFFFFFFFFFFF|", "", 56)]
    [InlineData("HTTP/1.1 200 OK|Transfer-Encoding: odd||x", "", 61)]
    public async Task A_response_gives_the_body_and_exit_code_that_curl_gives(string response, string body, int code)
    {
        var sent = await ReceiveAsync(Raw(response));

        Assert.Equal((body, code), (sent.Body, (int)sent.Code));
    }

    [Fact]
    public async Task Early_hints_folded_lines_and_trailers_are_all_kept()
    {
        var sent = await ReceiveAsync(Rich);

        var hop = Assert.Single(sent.Hops);
        Assert.Equal((103, 200, "a b", "hello world"),
            (hop.Interim.Single().Status, hop.Status, hop.Response.Header("Folded"), sent.Body));
        Assert.Equal([new Field("Sum", "1")], hop.Trailers);
        Assert.Equal(Rich, Encoding.Latin1.GetString(hop.Capture.WireReceived.ToArray()));
    }

    [Fact]
    public async Task A_response_reads_the_same_however_it_is_split()
    {
        var whole = await ReceiveAsync(Rich);

        var pause = new Reply((_, token) => Task.Delay(1, token));
        foreach (var cuts in Gen.Int[1, Rich.Length - 1].Array[1, 8].Cases(60))
        {
            int[] edges = [0, .. cuts.Order(), Rich.Length];
            var pieces = edges.Zip(edges[1..], (start, end) => Reply.Raw(Rich[start..end]).Then(pause));
            using var server = new ScriptedServer(pieces.Aggregate((first, next) => first.Then(next)));
            var sent = await Client.SendAsync(server.Url);
            Assert.Equal((whole.Body, whole.HeaderLines, whole.Result.Last.Response),
                (sent.Body, sent.HeaderLines, sent.Result.Last.Response));
        }
    }

    [Fact]
    public async Task A_response_cut_anywhere_after_its_framing_is_known_is_never_reported_complete()
    {
        foreach (var response in new[] { Raw("HTTP/1.1 200 OK|Content-Length: 4|A: b||body"), Raw(Chunked + "2|ok|0|A: b||") })
        {
            var known = response.IndexOf('\n', response.IndexOf(':')) + 1;
            for (var length = known; length < response.Length; length++)
            {
                Assert.Equal((length, ErrorCode.PartialFile), (length, (await ReceiveAsync(response[..length])).Code));
            }
        }
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    [InlineData("raw")]
    [InlineData("br")]
    [InlineData("zstd")]
    [InlineData("gzip, br, zstd, deflate, gzip")]
    public async Task Content_codings_are_undone(string codings)
    {
        var sent = await ReceiveAsync(Coded(codings, "text"u8.ToArray()), "--compressed");

        Assert.Equal((ErrorCode.None, "text"), (sent.Code, sent.Body));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    [InlineData("br")]
    [InlineData("zstd")]
    [InlineData("unheard-of")]
    [InlineData("gzip, gzip, gzip, gzip, gzip, gzip")]
    public async Task A_body_that_cannot_be_decoded_is_an_error(string codings)
    {
        var sent = await ReceiveAsync(
            Raw($"HTTP/1.1 200 OK|Content-Encoding: {codings}||\xff\xff\xff\xff\xff\xff\xff\xff"), "--compressed");

        Assert.Equal(ErrorCode.BadContentEncoding, sent.Code);
    }

    [Theory]
    [InlineData("HTTP/1.1 206 Part|Content-Range: bytes 2-3/4||cd", "cd", 0, "-C", "2")]
    [InlineData("HTTP/1.1 200 OK||abcd", "", 33, "-C", "2")]
    [InlineData("HTTP/1.1 416 No||done", "", 0, "-C", "2", "-f")]
    [InlineData("HTTP/1.1 404 No||gone", "", 22, "-f")]
    [InlineData("HTTP/1.1 404 No||gone", "gone", 22, "--fail-with-body")]
    [InlineData("HTTP/1.1 200 OK|Content-Length: 4||abcd", "", 63, "--max-filesize", "3")]
    [InlineData("HTTP/1.1 200 OK|Last-Modified: Fri, 01 Jan 1999 00:00:00 GMT||old", "", 0, "-z", "1 Jan 2000")]
    [InlineData("HTTP/1.1 200 OK|Content-Length: 1||abcd", "abcd", 0, "--ignore-content-length")]
    [InlineData(Chunked + "2|ok|0||", "2|ok|0||", 0, "--raw")]
    [InlineData("just text", "just text", 0, "--http0.9")]
    public async Task Options_decide_what_counts_as_the_body(string response, string body, int code, params string[] options)
    {
        var sent = await ReceiveAsync(Raw(response), options);

        Assert.Equal((Raw(body), code), (sent.Body, (int)sent.Code));
    }

    private static string Raw(string text) => text.Replace("|", "\r\n");

    private static async Task<Sent> ReceiveAsync(string response, params string[] options)
    {
        using var server = new ScriptedServer(Reply.Raw(response).ThenClose());
        return await Client.SendAsync([server.Url, .. options]);
    }

    private static string Coded(string codings, byte[] body)
    {
        foreach (var coding in codings.Split(", "))
        {
            var packed = new MemoryStream();
            using (Stream packer = coding switch
            {
                "gzip" => new GZipStream(packed, CompressionMode.Compress),
                "deflate" => new ZLibStream(packed, CompressionMode.Compress),
                "raw" => new DeflateStream(packed, CompressionMode.Compress),
                "br" => new BrotliStream(packed, CompressionMode.Compress),
                _ => new ZstdSharp.CompressionStream(packed),
            })
            {
                packer.Write(body);
            }

            body = packed.ToArray();
        }

        return Raw($"HTTP/1.1 200 OK|Content-Encoding: {codings.Replace("raw", "deflate")}||") + Encoding.Latin1.GetString(body);
    }
}
