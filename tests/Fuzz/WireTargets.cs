using System.Text;
using Workbench.Engine.Auth;
using Workbench.Engine.Auth.Ntlm;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Curl;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Http.Http2;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.Fuzz;

/// <summary>The parsers of what a server sends.</summary>
internal sealed class WireTargets : IDisposable
{
    private readonly TransferSession _session = new() { GetVariable = _ => null, Time = new SkippingTime() };
    private readonly ScriptedServer _server;
    private string _response = "";

    public WireTargets() => _server = new(_ => Reply.Raw(_response).ThenClose());

    public IEnumerable<Target> All =>
    [
        new("http1", Target.Latin1(
            "HTTP/1.1 103 Hints\r\nLink: a\r\n\r\nHTTP/1.1 200 OK\r\nA: b\r\n c\r\nTransfer-Encoding: chunked\r\n\r\n2;x\r\nok\r\n0\r\nT: 1\r\n\r\n",
            "HTTP/1.1 302 Go\r\nLocation: http://u:p@a.test:81/../b?c#d\r\nSet-Cookie: a=1; Path=/\r\nContent-Length: 2\r\n\r\nok",
            "HTTP/1.0 401 No\r\nWWW-Authenticate: Digest realm=\"r\", nonce=\"n\", qop=\"auth\", NTLM TlRMTVNTUAAC, Basic\r\n\r\n",
            "HTTP/1.1 503 Busy\r\nRetry-After: Sun, 06 Nov 2094 08:49:37 GMT\r\nContent-Range: bytes 1-2/3\r\nContent-Type: text/html\r\n\r\n",
            "HTTP/1.1 200 OK\r\nContent-Encoding: deflate, identity\r\nLast-Modified: 19941106 08:49 +0100\r\n\r\nx\x9c\xcb\xc8\x04\0\x01;\0\xd2"), Receive),
        new("hpack", [Convert.FromHexString("828684418cf1e3c2e5f23a6ba0ab90f4ff3fe11f400a637573746f6d2d6b65790176be")],
            bytes => new HpackDecoder().Decode(bytes).Count, typeof(InvalidDataException)),
        new("frames", [Convert.FromHexString(
            "000009012900000001010000000010880000000109040000000182" + "00000807000000000000000001" + "00000000")],
            bytes => Scan(bytes), typeof(InvalidDataException)),
        new("cookies",
            Target.Latin1("__Host-a=\"1\"; Domain=.xn--a.co.uk; Path=/p; Max-Age=5; Expires=Sun, 06-Nov-94 08:49:37 GMT; Secure",
            "#HttpOnly_.a.co.uk\tTRUE\t/\tFALSE\t0\tn\tv\nSet-Cookie: b=2"), bytes => Cookies(RawText.Decode(bytes))),
        new("challenges", Target.Latin1(
            "Digest realm=\"a\\\"b\", nonce=n, qop=\"auth,auth-int\", algorithm=SHA-256-sess, userhash=true, NTLM YQ=="),
            bytes => Challenge.ParseAll([RawText.Decode(bytes)])
                .Count(found => DigestSession.From(found)?.Authorize(new("u", "p"), "GET", "/") is null)),
        new("ntlm", [[.. "NTLMSSP\0"u8,
            .. Convert.FromHexString("02000000020002003000000001028000" + new string('1', 32) + "1400140032000000" + "4400"
            + "07000800" + new string('2', 16) + "0200000000000000")]], Ntlm, typeof(FormatException), typeof(TransferException)),
        new("dns",
            [Convert.FromHexString("00008180000100010000000001610474657374000001" + "0001c00c000100010000003c00047f000001")],
            bytes => DnsMessage.Addresses(bytes).Count, typeof(InvalidDataException), typeof(FormatException)),
    ];

    public void Dispose()
    {
        _session.Dispose();
        _server.Dispose();
    }

    private static int Scan(byte[] bytes)
    {
        var blocks = 0;
        new FrameScanner(0, (_, _) => blocks++).Scan(bytes);
        return blocks;
    }

    private static string Cookies(string text)
    {
        var (scope, now) = (new CookieScope("www.xn--a.co.uk", "/p/q", true), DateTimeOffset.UnixEpoch);
        var jar = new CookieJar(CookieFile.Parse(text, now));
        var outcome = jar.Receive(text, scope, now);
        return $"{outcome.Action} {jar.For(scope, now).Count} {CookieFile.Parse(CookieFile.Format(jar.Snapshot(), now), now).Count()}";
    }

    private static object Ntlm(byte[] bytes) =>
        NtlmMessages.Describe(bytes).Count + NtlmMessages.Authenticate(bytes, new("d\\u", "p"), "h", null).Length;

    /// <summary>Whatever host a mutated Location names, --connect-to keeps the request on our own server.</summary>
    private string Receive(byte[] bytes)
    {
        _response = Encoding.Latin1.GetString(bytes);
        var request = CurlCommand.Parse(
            ["http://a.test/", "--connect-to", $"::127.0.0.1:{_server.Port}", "--proto", "=http", "-L", "--max-redirs", "1",
            "--retry", "1", "--compressed", "--digest", "--ntlm", "--basic", "-u", "u:p", "-b", "", "-z", "1 Jan 2000"])
                .Requests[0];
        using var result = _session.RunAsync(request, new() { Capture = true }).GetAwaiter().GetResult();
        var redacted = result.Hops.Select(hop => Secrets.Redact(hop, [])).ToList();
        return $"{result.Error?.Code} {redacted.Count} {Diagnoser.Examine(request, result.Hops, result.Error).Count}";
    }
}
