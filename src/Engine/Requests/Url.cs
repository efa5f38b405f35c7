namespace Workbench.Engine.Requests;

/// <summary>A parsed URL. Unlike <see cref="Uri"/>, it keeps the path and query as they were written.</summary>
internal sealed record Url
{
    /// <summary>In lower case.</summary>
    public required string Scheme { get; init; }

    /// <summary>Still percent-encoded, as is the password.</summary>
    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>What follows a semicolon in the login of a mail URL, such as <c>AUTH=PLAIN</c>.</summary>
    public string? LoginOptions { get; init; }

    /// <summary>In ASCII, and without the brackets of an IPv6 address.</summary>
    public required string Host { get; init; }

    public string? Zone { get; init; }
    public int? ExplicitPort { get; init; }

    /// <summary>Starts with a slash, and is still percent-encoded.</summary>
    public required string Path { get; init; }

    public string? Query { get; init; }
    public string? Fragment { get; init; }

    public int Port => ExplicitPort ?? Schemes.DefaultPort(Scheme);
    public bool IsHttp => Scheme is "http" or "https";
    public string BracketedHost => HostName.Bracketed(Host);

    /// <summary>As the Host header has it: the port is left out when it is the scheme's own.</summary>
    public string Authority => Port == Schemes.DefaultPort(Scheme) ? BracketedHost : $"{BracketedHost}:{Port}";

    public string PathAndQuery => Query is null ? Path : $"{Path}?{Query}";

    /// <summary>Without credentials and fragment.</summary>
    public string Public => $"{Scheme}://{HostAndExplicitPort}{PathAndQuery}";

    private string HostAndExplicitPort =>
        (Zone is null ? BracketedHost : $"[{Host}%25{Zone}]") + (ExplicitPort is { } port ? $":{port}" : "");

    public bool HasSameOrigin(Url other) =>
        Scheme == other.Scheme && Port == other.Port && Host.Equals(other.Host, StringComparison.OrdinalIgnoreCase);

    public override string ToString()
    {
        var (password, options) = (Password is null ? "" : ":" + Password, LoginOptions is null ? "" : ";" + LoginOptions);
        var login = User is null ? "" : $"{User}{password}{options}@";
        return $"{Scheme}://{login}{HostAndExplicitPort}{PathAndQuery}{(Fragment is null ? "" : "#" + Fragment)}";
    }
}
