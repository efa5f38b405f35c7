using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>OpenLDAP with the entries dc=test, and alice and bob below it. alice's password is "secret".</summary>
public sealed class Slapd : RealServer
{
    protected override async Task StartAsync()
    {
        var (certificate, key) = WriteCertificates();
        var settings = Folder.Write("slapd.conf", $"""
            include /etc/ldap/schema/core.schema
            TLSCertificateFile {certificate}
            TLSCertificateKeyFile {key}
            sasl-secprops none
            authz-regexp uid=([^,]*),.*cn=auth cn=$1,dc=test
            database ldif
            directory {Directory.CreateDirectory(Folder.PathOf("data")).FullName}
            suffix dc=test

            """);
        await RunToolAsync("slapadd", "slapd", "-f", settings, "-l", Folder.Write("entries.ldif", """
            dn: dc=test
            objectClass: dcObject
            objectClass: organization
            o: Test
            dc: test

            dn: cn=alice,dc=test
            objectClass: person
            cn: alice
            sn: Archer (1*)
            sn:: w6lh
            description:: IGxlYWQ=
            userPassword: secret

            dn: cn=bob,dc=test
            objectClass: person
            cn: bob
            sn: Baker

            """));
        var (plain, secure) = (Daemon.FreePort(), Daemon.FreePort());
        (Words["ldap"], Words["ldaps"]) = ($"ldap://127.0.0.1:{plain}", $"ldaps://127.0.0.1:{secure}");
        await LaunchAsync("slapd", "slapd", secure, "-d", "0", "-f", settings, "-h", $"{Words["ldap"]} {Words["ldaps"]}");
    }
}
