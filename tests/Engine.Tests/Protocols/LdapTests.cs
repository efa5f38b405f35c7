using Workbench.Engine.Protocols.Ldap;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

public class LdapTests
{
    [Theory]
    [InlineData("cn=*", "8702636E")]
    [InlineData("(!(a>=1))", "A208A506040161040131")]
    [InlineData(@"(a=x*\2a*y)", "A40E04016130098001788101" + "2A820179")]
    [InlineData("(:dn:r:=v)", "A9098101728301768401FF")]
    [InlineData("(&)", "A000")]
    public void A_filter_has_the_encoding_of_RFC_4511(string filter, string hex) =>
        Assert.Equal(hex, Convert.ToHexString(LdapFilter.Encode(filter)));

    [Theory]
    [InlineData("(a=b")]
    [InlineData("(a=b))")]
    [InlineData("(=b)")]
    [InlineData("(!(a=b)(c=d))")]
    [InlineData(@"(a=\zz)")]
    [InlineData("(a=b**c)")]
    [InlineData("(:=b)")]
    public void A_malformed_filter_is_refused(string filter) =>
        Assert.Equal(ErrorCode.LdapSearchFailed, Assert.Throws<TransferException>(() => LdapFilter.Encode(filter)).Error.Code);

    [Fact]
    public void Deep_nesting_is_refused_before_the_stack_runs_out() =>
        Assert.Throws<TransferException>(() => LdapFilter.Encode(string.Concat(Enumerable.Repeat("(!", 100_000))));

    [Theory]
    [InlineData("300C02010161070A013504000400", 38)]
    [InlineData("30847FFFFFFF", 56)]
    [InlineData("3003020101", 8)]
    public async Task A_refused_bind_or_a_broken_reply_is_an_error_and_the_password_is_not_kept(string hex, int code)
    {
        using var server = new DialogueServer(peer => peer.Stream.WriteAsync(Convert.FromHexString(hex)).AsTask());

        var sent = await Client.SendAsync("-u", "cn=a:hunter2", $"ldap://{server.Address}/");

        Assert.Equal(("CONNECT BIND", code), (sent.Steps(), (int)sent.Code));
        Assert.DoesNotContain("hunter2", sent.Kept());
    }
}
