using Workbench.Engine.Auth;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Proxies;

/// <summary>A proxy as -x, --preproxy or an environment variable names it.</summary>
/// <param name="SocketPath">The Unix socket of a SOCKS proxy written as <c>socks5://localhost/path</c>.</param>
internal sealed record ProxyAddress(ProxyKind Kind, string Host, int Port, Credentials? Credentials, string? SocketPath)
{
    public bool IsSocks => Kind is not (ProxyKind.Http or ProxyKind.Http10 or ProxyKind.Https);

    /// <summary>The proxy for a URL, or null when it is reached directly.</summary>
    public static ProxyAddress? For(TransferContext context)
    {
        var (options, network) = (context.Request.Proxy, context.Request.Network);
        var text = options.Url ?? FromEnvironment(context);
        if (string.IsNullOrEmpty(text) || (network.UnixSocket ?? network.AbstractUnixSocket) is not null || IsExempt(context))
        {
            return null;
        }

        var given = options.User is null
            ? null
            : new Credentials(Percent.Decode(options.User), Percent.Decode(options.Password ?? ""));
        return Parse(text, options.Kind, given);
    }

    /// <summary>The SOCKS proxy that comes before any other.</summary>
    public static ProxyAddress? PreProxyFor(TransferContext context) =>
        string.IsNullOrEmpty(context.Request.Proxy.PreProxy) || IsExempt(context)
            ? null
            : Parse(context.Request.Proxy.PreProxy, ProxyKind.Socks4, null);

    public AuthTarget AsAuthTarget(ProxyOptions options, Handshake handshake, Connection connection)
    {
        var wanted = options.Schemes == AuthSchemes.None ? AuthSchemes.Basic : options.Schemes;
        return new(wanted, Credentials, Host, handshake, connection.ChannelBinding);
    }

    public override string ToString()
    {
        var scheme = Kind == ProxyKind.Http10 ? "http" : Kind.ToString().ToLowerInvariant();
        return $"{scheme}://{HostName.Bracketed(Host)}:{Port}";
    }

    private static bool IsExempt(TransferContext context) => NoProxy.Covers(
        context.Request.Proxy.NoProxy ?? Variable(context, "no_proxy") ?? Variable(context, "NO_PROXY"), context.Url.Host);

    /// <summary>HTTP_PROXY in capitals is left out: under CGI, a request's Proxy header sets it.</summary>
    private static string? FromEnvironment(TransferContext context)
    {
        var scheme = context.Url.Scheme;
        var name = scheme switch { "http" or "ws" => "http_proxy", "wss" => "https_proxy", _ => scheme + "_proxy" };
        return Variable(context, name) ?? (name == "http_proxy" ? null : Variable(context, name.ToUpperInvariant()))
            ?? Variable(context, "all_proxy") ?? Variable(context, "ALL_PROXY");
    }

    private static string? Variable(TransferContext context, string name)
    {
        if (context.Session.GetVariable(name) is not { Length: > 0 } value)
        {
            return null;
        }

        context.Info($"Uses proxy env variable {name} == '{value}'");
        return value;
    }

    private static ProxyAddress Parse(string text, ProxyKind unnamed, Credentials? given)
    {
        var url = UrlParser.TryParse(text.Contains(":/", StringComparison.Ordinal) ? text : "http://" + text)
            ?? throw new TransferException(
                ErrorCode.CouldNotResolveProxy, $"Unsupported proxy syntax in '{Secrets.MaskUrl(text)}'");
        var kind = url.Scheme switch
        {
            "http" => unnamed,
            "https" => ProxyKind.Https,
            "socks4" or "socks" => ProxyKind.Socks4,
            "socks4a" => ProxyKind.Socks4a,
            "socks5" => ProxyKind.Socks5,
            "socks5h" => ProxyKind.Socks5h,
            _ => throw new TransferException(
                ErrorCode.CouldNotConnect, $"Unsupported proxy scheme for '{Secrets.MaskUrl(text)}'"),
        };
        var credentials = url.User is null ? given : new(Percent.Decode(url.User), Percent.Decode(url.Password ?? ""));
        var port = url.ExplicitPort ?? (kind == ProxyKind.Https ? 443 : 1080);
        var proxy = new ProxyAddress(kind, url.Host, port, credentials, null);
        return proxy.IsSocks && url is { Host: "localhost", Path: not "/" }
            ? proxy with { SocketPath = Percent.Decode(url.Path) }
            : proxy;
    }
}
