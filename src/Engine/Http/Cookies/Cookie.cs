namespace Workbench.Engine.Http.Cookies;

/// <summary>A stored cookie (RFC 6265, 5.3).</summary>
internal sealed record Cookie(string Name, string Value = "")
{
    /// <summary>Without a leading dot. Null, which only a file can give, matches every host.</summary>
    public string? Domain { get; init; }

    public bool IncludeSubdomains { get; init; }
    public string? Path { get; init; }
    public bool Secure { get; init; }
    public bool HttpOnly { get; init; }

    /// <summary>Seconds since 1970; 0 lasts for the session.</summary>
    public long Expires { get; init; }
}
