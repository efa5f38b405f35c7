using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The options that choose a proxy and sign in to it. Its TLS options are among <see cref="TlsRows"/>.</summary>
internal static class ProxyRows
{
    private const string NoGssApi = "SOCKS5 proxies are offered a user name and password, never GSS-API";

    /// <summary>Unlike the origin's, the proxy's flags do not add up: the first of these that is given counts.</summary>
    private static ReadOnlySpan<AuthSchemes> Precedence =>
        [AuthSchemes.Any, AuthSchemes.Negotiate, AuthSchemes.Ntlm, AuthSchemes.Digest, AuthSchemes.Basic];

    public static CurlOption[] All()
    {
        var rows = new Rows<ProxyOptions>(OptionGroup.Proxy, null, r => r.Proxy, (r, v) => r with { Proxy = v });
        return
        [
            rows.Text("-x, --proxy <[scheme://]host[:port]>", "Use this proxy",
                p => p switch
                {
                    { Kind: ProxyKind.Https, Url: [_, ..] url } when !url.Contains('/') => "https://" + url,
                    { Kind: ProxyKind.Http or ProxyKind.Https } => p.Url,
                    _ => null,
                },
                (p, v) => p with { Url = v, Kind = ProxyKind.Http }),
            Kind(rows, "--proxy1.0 <host[:port]>", "Use this proxy, with HTTP/1.0 for CONNECT", ProxyKind.Http10),
            Kind(rows, "--socks4 <host[:port]>", "Use this SOCKS4 proxy", ProxyKind.Socks4),
            Kind(rows, "--socks4a <host[:port]>", "Use this SOCKS4a proxy, which resolves names", ProxyKind.Socks4a),
            Kind(rows, "--socks5 <host[:port]>", "Use this SOCKS5 proxy", ProxyKind.Socks5),
            Kind(rows, "--socks5-hostname <host[:port]>", "Use this SOCKS5 proxy, which resolves names", ProxyKind.Socks5h),
            rows.Text("--preproxy <[scheme://]host[:port]>", "Reach the HTTP proxy through this SOCKS proxy",
                p => p.PreProxy, (p, v) => p with { PreProxy = v }),
            rows.Text("--noproxy <hosts>", "Go straight to these hosts and networks",
                p => p.NoProxy, (p, v) => p with { NoProxy = v }),
            rows.Flag("-p, --proxytunnel", "Tunnel with CONNECT, even for plain HTTP",
                p => p.Tunnel, (p, on) => p with { Tunnel = on }),
            rows.Text("-U, --proxy-user <user:password>", "Sign in to the proxy as this user",
                p => OptionValue.Login(p.User, p.Password),
                (p, v) => p with { User = OptionValue.Login(v).User, Password = OptionValue.Login(v).Password })
                with { IsSecret = true },
            Scheme(rows, "--proxy-anyauth", "Use the safest scheme that the proxy offers", AuthSchemes.Any),
            Scheme(rows, "--proxy-basic", "Use Basic with the proxy", AuthSchemes.Basic),
            Scheme(rows, "--proxy-digest", "Use Digest with the proxy", AuthSchemes.Digest),
            Scheme(rows, "--proxy-ntlm", "Use NTLM with the proxy", AuthSchemes.Ntlm),
            Scheme(rows, "--proxy-negotiate", "Use Negotiate (SPNEGO) with the proxy", AuthSchemes.Negotiate),
            rows.Text("--proxy-service-name <name>", "The proxy's name for Negotiate",
                p => p.ServiceName, (p, v) => p with { ServiceName = v }),
            rows.List("--proxy-header <header/@file>", "Send this header to the proxy alone",
                p => HeaderSyntax.Write(p.Headers), (p, v) => p with { Headers = HeaderSyntax.Parse(v) }),
            rows.Command("--suppress-connect-headers", "Keep the reply to CONNECT out of -i and -D"),
            rows.Refused("--proxy-http2", "Speak HTTP/2 to an HTTPS proxy", "proxies are spoken to in HTTP/1"),
            rows.Ignored("--socks5-basic", "Offer a SOCKS5 proxy a user name and password", NoGssApi),
            rows.Refused("--socks5-gssapi", "Sign in to a SOCKS5 proxy with GSS-API", NoGssApi),
            rows.Ignored("--socks5-gssapi-nec", "Suit NEC's form of GSS-API", NoGssApi),
            rows.Ignored("--socks5-gssapi-service <name>", "The SOCKS5 proxy's name for GSS-API", NoGssApi),
        ];
    }

    private static CurlOption Kind(Rows<ProxyOptions> rows, string usage, string summary, ProxyKind kind) => rows.Text(
        usage,
        summary,
        p => p.Kind == kind ? p.Url : null,
        (p, v) => v is null && p.Kind != kind ? p : p with { Url = v, Kind = v is null ? default : kind });

    private static CurlOption Scheme(Rows<ProxyOptions> rows, string usage, string summary, AuthSchemes scheme) => rows.Choice(
        usage,
        summary,
        p => (Precedence.Contains(p.Schemes) || p.Schemes == default ? p.Schemes : AuthSchemes.Any) == scheme,
        (p, on) => p with { Schemes = !on ? default : Rank(p.Schemes) < Rank(scheme) ? p.Schemes : scheme });

    private static uint Rank(AuthSchemes schemes) => (uint)Precedence.IndexOf(schemes);
}
