using CsCheck;
using Workbench.Engine.Auth;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Auth;

public sealed class ChallengeTests
{
    [Theory]
    [InlineData("Basic realm=\"a, b\", Digest nonce=n, qop=\"auth\"", "Basic{realm=a, b} Digest{nonce=n|qop=auth}")]
    [InlineData("Negotiate, NTLM,Basic realm=x", "Negotiate{} NTLM{} Basic{realm=x}")]
    [InlineData("NTLM TlRM+/8==, Bearer", "NTLM TlRM+/8=={} Bearer{}")]
    [InlineData(@"Digest realm=""say \""hi\"" \\""", @"Digest{realm=say ""hi"" \}")]
    [InlineData("Digest nonce=\"n\" realm = \"r\"", "Digest{nonce=n|realm=r}")]
    [InlineData("Digest realm=a b , nonce=YQ==", "Digest{realm=a b|nonce=YQ==}")]
    [InlineData("Digest nonce=n, realm=\"never closed", "Digest{nonce=n}")]
    [InlineData("Basic realm=\"NTLM, Digest\"", "Basic{realm=NTLM, Digest}")]
    [InlineData(" , ,", "")]
    public void A_header_is_split_into_its_challenges(string header, string expected)
    {
        var found = Challenge.ParseAll([header]).Select(challenge =>
            $"{challenge.Scheme} {challenge.Token}".Trim()
            + $"{{{string.Join('|', challenge.Parameters.Select(p => $"{p.Name}={p.Value}"))}}}");

        Assert.Equal(expected, string.Join(' ', found));
    }

    [Fact]
    public void Names_ignore_case_and_the_last_of_a_repeated_parameter_counts()
    {
        var challenge = Assert.Single(Challenge.ParseAll(["dIGEST nonce=1, NONCE=2"]));

        Assert.True(challenge.Is("Digest"));
        Assert.Equal("2", challenge.Parameter("nonce"));
    }

    [Fact]
    public void Any_quoted_values_are_read_back() => Assert.All(
        Gen.String[Gen.Char["ab ,=\"\\\t"], 0, 12].Array[1, 4].Cases(500),
        values =>
        {
            var escaped = values.Select(value => value.Replace("\\", "\\\\").Replace("\"", "\\\""));
            var header = string.Join(", ", escaped.Select(value => $"S k=\"{value}\""));
            Assert.Equal(values.Select(value => new Challenge("S", null, [new Field("k", value)])), Challenge.ParseAll([header]));
        });

    [Fact]
    public void Any_text_gives_named_challenges_and_no_exception() => Assert.All(
        Gen.String[Gen.Char["aD ,=\"\\\t/"], 0, 30].Cases(5000),
        text => Assert.All(Challenge.ParseAll([text]), challenge => Assert.NotEmpty(challenge.Scheme)));
}
