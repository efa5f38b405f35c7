using Workbench.Engine.Requests;

namespace Workbench.Engine.Connections;

/// <summary>What a hop remembers of its connection.</summary>
internal sealed record ConnectionInfo
{
    /// <summary>Counted from 0 within a session.</summary>
    public int Id { get; init; }

    public string? RemoteAddress { get; init; }
    public int RemotePort { get; init; }
    public string? LocalAddress { get; init; }
    public int LocalPort { get; init; }

    /// <summary>The proxy's URL without credentials.</summary>
    public string? Proxy { get; init; }

    /// <summary>Also set when the handshake failed on the certificate, so that it can be inspected.</summary>
    public TlsInfo? Tls { get; init; }

    public TlsInfo? ProxyTls { get; init; }
}

/// <param name="Version">Such as <c>TLSv1.3</c>.</param>
/// <param name="Chain">The server's certificate first.</param>
internal sealed record TlsInfo(
    string Version = "",
    string Cipher = "",
    string? Alpn = null,
    ValueList<CertificateInfo> Chain = default,
    bool Verified = false);

internal sealed record CertificateInfo
{
    public string? Subject { get; init; }
    public string? Issuer { get; init; }

    /// <summary>DNS names and IP addresses.</summary>
    public ValueList<string> Names { get; init; }

    public DateTimeOffset NotBefore { get; init; }
    public DateTimeOffset NotAfter { get; init; }

    /// <summary>The public key's hash in the form that --pinnedpubkey takes.</summary>
    public string? Pin { get; init; }

    public string? Pem { get; init; }
}
