using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The options that shape an HTTP request: its method, headers, cookies and body.</summary>
internal static class HttpRows
{
    private const string NoQuic = "HTTP/3 needs QUIC, which this program does not speak";
    private const string Auto = ";auto";

    public static CurlOption[] Head()
    {
        var rows = new Rows<Request>(OptionGroup.Http, null, r => r, (_, r) => r);
        return
        [
            rows.Text("-X, --request <method>", "Use this method word, or this command",
                r => r.Method, (r, v) => r with { Method = v }),
            rows.Flag("-I, --head", "Fetch the headers alone", r => r.HeadOnly, (r, on) => r with { HeadOnly = on })
                with { Protocols = "http ftp file" },
            rows.List("-H, --header <header/@file>", "Add, replace or remove a header",
                r => HeaderSyntax.Write(r.Headers), (r, v) => r with { Headers = HeaderSyntax.Parse(v) })
                with { Protocols = "http imap smtp rtsp" },
            rows.List("--url-query <data>", "Add an encoded part to the query",
                r => r.UrlQuery, (r, v) => r with { UrlQuery = v }),
        ];
    }

    public static CurlOption[] Settings()
    {
        var rows = new Rows<HttpOptions>(OptionGroup.Http, "http", r => r.Http, (r, v) => r with { Http = v });
        return
        [
            rows.Text("-A, --user-agent <name>", "Send this User-Agent", h => h.UserAgent, (h, v) => h with { UserAgent = v }),
            rows.Text("-e, --referer <URL>", "Send this Referer; ';auto' updates it on redirects",
                h => h.AutoReferer ? h.Referer + Auto : h.Referer, WithReferer),
            rows.Flag("-G, --get", "Put the data in the query and use GET",
                h => h.DataInQuery, (h, on) => h with { DataInQuery = on }),
            rows.Flag("--compressed", "Ask for a compressed response and unpack it",
                h => h.Compressed, (h, on) => h with { Compressed = on }),
            rows.Flag("--tr-encoding", "Ask for a compressed transfer coding",
                h => h.TransferEncoding, (h, on) => h with { TransferEncoding = on }),
            rows.Flag("--raw", "Undo no content or transfer coding", h => h.Raw, (h, on) => h with { Raw = on }),
            rows.Flag("--path-as-is", "Keep /../ and /./ in the path", h => h.PathAsIs, (h, on) => h with { PathAsIs = on })
                with { Protocols = null },
            rows.Text("--request-target <target>", "Send this in place of the path",
                h => h.RequestTarget, (h, v) => h with { RequestTarget = v }),
            rows.Seconds("--expect100-timeout <seconds>", "Wait this long for 100 Continue",
                h => h.Expect100Seconds, (h, v) => h with { Expect100Seconds = v }),
            rows.Flag("--ignore-content-length", "Read to the end, whatever size is announced",
                h => h.IgnoreContentLength, (h, on) => h with { IgnoreContentLength = on }) with { Protocols = "http ftp" },
            rows.Flag("--form-escape", "Escape multipart names with backslashes",
                h => h.FormEscape, (h, on) => h with { FormEscape = on })
                with { Group = OptionGroup.Post },
            Fail(rows, "-f, --fail", "Fail with no output on a status of 400 or more", FailMode.Fail),
            Fail(rows, "--fail-with-body", "Fail on a status of 400 or more, but keep the body", FailMode.FailWithBody),
            rows.Text("--etag-compare <file>", "Send the ETag in this file as If-None-Match",
                h => h.EtagCompareFile, (h, v) => h with { EtagCompareFile = v }),
            rows.Text("--etag-save <file>", "Write the response's ETag to this file",
                h => h.EtagSaveFile, (h, v) => h with { EtagSaveFile = v }),
            rows.Text("--hsts <file>", "Honour HSTS, with this cache", h => h.HstsFile, (h, v) => h with { HstsFile = v }),
            rows.Text("--alt-svc <file>", "Honour Alt-Svc, with this cache",
                h => h.AltSvcFile, (h, v) => h with { AltSvcFile = v }),
            rows.Flag("--http0.9", "Accept a response with no headers",
                h => h.AllowHttp09, (h, on) => h with { AllowHttp09 = on }),
            Version(rows, "-0, --http1.0", "Use HTTP/1.0", HttpVersionChoice.Http10),
            Version(rows, "--http1.1", "Use HTTP/1.1", HttpVersionChoice.Http11),
            Version(rows, "--http2", "Use HTTP/2 if the server agrees", HttpVersionChoice.Http2),
            Version(rows, "--http2-prior-knowledge", "Use HTTP/2 without asking first", HttpVersionChoice.Http2PriorKnowledge),
            rows.Refused("--http3", "Try HTTP/3", NoQuic) with { IsOneWay = true },
            rows.Refused("--http3-only", "Use HTTP/3 and nothing else", NoQuic) with { IsOneWay = true },
        ];
    }

