using Workbench.Engine.Auth;
using Workbench.Engine.Connections;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>Decides the request line and headers of one hop, in curl's order.</summary>
internal sealed class RequestHeaders(TransferContext context, Route route, string version)
{
    /// <summary>A POST up to this size is cheaper to send than to ask about.</summary>
    private const long ExpectThreshold = 1024 * 1024;

    private readonly Request _request = context.Request;
    private readonly Url _url = context.Url;
    private readonly HeaderList _headers = new(context.Request.Headers);
    private readonly ValueList<Header> _forProxy = route.IsForwarded ? context.Request.Proxy.Headers : [];

    public string? Authorization { get; init; }
    public string? ProxyAuthorization { get; init; }
    public bool SignsWithSigV4 { get; init; }

    /// <summary>The request only opens an auth handshake, so it goes with an empty body.</summary>
    public bool WithholdsBody { get; init; }

    public bool MayExpect { get; init; }
    public string? AltUsed { get; init; }

    /// <summary>The headers that offer another version of HTTP.</summary>
    public ValueList<Header> Offer { get; init; }

    /// <summary>Sent after the user's own.</summary>
    public ValueList<Header> Extra { get; init; }

    public static string? UserAgentOf(Request request) =>
        request.Http.UserAgent switch { null => Product.UserAgent, "" => null, var name => name };

    public OutgoingRequest Build(string method, RequestBody? whole)
    {
        var body = WithholdsBody && whole is not null
            ? RequestBody.Of([]) with { ContentType = whole.ContentType }
            : Resumed(whole);
        if (body is { Length: null })
        {
            // A pipe that was already read must fail here, before the server sees a request.
            whole!.OpenRead().Dispose();
        }

        var coding = _headers.Given("Transfer-Encoding");
        var isChunked = body is not null && version != "HTTP/2"
            && (coding is null ? body.Length is null : HeaderTokens.Has(coding.Value, "chunked"));
        if (isChunked && coding is null && version == "HTTP/1.0")
        {
            throw new TransferException(ErrorCode.UploadFailed, "Chunky upload is not supported by HTTP 1.0");
        }

        var isJson = whole is not null && _request.Body.IsJson();
        AddIdentity(method, whole);
        AddRange(whole);
        _headers.AddDefault("User-Agent", UserAgentOf(_request));
        _headers.AddDefault("Accept", isJson ? null : "*/*");
        var asksForCodings = AddCodings();
        _headers.AddDefault("Referer", _request.Http.Referer is "" ? null : _request.Http.Referer);
        AddForProxy("Proxy-Connection", route.IsForwarded ? "Keep-Alive" : null);
        _headers.AddDefault("Transfer-Encoding", isChunked ? "chunked" : null);
        _headers.AddDefault("Alt-Used", AltUsed);
        _headers.AddAll(Offer);
        _headers.Add("Cookie", CookieHeader.Applies(context) ? CookieHeader.For(context, BytesSoFar()) : null);
        if (TimeCondition.Parse(_request.Content.TimeCondition)?.Header is { } condition)
        {
            _headers.AddDefault(condition.Name, condition.Value);
        }

        var isMultipart = _request.Body.Kind == BodyKind.Multipart;
        _headers.AddGiven(header => header.Is("Host") || (isMultipart && header.Is("Content-Type"))
            || (WithholdsBody && header.Is("Content-Length")) || (asksForCodings && header.Is("Connection")));
        _headers.AddDefault("Content-Type", isJson ? RequestBody.JsonType : null);
        _headers.AddDefault("Accept", isJson ? RequestBody.JsonType : null);
        foreach (var header in Extra.Span)
        {
            _headers.AddDefault(header.Name, header.Value);
        }

        _headers.AddAll(_forProxy, header => header.Is("Host"));
        var expects = body is not null && AddBodyHeaders(body, isChunked, isJson);
        return new(method, Target(), version, _headers.Items, body) { IsChunked = isChunked, ExpectsContinue = expects };
    }

    private string Target()
    {
        if (_request.Http.RequestTarget is not null || !route.IsForwarded)
        {
            return _request.Http.RequestTarget ?? _url.PathAndQuery;
        }

        // The proxy signs in to an FTP server on our behalf, so it needs the login.
        var login = !_url.IsHttp && context.Credentials is var (user, password)
            ? $"{Percent.Encode(user)}{(password == "" ? "" : ":")}{Percent.Encode(password)}@"
            : "";
        return $"{_url.Scheme}://{login}{_url.Authority}{_url.PathAndQuery}";
    }

