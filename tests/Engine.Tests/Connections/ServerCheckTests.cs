using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using static Workbench.Support.TestCertificates;

namespace Workbench.Engine.Tests.Connections;

public sealed class ServerCheckTests : IDisposable
{
    private static readonly X509Certificate2 Middle = Authority("Intermediate", Root);
    private static readonly X509Certificate2 Below = Issue(Middle, ["localhost"]);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_good_chain_is_recorded_up_to_its_root()
    {
        var (hop, error) = await ConnectAsync(Trusting(Authority("Unrelated"), Root), Below, Middle);

        var tls = hop.Hop.Connection.Tls;
        Assert.Equal((null, true), (error, tls.Verified));
        Assert.Equal(
            ["CN=localhost", "O=Workbench; CN=Intermediate", "O=Workbench; CN=Workbench Test Root"],
            tls.Chain.Select(one => one.Subject));
        Assert.Contains(" subjectAltName: host \"localhost\" matched cert's \"localhost\"", hop.Trace);
        Assert.Contains(" SSL certificate verify ok.", hop.Trace);
    }

    [Theory]
    [InlineData("expired", "certificate has expired", "CertificateExpired")]
    [InlineData("early", "certificate is not yet valid", "CertificateNotYetValid")]
    [InlineData("self-signed", "self-signed certificate", "CertificateSelfSigned")]
    [InlineData("unknown root", "unable to get local issuer certificate", "CertificateUntrusted")]
    [InlineData("for clients", "unsuitable certificate purpose", "CertificateUntrusted")]
    public async Task A_bad_certificate_is_error_60_and_is_still_recorded(string kind, string text, string detail)
    {
        var certificate = kind switch
        {
            "expired" => Issue(Root, ["localhost"], -9, -1),
            "early" => Issue(Root, ["localhost"], 1, 9),
            "self-signed" => Issue(null, ["localhost"]),
            "unknown root" => Issue(Authority("Other"), ["localhost"]),
            _ => Issue(Root, ["localhost"], use: ClientUse),
        };

        var (hop, error) = await ConnectAsync(Trusting(Root), certificate);

        Assert.Equal(new(ErrorCode.PeerNotVerified, $"SSL certificate problem: {text}", Enum.Parse<ErrorDetail>(detail)), error);
        Assert.Equal(
            (false, certificate.ExportCertificatePem()),
            (hop.Hop.Connection.Tls.Verified, hop.Hop.Connection.Tls.Chain[0].Pem));
        Assert.Null((await ConnectAsync(new() { Insecure = true }, certificate)).Error);
    }

    [Theory]
    [InlineData("root")]
    [InlineData("intermediate")]
    public void An_anchor_with_the_right_name_and_the_wrong_key_is_no_anchor(string level)
    {
        var (genuine, forged) = level == "root"
            ? (Root, Authority("Workbench Test Root"))
            : (Middle, Authority("Intermediate", Root));
        var leaf = Issue(forged, ["localhost"]);

        Assert.NotNull(ProblemOf(genuine, leaf));
        Assert.NotNull(ProblemOf(genuine, leaf, forged));
        Assert.NotNull(ProblemOf(genuine, leaf, genuine));
    }

    [Fact]
    public void Every_link_of_the_chain_is_checked()
    {
        var (lapsed, notCa, other) = (Authority("Lapsed", Root, toDay: -1), Issue(Root, ["leaf.test"]), Authority("Other"));

        Assert.Equal("certificate has expired", ProblemOf(Root, Issue(lapsed, ["localhost"]), lapsed));
        Assert.NotNull(ProblemOf(Root, Issue(notCa, ["localhost"]), notCa));
        Assert.Equal("self-signed certificate in certificate chain", ProblemOf(Root, Issue(other, ["localhost"]), other));
    }

    [Fact]
    public void An_intermediate_as_anchor_excuses_nothing_below_it()
    {
        var notCa = Issue(Middle, ["leaf.test"]);

        Assert.Equal("certificate has expired", ProblemOf(Middle, Issue(Middle, ["localhost"], -9, -1)));
        Assert.NotNull(ProblemOf(Middle, Issue(notCa, ["localhost"]), notCa));
        Assert.NotNull(ProblemOf(Middle, Authority("Intermediate")));
        Assert.NotNull(ProblemOf(Below, Issue(Below, ["other.test"])));
    }

