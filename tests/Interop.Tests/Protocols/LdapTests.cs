using Workbench.Interop.Tests.Protocols.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class LdapTests(Slapd server) : IClassFixture<Slapd>
{
    [SkippableTheory]
    [InlineData(0, "{ldap}/dc=test??sub", "\tsn:: w6lh\n")]
    [InlineData(0, "{ldap}/", "DN:\n")]
    [InlineData(0, "{ca} -u cn=alice,dc=test:secret {ldaps}/dc=test?cn,sn?one?(&(cn=*)(!(sn=B*k*r)))", "DN: cn=alice")]
    [InlineData(0, "{ldap}/dc=test?cn?sub?(|(sn=*\\281\\2a\\29)(sn:caseExactMatch:=Baker))", "\tcn: alice\n\n\nDN: cn=bob")]
    [InlineData(0, "{ldap}/dc=test?cn?children?dc:dn:=test", "DN: cn=bob")]
    [InlineData(3, "{ldap}/dc=test??sideways", "")]
    [InlineData(39, "{ldap}/dc=missing", "")]
    [InlineData(39, "{ldap}/dc=test???(cn=a", "")]
    [InlineData(67, "-u cn=alice,dc=test:wrong {ldap}/dc=test", "")]
    public async Task Output_and_exit_code_are_curls(int exitCode, string command, string expected) =>
        Assert.Contains(expected, await server.AgreeAsync(exitCode, command));

    [SkippableTheory]
    [InlineData(0, "{ca} --ssl-reqd")]
    [InlineData(60, "--ssl-reqd")]
    [InlineData(0, "-u alice:secret --login-options AUTH=CRAM-MD5")]
    [InlineData(67, "-u alice:wrong --login-options AUTH=CRAM-MD5")]
    public async Task StartTLS_and_SASL_come_before_the_search(int exitCode, string options)
    {
        var outcome = await server.RunAsync(options + " {ldap}/dc=test?o");

        Assert.True(outcome.ExitCode == exitCode, outcome.Error);
        Assert.Equal(exitCode == 0 ? "DN: dc=test\n\to: Test\n\n\n" : "", outcome.Output);
    }
}
