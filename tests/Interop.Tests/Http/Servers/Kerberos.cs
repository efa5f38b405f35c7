using System.Security.Cryptography;
using System.Text;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Http.Servers;

/// <summary>A KDC that knows alice:secret, and Apache, which wants Negotiate at / and Digest at /digest.</summary>
public sealed class Kerberos : RealServer
{
    private const string Modules = "/usr/lib/apache2/modules";

    /// <summary>Points GSS-API at this realm, with alice's ticket or with none.</summary>
    internal Dictionary<string, string> Variables(bool signedIn) => new()
    {
        ["KRB5_CONFIG"] = Folder.PathOf("krb5.conf"),
        ["KRB5_KDC_PROFILE"] = Folder.PathOf("krb5.conf"),
        ["KRB5CCNAME"] = Folder.PathOf(signedIn ? "ticket" : "no-ticket"),
        ["KRB5RCACHETYPE"] = "none",
    };

    protected override async Task StartAsync()
    {
        Daemon.Require($"{Modules}/mod_auth_gssapi.so", "libapache2-mod-auth-gssapi");
        await StartRealmAsync();
        var (plain, secure) = (Daemon.FreePort(), Daemon.FreePort());
        var (certificate, key) = WriteCertificates();
        var digest = Convert.ToHexStringLower(CryptographicOperations.HashData(new("MD5"), "alice:r:secret"u8));
        string[] modules =
            ["mpm_event", "authn_core", "authn_file", "authz_core", "authz_user", "auth_digest", "auth_gssapi", "ssl"];
        Folder.Write("site/page", "welcome");
        Folder.Write("site/digest/page", "welcome");
        var settings = Folder.Write("apache.conf", $"""
            {string.Join('\n', modules.Select(name => $"LoadModule {name}_module {Modules}/mod_{name}.so"))}
            ServerName localhost
            PidFile apache.pid
            DefaultRuntimeDir .
            ErrorLog apache.log
            DocumentRoot site
            Listen 127.0.0.1:{plain}
            Listen 127.0.0.1:{secure}
            <VirtualHost 127.0.0.1:{secure}>
                SSLEngine on
                SSLCertificateFile {certificate}
                SSLCertificateKeyFile {key}
            </VirtualHost>
            <Location />
                AuthType GSSAPI
                AuthName r
                GssapiAllowedMech krb5
                GssapiCredStore keytab:{Folder.PathOf("keytab")}
                Require valid-user
            </Location>
            <Location /digest>
                AuthType Digest
                AuthUserFile {Folder.Write("digest.users", $"alice:r:{digest}\n")}
            </Location>

            """);
        await LaunchInRealmAsync("apache2", "apache2-bin", secure, "-X", "-d", Folder.Path, "-f", settings);
        (Words["http"], Words["https"]) = ($"http://localhost:{plain}", $"https://localhost:{secure}");
    }

    private async Task StartRealmAsync()
    {
        var port = Daemon.FreePort();
        Folder.Write("krb5.conf", $$"""
            [libdefaults]
            default_realm = TEST
            dns_lookup_kdc = false
            dns_lookup_realm = false
            dns_canonicalize_hostname = false
            qualify_shortname = ""
            rdns = false
            [realms]
            TEST = {
                kdc = 127.0.0.1:{{port}}
                kdc_listen = 127.0.0.1:{{port}}
                kdc_tcp_listen = 127.0.0.1:{{port}}
                database_name = {{Folder.PathOf("principals")}}
                key_stash_file = {{Folder.PathOf("stash")}}
            }

            """);
        await RunInRealmAsync("kdb5_util", "krb5-kdc", "create -s -P master", "");
        await RunInRealmAsync("kadmin.local", "krb5-admin-server", "-r TEST",
            $"addprinc -pw secret alice\naddprinc -randkey HTTP/localhost\nktadd -k {Folder.PathOf("keytab")} HTTP/localhost\n");
        await LaunchInRealmAsync("krb5kdc", "krb5-kdc", port, "-n");
        await RunInRealmAsync("kinit", "krb5-user", "alice", "secret\n");
    }

    private async Task RunInRealmAsync(string program, string package, string arguments, string input)
    {
        var tool = Daemon.Require(
            program, package) with
        { Variables = Variables(signedIn: true), Input = Encoding.UTF8.GetBytes(input) };
        var outcome = await tool.RunAsync(arguments.Split(' '));
        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    private Task LaunchInRealmAsync(string program, string package, int port, params string[] arguments)
    {
        var settings = Variables(signedIn: false).Select(pair => $"{pair.Key}={pair.Value}");
        return LaunchAsync("env", "coreutils", port, [.. settings, Daemon.Require(program, package).Path, .. arguments]);
    }
}