    /// <summary>Only these headers of ours give way to a --proxy-header. The others are meant for the origin.</summary>
    private void AddForProxy(string name, string? value) =>
        _headers.AddDefault(name, _forProxy.Find(name) is null ? value : null);

    private int BytesSoFar() =>
        $"GET {Target()} {version}\r\n".Length + _headers.Items.Sum(header => header.Name.Length + header.Value!.Length + 4);

    private void AddIdentity(string method, RequestBody? body)
    {
        var given = _headers.Given("Host");
        var host = given is not null ? given.Value : _url.Scheme == "ftp" ? $"{_url.BracketedHost}:{_url.Port}" : _url.Authority;
        _headers.Add("Host", host, given?.Gap);
        AddForProxy("Proxy-Authorization", ProxyAuthorization);
        _headers.AddDefault("Authorization", Authorization);
        if (SignsWithSigV4)
        {
            var own = _request.Headers
                .Where(header => header is { Disabled: false, Value: not null })
                .Select(header => new Field(header.Name, header.Value!));
            var payload = _request.Body.Kind is BodyKind.Upload or BodyKind.Multipart ? null : body?.ReadAll();
            foreach (var field in AwsSigV4.Sign(_request.Auth.AwsSigV4 ?? "aws:amz", context.Credentials!, method, _url,
                [.. own], host ?? "", payload, context.Session.Time.GetUtcNow()))
            {
                _headers.Add(field.Name, field.Value);
            }
        }
    }

    private RequestBody? Resumed(RequestBody? body) => (body, _request.Content.ResumeFrom) switch
    {
        (not null, > 0 and var offset) => offset >= body.Length
            ? throw new TransferException(ErrorCode.PartialFile, "File already completely uploaded")
            : body.Skip(offset),
        _ => body,
    };

    private void AddRange(RequestBody? body)
    {
        var (range, resume) = (_request.Content.Range, _request.Content.ResumeFrom ?? 0);
        if (body is null)
        {
            _headers.AddDefault("Range", resume > 0 ? $"bytes={resume}-" : range is null ? null : $"bytes={range}");
        }
        else if (_request.Body.Kind != BodyKind.Multipart && (resume != 0 || range is not null))
        {
            var part = resume != 0 ? $"{Math.Max(0, resume)}-{body.Length - 1}" : range;
            _headers.AddDefault("Content-Range", $"bytes {part}/{(object?)body.Length ?? "*"}");
        }
    }

    /// <returns>Whether the user's Connection header was merged into ours.</returns>
    private bool AddCodings()
    {
        var asks = _request.Http.TransferEncoding && _headers.Given("TE") is null;
        if (asks)
        {
            _headers.Add("Connection", _headers.Given("Connection")?.Value is [_, ..] given ? $"{given}, TE" : "TE");
            _headers.Add("TE", "gzip");
        }

        _headers.AddDefault("Accept-Encoding", _request.Http.Compressed ? ContentCodings.Accepted : null);
        return asks;
    }

    /// <returns>Whether the body waits for 100 Continue.</returns>
    private bool AddBodyHeaders(RequestBody body, bool isChunked, bool isJson)
    {
        if (!isChunked && body.Length is { } length && (WithholdsBody || _headers.Given("Content-Length") is null))
        {
            _headers.Add("Content-Length", $"{length}");
        }

        if (_request.Body.Kind == BodyKind.Multipart)
        {
            _headers.Add("Content-Type", WithholdsBody ? null : body.ContentType);
        }
        else if (!isJson)
        {
            _headers.AddDefault("Content-Type", body.ContentType);
        }

        if (_headers.Given("Expect") is { } given)
        {
            return HeaderTokens.Has(given.Value, "100-continue") && body.Length != 0;
        }

        var expects = MayExpect && version == "HTTP/1.1"
            && (body.Length ?? long.MaxValue) > (_request.Body.Kind == BodyKind.Upload ? 0 : ExpectThreshold);
        _headers.Add("Expect", expects ? "100-continue" : null);
        return expects;
    }
}
