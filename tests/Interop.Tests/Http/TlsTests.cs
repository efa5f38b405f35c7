using System.Security.Cryptography.X509Certificates;
using Workbench.Interop.Tests.Http.Servers;

namespace Workbench.Interop.Tests.Http;

public sealed class TlsTests(Nginx server) : IClassFixture<Nginx>
{
    [SkippableTheory]
    [InlineData("{https}", "HTTP/2.0 TLSv1.3 ")]
    [InlineData("{chained} --http1.1 --tls-max 1.2", "HTTP/1.1 TLSv1.2 ")]
    [InlineData("{legacy} --no-alpn", "HTTP/1.1 TLSv1.2 ")]
    [InlineData("{mutual} -E {dir}/alice.pem", "HTTP/2.0 TLSv1.3 CN=alice")]
    [InlineData("{expired} -k", "HTTP/2.0 TLSv1.3 ")]
    public async Task The_server_sees_what_it_sees_of_curl(string command, string expected) =>
        Assert.Equal(expected, await server.AgreeAsync(0, "{ca} " + command));

    [SkippableTheory]
    [InlineData("{expired}", 60)]
    [InlineData("{misnamed}", 60)]
    [InlineData("{selfsigned}", 60)]
    [InlineData("{stranger}", 60)]
    [InlineData("{unchained}", 60)]
    [InlineData("{https} --crlfile {dir}/revoked.crl", 60)]
    [InlineData("{https} --pinnedpubkey sha256//AAAA", 90)]
    [InlineData("{https} --cacert {dir}/none", 77)]
    [InlineData("{mutual} -f", 22)]
    public async Task A_failure_has_the_code_and_words_of_curl(string command, int exitCode) =>
        Assert.NotEmpty(await server.AgreeAsync(exitCode, "{ca} -w %{errormsg} " + command));

    [SkippableTheory]
    [InlineData("{https}", 60)]
    [InlineData("{ca} {legacy} --tlsv1.3", 35)]
    [InlineData("https://localhost:{port}", 35)]
    public async Task A_failure_has_the_code_of_curl(string command, int exitCode) =>
        Assert.Empty(await server.AgreeAsync(exitCode, command));

    /// <summary>curl refuses it too, but its OpenSSL reports the bad signature as a failed handshake.</summary>
    [SkippableFact]
    public async Task A_root_with_the_right_name_and_the_wrong_key_is_refused()
    {
        var outcome = await server.RunAsync("{ca} {forged}");

        Assert.StartsWith("curl: (60) SSL certificate problem: certificate signature failure", outcome.Error);
    }

    [SkippableFact]
    public async Task NTLM_declines_the_offer_of_HTTP_2() =>
        Assert.StartsWith("HTTP/1.1", (await server.RunAsync("{ca} --ntlm -u alice:secret {https}")).Output);

    [SkippableFact]
    public async Task A_key_in_the_traditional_encrypted_form_opens_with_its_password()
    {
        using var home = new TempFolder();
        var (both, key) = (await server.ExpandAsync("{dir}/alice.pem"), home.PathOf("key"));
        await Daemon.Require("openssl", "openssl").RunAsync("ec", "-in", both, "-aes128", "-passout", "pass:pw", "-out", key);

        Assert.Contains("Proc-Type", File.ReadAllText(key));
        Assert.EndsWith("CN=alice", await server.AgreeAsync(0, $"{{ca}} {{mutual}} -E {both}:pw --key {key}"));
        Assert.Empty(await server.AgreeAsync(58, $"{{ca}} {{mutual}} -E {both}:wrong --key {key}"));
    }

    [SkippableFact]
    public async Task The_environment_names_the_roots_and_the_key_log()
    {
        using var home = new TempFolder();
        var variables = new Dictionary<string, string>
        {
            ["SSL_CERT_FILE"] = await server.ExpandAsync("{dir}/ca.pem"),
            ["SSLKEYLOGFILE"] = home.PathOf("keys"),
        };

        // The second handshake comes after the variable has been hidden from .NET.
        var outcome = await (Executable.Workbench with { Variables = variables })
            .RunAsync("curl", "-sS", server.Words["https"], server.Words["chained"]);

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Contains("CLIENT_TRAFFIC_SECRET_0 ", File.ReadAllText(home.PathOf("keys")));
    }

    [SkippableFact]
    public async Task An_intermediate_that_another_program_cached_does_not_mend_a_chain()
    {
        using var home = new TempFolder();
        var sent = new X509Certificate2Collection();
        sent.ImportFromPemFile(await server.ExpandAsync("{dir}/chained.pem"));
        home.Write($".dotnet/corefx/cryptography/x509stores/ca/{sent[1].Thumbprint}.pfx", sent[1].Export(X509ContentType.Pkcs12));

        Assert.Equal(60, (await server.RunAsync("{ca} {unchained}", home.Path)).ExitCode);
    }
}
