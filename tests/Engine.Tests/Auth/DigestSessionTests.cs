using System.Security.Cryptography;
using System.Text;
using Workbench.Engine.Auth;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Auth;

public sealed class DigestSessionTests
{
    private static readonly Credentials User = new("u", "p");

    [Theory]
    [InlineData("MD5", "8ca523f5e9506fed4657c9700eebdbec")]
    [InlineData("SHA-256", "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1")]
    public void The_example_of_RFC_7616_is_answered(string algorithm, string response)
    {
        const string Nonce = "7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v";
        var session = From(
            $"realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm={algorithm}, nonce=\"{Nonce}\", opaque=\"o\"");
        session.ClientNonce = "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ";

        Assert.Equal(
            $"Digest username=\"Mufasa\", realm=\"http-auth@example.org\", nonce=\"{Nonce}\", uri=\"/dir/index.html\", "
            + $"cnonce=\"{session.ClientNonce}\", nc=00000001, qop=auth, response=\"{response}\", "
            + $"opaque=\"o\", algorithm={algorithm}",
            session.Authorize(new("Mufasa", "Circle of Life"), "GET", "/dir/index.html"));
    }

    [Fact]
    public void A_user_name_is_hashed_with_the_real_SHA_512_256()
    {
        var session = From("realm=\"api@example.org\", qop=auth, algorithm=SHA-512-256, nonce=n, userhash=true");

        var header = session.Authorize(new("Jäsøn Doe", "x"), "GET", "/");

        Assert.StartsWith("Digest username=\"793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b\"", header);
        Assert.EndsWith("algorithm=SHA-512-256, userhash=true", header);
    }

    [Fact]
    public void SHA_512_256_without_qop_is_answered_as_curl_does_with_SHA_256() => Assert.Contains(
        $"response=\"{Sha($"{Sha("u::p")}:n:{Sha("GET:/")}")}\"", From("nonce=n, algorithm=SHA-512-256")
            .Authorize(User, "GET", "/"));

    /// <summary>The expected values are what curl 7.88.1 sent.</summary>
    [Theory]
    [InlineData("nonce=n, qop=auth-int", "NjA4NTgwYjg2YmE4YmI1NDkwZWI5NzUxMTRmNmRmODY=", "865b78b998764bd151d22f21e464a9f4")]
    [InlineData("realm=r, nonce=n, qop=unknown", "", "55665849fac0eb2bc41683a3714d8134")]
    [InlineData("""realm="a\"b", nonce="n\"", qop="auth-int, auth", algorithm=md5-sess""",
        "OWEyOGM2ZmIzMzhmNTYzMDg0MTM0N2M1OWQ0NTJjZjY=", "ad4e882d2043604ef0e1b518b6306b0c")]
    public void The_answer_is_that_of_curl(string parameters, string clientNonce, string response)
    {
        var session = From(parameters);
        session.ClientNonce = clientNonce;

        Assert.Contains($"response=\"{response}\"", session.Authorize(User, "GET", "/a\"b"));
    }

    [Fact]
    public void Auth_int_covers_the_body()
    {
        var session = From("nonce=n, qop=auth-int, algorithm=SHA-256");
        var expected = Sha($"{Sha("u::p")}:n:00000001:{session.ClientNonce}:auth-int:{Sha($"PUT:/:{Sha("body")}")}");

        Assert.Contains(expected, session.Authorize(User, "PUT", "/", "body"u8.ToArray()));
    }

    [Fact]
    public void Each_use_of_a_nonce_is_counted()
    {
        var session = From("nonce=n, qop=auth");
        session.Authorize(User, "GET", "/");

        Assert.Contains("nc=00000002", session.Authorize(User, "GET", "/"));
    }

    [Fact]
    public void Quotes_and_backslashes_are_escaped() => Assert.StartsWith(
        """Digest username="\\a\"", realm="\"r", nonce="n", """, From("""realm="\"r", nonce=n""")
            .Authorize(new("\\a\"", ""), "GET", "/"));

    [Fact]
    public void A_user_name_cannot_add_a_header_line() =>
        Assert.Throws<TransferException>(() => From("nonce=n").Authorize(new("a\r\nX: y", ""), "GET", "/"));

    [Theory]
    [InlineData("realm=r")]
    [InlineData("nonce=n, algorithm=SHA-1")]
    [InlineData("nonce=n, algorithm=MD5-sess")]
    public void An_unusable_challenge_gives_no_session(string parameters) => Assert.Null(From(parameters));

    [Theory]
    [InlineData("nonce=n, stale=TRUE", true)]
    [InlineData("nonce=n, stale=false", false)]
    public void Staleness_is_read(string parameters, bool stale) => Assert.Equal(stale, From(parameters).IsStale);

    private static DigestSession From(string parameters) => DigestSession.From(Challenge.ParseAll([$"Digest {parameters}"])[0]);

    private static string Sha(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
