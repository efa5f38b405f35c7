using System.Security.Cryptography.X509Certificates;
using Workbench.Interop.Tests.Servers;
using static Workbench.Support.TestCertificates;

namespace Workbench.Interop.Tests.Http.Servers;

/// <summary>nginx with one port for each way that a server's TLS can be right or wrong.</summary>
public class Nginx : RealServer
{
    protected override async Task StartAsync()
    {
        WriteCertificates();
        var middle = Authority("Intermediate", Root);
        var below = Issue(middle, ["localhost"]);
        string[] sites =
        [
            Site("http", Daemon.FreePort(), $"; listen unix:{Folder.PathOf("socket")}"),
            Site("h2c", Daemon.FreePort(), " http2"),
            Secure("https", [Server]),
            Secure("mutual", [Server], $"ssl_verify_client on; ssl_client_certificate {Folder.PathOf("ca.pem")};"),
            Secure("legacy", [Server], "ssl_protocols TLSv1.2; ssl_ciphers ECDHE-ECDSA-AES128-SHA;"),
            Secure("chained", [below, middle]),
            Secure("unchained", [below]),
            Secure("expired", [Issue(Root, ["localhost"], -9, -1)]),
            Secure("misnamed", [Issue(Root, ["other.test"])]),
            Secure("selfsigned", [Issue(null, ["localhost"])]),
            Secure("stranger", [Issue(Authority("Other"), ["localhost"])]),
            Secure("forged", [Issue(Authority("Workbench Test Root"), ["localhost"])]),
        ];
        (Words["dir"], Words["port"]) = (Folder.Path, $"{new Uri(Words["http"]).Port}");
        Folder.Write("alice.pem", Pem(Alice) + KeyPem(Alice));
        Folder.Write("revoked.crl", Crl(Root, 5, Server));
        Folder.Write("files/large", string.Concat(Enumerable.Range(0, 400_000)));
        var settings = Folder.Write("nginx.conf", $$"""
            daemon off; master_process off; pid nginx.pid; error_log stderr;
            events {}
            http {
                access_log off;
                client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
                uwsgi_temp_path temp; scgi_temp_path temp;
                {{string.Join('\n', sites)}}
            }
            """);
        await LaunchAsync(
            "nginx", "nginx-light", new Uri(Words["forged"]).Port, "-p", Folder.Path, "-e", "stderr", "-c", settings);
    }

    private string Secure(string name, X509Certificate2[] chain, string extra = "")
    {
        var file = Folder.Write($"{name}.pem", Pem(chain) + KeyPem(chain[0]));
        var protocols = extra.Contains("ssl_protocols") ? "" : "ssl_protocols TLSv1.2 TLSv1.3;";
        return Site(
            name, Daemon.FreePort(), " ssl http2", $"ssl_certificate {file}; ssl_certificate_key {file}; {protocols} {extra}");
    }

    private string Site(string name, int port, string listen, string extra = "")
    {
        Words[name] = $"{(listen.Contains(" ssl") ? "https" : "http")}://localhost:{port}";
        return $$"""
            server {
                listen 127.0.0.1:{{port}}{{listen}}; {{extra}}
                location / { return 200 "$server_protocol $ssl_protocol $ssl_client_s_dn"; }
                location /away { return 302 /; }
                location /files { root .; dav_methods PUT; client_max_body_size 0; gzip on; gzip_types *; }
            }
            """;
    }
}
