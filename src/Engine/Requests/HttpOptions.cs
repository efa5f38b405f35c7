namespace Workbench.Engine.Requests;

internal readonly record struct HttpOptions
{
    public HttpVersionChoice Version { get; init; }
    public bool AllowHttp09 { get; init; }

    /// <summary>Empty sends no User-Agent.</summary>
    public string? UserAgent { get; init; }

    public string? Referer { get; init; }

    /// <summary>-e ';auto': each redirect names the URL that it came from.</summary>
    public bool AutoReferer { get; init; }

    public bool Compressed { get; init; }

    /// <summary>--tr-encoding</summary>
    public bool TransferEncoding { get; init; }

    /// <summary>--raw: undo no content or transfer coding.</summary>
    public bool Raw { get; init; }

    /// <summary>-G</summary>
    public bool DataInQuery { get; init; }

    public bool PathAsIs { get; init; }
    public string? RequestTarget { get; init; }
    public double? Expect100Seconds { get; init; }
    public bool IgnoreContentLength { get; init; }

    /// <summary>--form-escape: backslashes, not percent-encoding, in multipart names.</summary>
    public bool FormEscape { get; init; }

    public FailMode Fail { get; init; }
    public string? EtagCompareFile { get; init; }
    public string? EtagSaveFile { get; init; }

    /// <summary>Empty keeps HSTS in memory alone.</summary>
    public string? HstsFile { get; init; }

    /// <summary>Empty keeps Alt-Svc in memory alone.</summary>
    public string? AltSvcFile { get; init; }
}

/// <summary>The default is HTTP/2 where TLS agrees on it, and HTTP/1.1 elsewhere.</summary>
internal enum HttpVersionChoice { Default, Http10, Http11, Http2, Http2PriorKnowledge }

/// <summary>What a status of 400 or more does: nothing, -f, or --fail-with-body.</summary>
internal enum FailMode { Off, Fail, FailWithBody }

internal readonly record struct CookieOptions
{
    /// <summary>-b with <c>name=value</c>: sent as given.</summary>
    public ValueList<string> Values { get; init; }

    /// <summary>-b with a file name. Naming one, even an empty name, turns cookies on.</summary>
    public ValueList<string> Files { get; init; }

    /// <summary>-c</summary>
    public string? JarFile { get; init; }

    public bool JunkSession { get; init; }

    /// <summary>Keeps the front end's own jar away from this request.</summary>
    public bool NoSharedJar { get; init; }
}

/// <summary>Which part of a resource is wanted, and on what condition. Several protocols share these.</summary>
internal readonly record struct ContentOptions
{
    public string? Range { get; init; }

    /// <summary>-C: an offset, or -1 to work it out.</summary>
    public long? ResumeFrom { get; init; }

    /// <summary>-z, in curl's syntax.</summary>
    public string? TimeCondition { get; init; }

    /// <summary>--crlf: LF becomes CRLF in an upload.</summary>
    public bool Crlf { get; init; }
}
