namespace Workbench.Engine.Requests;

internal readonly record struct ProxyOptions
{
    /// <summary>Null consults the environment; empty means no proxy.</summary>
    public string? Url { get; init; }

    /// <summary>What <see cref="Url"/> is when it names no scheme.</summary>
    public ProxyKind Kind { get; init; }

    public string? PreProxy { get; init; }
    public string? NoProxy { get; init; }

    /// <summary>-p: use CONNECT for plain HTTP too.</summary>
    public bool Tunnel { get; init; }

    public string? User { get; init; }
    public string? Password { get; init; }

    /// <summary>None means Basic.</summary>
    public AuthSchemes Schemes { get; init; }

    public string? ServiceName { get; init; }
    public ValueList<Header> Headers { get; init; }
    public TlsOptions Tls { get; init; }
}

internal enum ProxyKind { Http, Http10, Https, Socks4, Socks4a, Socks5, Socks5h }

internal readonly record struct NetworkOptions
{
    public IpVersion IpVersion { get; init; }

    /// <summary>--resolve entries, in curl's syntax.</summary>
    public ValueList<string> Resolve { get; init; }

    /// <summary>--connect-to entries, in curl's syntax.</summary>
    public ValueList<string> ConnectTo { get; init; }

    public string? Interface { get; init; }

    /// <summary>A port, or a range such as <c>4000-4200</c>.</summary>
    public string? LocalPort { get; init; }

    public string? UnixSocket { get; init; }
    public string? AbstractUnixSocket { get; init; }
    public string? DnsServers { get; init; }
    public string? DohUrl { get; init; }
    public bool DohInsecure { get; init; }
    public int? HappyEyeballsMs { get; init; }
    public bool HaproxyProtocol { get; init; }
    public bool NoKeepAlive { get; init; }
    public int? KeepAliveSeconds { get; init; }

    /// <summary>--no-tcp-nodelay</summary>
    public bool Nagle { get; init; }

    /// <summary>--proto-default: the scheme of a URL that names none.</summary>
    public string? DefaultScheme { get; init; }
}

internal enum IpVersion { Any, V4, V6 }

internal readonly record struct TlsOptions
{
    public bool Insecure { get; init; }
    public string? CaFile { get; init; }
    public string? CaPath { get; init; }
    public string? CrlFile { get; init; }
    public string? PinnedPublicKey { get; init; }
    public string? Certificate { get; init; }

    /// <summary>PEM, DER or P12.</summary>
    public string? CertificateType { get; init; }

    public string? Key { get; init; }
    public string? KeyType { get; init; }
    public string? KeyPassword { get; init; }
    public TlsVersion MinVersion { get; init; }
    public TlsVersion MaxVersion { get; init; }
    public string? Ciphers { get; init; }
    public string? Tls13Ciphers { get; init; }
    public bool NoAlpn { get; init; }
    public bool NoSessionReuse { get; init; }
}

internal enum TlsVersion { Default, Tls10, Tls11, Tls12, Tls13 }
