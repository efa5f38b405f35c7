namespace Workbench.Interop.Tests.Http.Servers;

/// <summary>
/// nginx behind squid and microsocks. squid takes OPS\alice:secret by NTLM, checked by Samba, and alice:secret by Digest and
/// Basic: as a proxy, as an HTTPS proxy, and as an origin with and without TLS.
/// </summary>
public sealed class Proxies : Nginx
{
    protected override async Task StartAsync()
    {
        await base.StartAsync();
        await StartSquidAsync();
        var (open, guarded) = (Daemon.FreePort(), Daemon.FreePort());
        await LaunchAsync("microsocks", "microsocks", open, "-i", "127.0.0.1", "-p", $"{open}");
        await LaunchAsync(
            "microsocks", "microsocks", guarded, "-i", "127.0.0.1", "-p", $"{guarded}", "-u", "alice", "-P", "secret");
        (Words["socks"], Words["guarded"]) = ($"127.0.0.1:{open}", $"127.0.0.1:{guarded}");
    }

    private async Task StartSquidAsync()
    {
        var (proxy, secureProxy, origin, secureOrigin) =
            (Daemon.FreePort(), Daemon.FreePort(), Daemon.FreePort(), Daemon.FreePort());
        var ntlm = Daemon.Require("ntlm_auth", "winbind").Path;
        var samba = Folder.Write("smb.conf", "[global]\nworkgroup = OPS\n");
        await RunToolAsync("htpasswd", "apache2-utils", "-bc", Folder.PathOf("basic.users"), "alice", "secret");
        var tls = $"tls-cert={Folder.PathOf("server.pem")} tls-key={Folder.PathOf("server.key")}";

        // The TLS origin leads to the TLS 1.2 site, because Debian's squid fails to read from a TLS 1.3 one.
        const string Accelerator = "accel allow-direct no-vhost defaultsite=localhost";
        var settings = Folder.Write("squid.conf", $"""
            http_port 127.0.0.1:{proxy}
            http_port 127.0.0.1:{origin} {Accelerator} vport={new Uri(Words["http"]).Port}
            https_port 127.0.0.1:{secureProxy} {tls}
            https_port 127.0.0.1:{secureOrigin} {Accelerator} vport={new Uri(Words["legacy"]).Port} {tls}
            tls_outgoing_options default-ca=off cafile={Folder.PathOf("ca.pem")}
            always_direct allow all
            visible_hostname localhost
            pid_filename none
            cache_log /dev/null
            access_log none
            netdb_filename none
            pinger_enable off
            dns_nameservers 127.0.0.1
            udp_incoming_address 127.0.0.1
            hosts_file {Folder.Write("hosts", "127.0.0.1 localhost\n")}
            cache deny all
            cache_mem 0
            auth_param ntlm program {ntlm} --helper-protocol=squid-2.5-ntlmssp --configfile={samba} \
                --username=alice --domain=OPS --password=secret
            auth_param digest program /usr/lib/squid/digest_file_auth {Folder.Write("digest.users", "alice:secret\n")}
            auth_param digest realm r
            auth_param basic program /usr/lib/squid/basic_ncsa_auth {Folder.PathOf("basic.users")}
            acl loopback dstdomain -n 127.0.0.1 localhost
            acl known proxy_auth REQUIRED
            http_access deny !loopback
            http_access allow known
            http_access deny all

            """);
        await LaunchAsync("squid", "squid", secureOrigin, "-N", "-d", "1", "-n", $"test{proxy}", "-f", settings);
        (Words["proxy"], Words["secureProxy"]) = ($"http://127.0.0.1:{proxy}", $"https://localhost:{secureProxy}");
        (Words["origin"], Words["secureOrigin"]) = ($"http://localhost:{origin}", $"https://localhost:{secureOrigin}");
    }
}