    public static CurlOption[] Cookies()
    {
        var rows = new Rows<CookieOptions>(OptionGroup.Http, "http", r => r.Cookies, (r, v) => r with { Cookies = v });
        return
        [
            rows.List("-b, --cookie <data|file>", "Send these cookies, or those in this file",
                c => [.. c.Values, .. c.Files.Select(file => file.Contains('=') || file.StartsWith('@') ? "@" + file : file)],
                (c, v) => c with
                {
                    Values = [.. v.Where(IsCookie)],
                    Files = [.. v.Where(text => !IsCookie(text)).Select(file => file.StartsWith('@') ? file[1..] : file)],
                }) with { IsSecret = true },
            rows.Text("-c, --cookie-jar <file>", "Write the cookies here at the end",
                c => c.JarFile, (c, v) => c with { JarFile = v }),
            rows.Flag("-j, --junk-session-cookies", "Skip the session cookies of a file",
                c => c.JunkSession, (c, on) => c with { JunkSession = on }),
        ];
    }

    public static CurlOption[] Bodies()
    {
        var post = new Rows(OptionGroup.Post, "http mqtt");
        var form = new Rows(OptionGroup.Post, "http imap smtp");
        return
        [
            post.Body("-d, --data <data>", "POST data; @file is read without its line breaks"),
            post.Alias("--data-ascii <data>", "data"),
            post.Body("--data-binary <data>", "POST data; @file is read as it is"),
            post.Body("--data-raw <data>", "POST data in which @ means nothing"),
            post.Body("--data-urlencode <data>", "POST data, URL-encoding it"),
            post.Body("--json <data>", "POST JSON, and ask for JSON"),
            form.Body("-F, --form <name=content>", "Add a part to a multipart body"),
            form.Body("--form-string <name=text>", "Add a part, taking its text literally"),
            new Rows(OptionGroup.Upload).Body("-T, --upload-file <file>", "Upload this file; - is standard input"),
        ];
    }

    private static bool IsCookie(string text) => text.Contains('=') && !text.StartsWith('@');

    private static HttpOptions WithReferer(HttpOptions http, string? text)
    {
        var auto = text?.IndexOf(Auto, StringComparison.Ordinal) ?? -1;
        var url = auto < 0 ? text : text![..auto];
        return http with { Referer = url == "" ? null : url, AutoReferer = auto >= 0 };
    }

    private static CurlOption Fail(Rows<HttpOptions> rows, string usage, string summary, FailMode mode) =>
        rows.Choice(usage, summary, h => h.Fail == mode, (h, on) => h with { Fail = on ? mode : default });

    private static CurlOption Version(Rows<HttpOptions> rows, string usage, string summary, HttpVersionChoice version) =>
        rows.Choice(usage, summary, h => h.Version == version, (h, on) => h with { Version = on ? version : default }) with
        {
            IsOneWay = true,
        };
}
