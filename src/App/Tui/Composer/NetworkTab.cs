using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>The settings of the connection that people often need. The More tab has the rest.</summary>
internal static class NetworkTab
{
    public static Form Build(Shell shell, SettingRows rows, OptionRows options) => new(
    [
        options.Named("Timeout", "max-time", "no limit, in seconds"),
        options.Named("Connect timeout", "connect-timeout", "300 seconds"),
        rows.Text("Proxy", "from the environment; or http://host:3128, socks5h://host",
            Proxy(proxy => proxy.Url, (proxy, text) => proxy with { Url = text })),
        .. rows.When(
            request => request.Proxy with { NoProxy = null } != default,
            rows.Text("Proxy user", "none", Proxy(proxy => proxy.User, (proxy, text) => proxy with { User = text })),
            rows.Text(
                "Proxy password",
                "asked for at each send",
                Proxy(proxy => proxy.Password, (proxy, text) => proxy with { Password = text }),
                secret: true),
            rows.Choice("Proxy auth", Proxy(proxy => proxy.Schemes, (proxy, schemes) => proxy with { Schemes = schemes }),
                ("Basic", AuthSchemes.None), ("Digest", AuthSchemes.Digest), ("NTLM", AuthSchemes.Ntlm),
                ("Negotiate", AuthSchemes.Negotiate), ("Any", AuthSchemes.Any)),
            options.Named("Always tunnel", "proxytunnel", "use CONNECT for plain HTTP too")),
        options.Named("Bypass proxy for", "noproxy", "hosts and CIDR ranges, or *"),
        new FormRow("TLS"),
        options.Named("Skip verification", "insecure", "accept any certificate or host key"),
        options.Named("CA file", "cacert", "the system's trusted roots"),
        rows.Text(
            "Client certificate",
            "PEM, DER or PKCS#12 file",
            Tls(tls => tls.Certificate, (tls, text) => tls with { Certificate = text })),
        options.Named("Private key", "key", "in the certificate's file"),
        options.Named("Key password", "pass", "none"),
        options.Named("Pinned key", "pinnedpubkey", "a file, or sha256//BASE64"),
        Version(rows, "Oldest version", Tls(tls => tls.MinVersion, (tls, version) => tls with { MinVersion = version })),
        Version(rows, "Newest version", Tls(tls => tls.MaxVersion, (tls, version) => tls with { MaxVersion = version })),
        .. rows.When(
            _ => UrlText.IsWeb(UrlText.SchemeOf(shell)),
            new FormRow("HTTP"),
            rows.Choice("Version", Http(http => http.Version, (http, version) => http with { Version = version }),
                ("Auto", HttpVersionChoice.Default), ("1.0", HttpVersionChoice.Http10), ("1.1", HttpVersionChoice.Http11),
                ("2", HttpVersionChoice.Http2), ("Prior knowledge", HttpVersionChoice.Http2PriorKnowledge)),
            options.Named("Compression", "compressed", "ask for gzip, deflate, brotli or zstd"),
            options.Named("User agent", "user-agent", $"workbench/{Engine.Product.Version}"),
            options.Named("Cookies", "cookie", "name=value, or a cookie file"),
            rows.Switch("No cookie jar", "keep the environment's cookies out of this request", new(
                request => request.Cookies.NoSharedJar,
                (request, on) => request with { Cookies = request.Cookies with { NoSharedJar = on } }))),
        new FormRow("Route"),
        rows.Choice("IP version", Network(network => network.IpVersion, (network, ip) => network with { IpVersion = ip }),
            ("Either", IpVersion.Any), ("4", IpVersion.V4), ("6", IpVersion.V6)),
        options.Named("Resolve", "resolve", "host:port:address"),
        options.Named("Connect to", "connect-to", "host:port:other-host:other-port"),
        options.Named("Unix socket", "unix-socket", "path"),
        options.Named("Interface", "interface", "name or address"),
        options.Named("Speed limit", "limit-rate", "bytes a second, such as 200k"),
    ]);

    private static FormRow Version(SettingRows rows, string label, Setting<TlsVersion> setting) => rows.Choice(
        label, setting, ("Auto", TlsVersion.Default),
        ("1.0", TlsVersion.Tls10), ("1.1", TlsVersion.Tls11), ("1.2", TlsVersion.Tls12), ("1.3", TlsVersion.Tls13));

    private static Setting<T> Proxy<T>(Func<ProxyOptions, T> get, Func<ProxyOptions, T, ProxyOptions> set) =>
        new(request => get(request.Proxy), (request, value) => request with { Proxy = set(request.Proxy, value) });

    private static Setting<T> Http<T>(Func<HttpOptions, T> get, Func<HttpOptions, T, HttpOptions> set) =>
        new(request => get(request.Http), (request, value) => request with { Http = set(request.Http, value) });

    private static Setting<T> Network<T>(Func<NetworkOptions, T> get, Func<NetworkOptions, T, NetworkOptions> set) =>
        new(request => get(request.Network), (request, value) => request with { Network = set(request.Network, value) });

    private static Setting<T> Tls<T>(Func<TlsOptions, T> get, Func<TlsOptions, T, TlsOptions> set) =>
        new(request => get(request.Tls), (request, value) => request with { Tls = set(request.Tls, value) });
}
