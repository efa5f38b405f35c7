using System.Text;
using Workbench.Engine.Auth.Ntlm;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Auth;

/// <summary>The vectors are those of MS-NLMP, 4.2.4.</summary>
public sealed class NtlmTests
{
    private const string TargetInfo = "02000c0044006f006d00610069006e0001000c0053006500720076006500720000000000";

    private static readonly byte[] ServerNonce = Convert.FromHexString("0123456789abcdef");

    private static readonly byte[] Challenge = Convert.FromHexString(
        "4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef00000000000000002400240044000000060070170000000f"
        + "530065007200760065007200" + TargetInfo);

    [Fact]
    public void The_key_and_responses_are_those_of_the_specification()
    {
        var key = NtlmV2.Key("User", "Domain", "Password");
        var clientNonce = Convert.FromHexString("aaaaaaaaaaaaaaaa");
        var response = NtlmV2.NtResponse(key, ServerNonce, clientNonce, new byte[8], Convert.FromHexString(TargetInfo));

        Assert.Equal("0c868a403bfd7a93a3001ef22ef02e3f", Convert.ToHexStringLower(key));
        Assert.Equal(
            "86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa",
            Convert.ToHexStringLower(NtlmV2.LmResponse(key, ServerNonce, clientNonce)));
        Assert.Equal("68cd0ab851e51c96aabc927bebef6a1c", Convert.ToHexStringLower(response[..16]));
    }

    [Fact]
    public void The_answer_proves_the_password_over_the_target_info()
    {
        var response = new NtlmReader(NtlmMessages.Authenticate(Challenge, new(@"Domain\User", "Password"), "h", null))
            .Payload(20);

        var key = NtlmV2.Key("User", "Domain", "Password");
        Assert.Equal(
            NtlmV2.NtResponse(key, ServerNonce, response[32..40], response[24..32], Convert.FromHexString(TargetInfo)),
            response);
    }

    [Theory]
    [InlineData(@"OPS\svc", "OPS", "svc")]
    [InlineData("OPS/svc", "OPS", "svc")]
    [InlineData("svc@ops.example", null, "svc@ops.example")]
    [InlineData("jörg", null, "jörg")]
    public void An_account_is_split_into_domain_and_user(string account, string? domain, string user)
    {
        var fields = NtlmMessages.Describe(NtlmMessages.Authenticate(Challenge, new(account, "p"), "h", null));

        Assert.Equal((domain, user), (fields.ValueOf("Domain"), fields.ValueOf("User")));
    }

    [Fact]
    public void The_oldest_kind_of_challenge_gets_NTLMv2_in_its_own_character_set()
    {
        byte[] old = [.. "NTLMSSP\0"u8, 2, 0, 0, 0, .. new byte[8], 0x02, 0x02, 0, 0, .. ServerNonce];

        var answer = NtlmMessages.Authenticate(old, new("bob", "p"), "h", null);

        Assert.Equal("bob"u8.ToArray(), new NtlmReader(answer).Payload(36));
        Assert.Equal("NTLMv2", NtlmMessages.Describe(answer).ValueOf("Response"));
    }

    [Fact]
    public void Over_TLS_the_answer_is_bound_to_the_certificate_and_the_host()
    {
        var binding = Encoding.ASCII.GetBytes("tls-server-end-point:x");

        var fields = NtlmMessages.Describe(NtlmMessages.Authenticate(Challenge, new("u", "p"), "api.test", binding));

        Assert.Equal("940f5f81c8639abc45436f7fdd8b216d", fields.ValueOf("Channel binding"));
        Assert.Equal("HTTP/api.test", fields.ValueOf("Service"));
    }

    [Fact]
    public void A_binding_planted_in_the_challenge_is_not_signed()
    {
        var planted = (byte[])Challenge.Clone();
        planted[0x44] = (byte)NtlmAttributeId.ChannelBinding;

        Assert.Null(
            NtlmMessages.Describe(NtlmMessages.Authenticate(planted, new("u", "p"), "h", null)).ValueOf("Channel binding"));
    }

    [Fact]
    public void Each_message_is_described()
    {
        var challenge = NtlmMessages.Describe(Challenge);

        Assert.Equal("type 1, negotiate", NtlmMessages.Describe(NtlmMessages.Negotiate()).ValueOf("Message"));
        Assert.Equal(("Server", "0123456789abcdef"), (challenge.ValueOf("Target"), challenge.ValueOf("Nonce")));
        Assert.Equal("Domain", challenge.ValueOf("Server domain"));
        Assert.Equal("not an NTLM message", NtlmMessages.Describe([1, 2, 3]).ValueOf("Malformed"));
    }

    [Fact]
    public void A_damaged_challenge_is_answered_or_refused_as_malformed() => Assert.All(
        Mutations.Of(Challenge).Cases(3000),
        damaged =>
        {
            Assert.NotEmpty(NtlmMessages.Describe(damaged));
            Assert.True(
                Record.Exception(() => NtlmMessages.Authenticate(damaged, new("u", "p"), "h", null)) is null or FormatException);
        });
}