    [Fact]
    public void A_short_RSA_key_is_refused()
    {
        using var key = RSA.Create(1024);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var weak = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));

        Assert.Equal("EE certificate key too weak", ProblemOf(weak, weak));
    }

    [Fact]
    public void Any_certificate_in_the_store_is_an_anchor()
    {
        var selfSigned = Issue(null, ["localhost"]);

        Assert.Null(ProblemOf(Middle, Below));
        Assert.Null(ProblemOf(Below, Below));
        Assert.Null(ProblemOf(selfSigned, selfSigned));
    }

    [Fact]
    public async Task A_missing_intermediate_fails_and_is_pointed_out()
    {
        var (hop, error) = await ConnectAsync(Trusting(Root), Below);

        Assert.Equal("SSL certificate problem: unable to get local issuer certificate", error.Message);
        Assert.Equal(NoteKind.MissingIntermediate, Assert.Single(hop.Hop.Notes).Kind);
    }

    [Theory]
    [InlineData("a.example.test", true)]
    [InlineData("LOCALHOST.", true)]
    [InlineData("127.0.0.1", true)]
    [InlineData("::1", true)]
    [InlineData("example.test", false)]
    [InlineData("a.b.example.test", false)]
    [InlineData("127.0.0.2", false)]
    public async Task The_name_must_be_one_of_the_certificate(string host, bool matches)
    {
        using var peer = new TlsPeer();

        var error =
            await Record.ExceptionAsync(async () => (await new OpenHop().SecureAsync(peer.Port, Trusting(Root), host)).Dispose());

        var wrong = $"SSL: no alternative certificate subject name matches target host name '{host}'";
        Assert.Equal(matches ? null : wrong, error?.Message);
    }

    [Theory]
    [InlineData("CURL_CA_BUNDLE", "hashed/0a1b2c3d.0", true)]
    [InlineData("SSL_CERT_FILE", "hashed/0a1b2c3d.0", true)]
    [InlineData("SSL_CERT_DIR", "hashed", true)]
    [InlineData("SSL_CERT_DIR", "stray", false)]
    public async Task The_environment_names_the_roots(string variable, string path, bool trusted)
    {
        _folder.Write("hashed/0a1b2c3d.0", Pem(Root));
        _folder.Write("stray/root.pem", Pem(Root));
        using var peer = new TlsPeer();
        var hop = new OpenHop(session: new() { GetVariable = name => name == variable ? _folder.PathOf(path) : null });

        await Record.ExceptionAsync(async () => (await hop.SecureAsync(peer.Port, new())).Dispose());

        Assert.Equal(trusted, hop.Hop.Connection.Tls.Verified);
    }

    [Fact]
    public async Task An_edited_CA_file_is_read_again()
    {
        var options = Trusting(Root);
        Assert.Null((await ConnectAsync(options, Server)).Error);

        File.WriteAllText(options.CaFile, Pem(Authority("Other")));
        File.SetLastWriteTimeUtc(options.CaFile, DateTime.UtcNow.AddMinutes(1));

        Assert.Equal(ErrorCode.PeerNotVerified, (await ConnectAsync(options, Server)).Error.Code);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("no certificate here")]
    [InlineData("-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----")]
    public async Task An_unusable_CA_or_CRL_file_has_its_own_exit_code(string? content)
    {
        var path = content is null ? _folder.PathOf("none") : _folder.Write("bad", content);

        Assert.Equal(
            new(ErrorCode.BadCaFile, $"error setting certificate file: {path}"),
            (await ConnectAsync(new() { CaFile = path }, Server)).Error);
        Assert.Equal(
            new(ErrorCode.BadCrlFile, $"error loading CRL file: {path}"),
            (await ConnectAsync(new() { CrlFile = path }, Server)).Error);
    }

    [Theory]
    [InlineData("clean", null)]
    [InlineData("leaf revoked", "certificate revoked")]
    [InlineData("intermediate revoked", "certificate revoked")]
    [InlineData("incomplete", "unable to get certificate CRL")]
    [InlineData("stale", "CRL has expired")]
    [InlineData("forged", "CRL signature failure")]
    public async Task Every_issuer_needs_a_current_list_that_clears_its_subject(string kind, string? problem)
    {
        var lists = kind switch
        {
            "clean" => Crl(Root, 5, Server) + Crl(Middle, 5),
            "leaf revoked" => Crl(Root, 5) + Crl(Middle, 5, Below),
            "intermediate revoked" => Crl(Root, 5, Middle) + Crl(Middle, 5),
            "incomplete" => Crl(Middle, 5),
            "stale" => Crl(Root, 5) + Crl(Middle, -1),
            _ => Crl(Root, 5) + Crl(Authority("Intermediate"), 5),
        };

        var (_, error) = await ConnectAsync(Trusting(Root) with { CrlFile = _folder.Write("crl.pem", lists) }, Below, Middle);

        Assert.Equal(problem, error?.Message.Replace("SSL certificate problem: ", ""));
    }

    [Fact]
    public async Task A_pin_is_a_hash_or_a_key_file_and_holds_under_k()
    {
        var key = Server.GetECDsaPublicKey();
        var hash = "sha256//" + Convert.ToBase64String(SHA256.HashData(key.ExportSubjectPublicKeyInfo()));
        string[] pins =
        [
            $"sha256//AAAA;{hash}",
            _folder.Write("key.pem", key.ExportSubjectPublicKeyInfoPem()),
            _folder.Write("key.der", key.ExportSubjectPublicKeyInfo()),
        ];

        foreach (var pin in pins)
        {
            var options = new TlsOptions { Insecure = true, PinnedPublicKey = pin };
            Assert.Null((await ConnectAsync(options, Server)).Error);
            Assert.Equal(ErrorCode.PinnedKeyMismatch, (await ConnectAsync(options, Below)).Error.Code);
        }
    }

    private static async Task<(OpenHop Hop, TransferError? Error)> ConnectAsync(
        TlsOptions options, X509Certificate2 own, params X509Certificate2[] intermediates)
    {
        using var peer = new TlsPeer(own, intermediates);
        var hop = new OpenHop();
        try
        {
            using var connection = await hop.SecureAsync(peer.Port, options);
            return (hop, null);
        }
        catch (TransferException failure)
        {
            return (hop, failure.Error);
        }
    }

    private TlsOptions Trusting(params X509Certificate2[] roots) =>
        new() { CaFile = _folder.Write($"{Guid.NewGuid()}.pem", Pem(roots)) };

    /// <summary>For chains that .NET's own server would mend or refuse to send.</summary>
    private string? ProblemOf(X509Certificate2 anchor, params X509Certificate2[] sent)
    {
        using var verdict =
            ChainVerifier.Verify(sent, TrustStore.Open(new OpenHop().Context, Trusting(anchor)), DateTimeOffset.UtcNow);
        return verdict.Problem?.Text;
    }
}
