using System.Diagnostics;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using static Workbench.Support.TestCertificates;

namespace Workbench.Engine.Tests.Connections;

public sealed class TlsClientTests : IDisposable
{
    private static readonly TlsOptions Lax = new() { Insecure = true };

    private readonly TempFolder _folder = new();
    private readonly TlsPeer _peer = new();

    public void Dispose()
    {
        _peer.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Version_cipher_and_ALPN_follow_the_options_and_are_recorded()
    {
        var older = Lax with { MaxVersion = TlsVersion.Tls12, Ciphers = "ECDHE-ECDSA-AES128-GCM-SHA256", NoAlpn = true };
        var newer = Lax with { Ciphers = "AES128-SHA", Tls13Ciphers = "TLS_CHACHA20_POLY1305_SHA256" };

        using var first = await new OpenHop().SecureAsync(_peer.Port, older, "localhost", "h2", "http/1.1");
        using var second = await new OpenHop().SecureAsync(_peer.Port, newer, "localhost", "h2", "http/1.1");

        Assert.Equal(new("TLSv1.2", "ECDHE-ECDSA-AES128-GCM-SHA256"), first.Info.Tls with { Chain = [] });
        Assert.Equal(new("TLSv1.3", "TLS_CHACHA20_POLY1305_SHA256", "http/1.1"), second.Info.Tls with { Chain = [] });
        Assert.Equal([.. "tls-server-end-point:"u8, .. SHA256.HashData(Server.RawData)], second.ChannelBinding);
    }

    [Theory]
    [InlineData("AES128-SHA:unknown,ECDHE-RSA-CHACHA20-POLY1305", "AES128-SHA ECDHE-RSA-CHACHA20-POLY1305")]
    [InlineData("ECDHE+AESGCM+AES128:!aNULL:@STRENGTH", "ECDHE-ECDSA-AES128-GCM-SHA256 ECDHE-RSA-AES128-GCM-SHA256")]
    [InlineData("!ECDSA:CHACHA20:+ECDHE", "DHE-RSA-CHACHA20-POLY1305 ECDHE-RSA-CHACHA20-POLY1305")]
    [InlineData("DEFAULT@SECLEVEL=1:-ALL:ECDHE-ECDSA-AES256-CCM8", "ECDHE-ECDSA-AES256-CCM8")]
    public void A_cipher_list_is_read_as_OpenSSL_reads_it(string list, string expected) => Assert.Equal(
        expected.Split(' '), CipherSuites.Choose(new() { Ciphers = list }).Select(CipherSuites.NameOf)
            .Where(name => name[..4] != "TLS_"));

    [Fact]
    public async Task Impossible_options_give_the_errors_of_curl()
    {
        Assert.Equal(new(ErrorCode.Cipher, "failed setting cipher list: FOO"), await FailAsync(Lax with { Ciphers = "FOO" }));
        Assert.Equal(
            new(ErrorCode.Cipher, "failed setting TLS 1.3 cipher suite: FOO"),
            await FailAsync(Lax with { Tls13Ciphers = "FOO" }));
        Assert.Equal(
            ErrorCode.TlsHandshake,
            (await FailAsync(Lax with { MinVersion = TlsVersion.Tls13, MaxVersion = TlsVersion.Tls12 })).Code);
        Assert.Equal(
            ErrorCode.TlsHandshake, (await FailAsync(Lax with { MaxVersion = TlsVersion.Tls12, Ciphers = "AES128-SHA" })).Code);
        Assert.Equal(ErrorCode.TlsHandshake, (await FailAsync(Lax with { MaxVersion = TlsVersion.Tls10 })).Code);
    }

    [Theory]
    [InlineData("HTTP/1.1 400 Bad Request\r\n\r\n", "does not speak TLS")]
    [InlineData("", "closed the connection")]
    public async Task A_peer_that_speaks_no_TLS_is_error_35(string reply, string explanation)
    {
        using var pair = new SocketPair();
        pair.Theirs.Write(Encoding.ASCII.GetBytes(reply));
        pair.Theirs.Socket.Shutdown(SocketShutdown.Send);

        var error =
            await OpenHop.FailureOf(() => TlsClient.SecureAsync(new OpenHop().Context, pair.Ours, "localhost", Lax, []).AsTask());

        Assert.Equal(ErrorCode.TlsHandshake, error.Code);
        Assert.Contains(explanation, error.Message);
    }

    [Theory]
    [InlineData("one file")]
    [InlineData("encrypted key")]
    [InlineData("DER")]
    [InlineData("DER, traditional key")]
    [InlineData("P12")]
    public async Task A_client_certificate_is_presented(string form)
    {
        var key = Alice.GetECDsaPrivateKey();
        var encrypted =
            key.ExportEncryptedPkcs8PrivateKeyPem("pw", new(PbeEncryptionAlgorithm.Aes128Cbc, HashAlgorithmName.SHA256, 1));
        var der = Lax with { Certificate = _folder.Write("der", Alice.RawData), CertificateType = "der", KeyType = "DER" };
        var options = form switch
        {
            "one file" => Lax with { Certificate = _folder.Write("c", KeyPem(Alice) + Pem(Alice)) },
            "encrypted key" => Lax with { Certificate = _folder.Write("c", Pem(Alice) + encrypted), KeyPassword = "pw" },
            "DER" => der with { Key = _folder.Write("k", key.ExportPkcs8PrivateKey()) },
            "DER, traditional key" => der with { Key = _folder.Write("k", key.ExportECPrivateKey()) },
            _ =>
                Lax with { Certificate = _folder.Write("c.p12", Alice.Export(X509ContentType.Pkcs12, "pw")), KeyPassword = "pw" },
        };

        using var known = await new OpenHop().SecureAsync(_peer.Port, options);
        using var anonymous = await new OpenHop().SecureAsync(_peer.Port, Lax);

        Assert.Equal("CN=alice", await TlsPeer.AskWhoAsync(known.Stream));
        Assert.Equal("nobody", await TlsPeer.AskWhoAsync(anonymous.Stream));
    }

    [Fact]
    public async Task An_unusable_client_certificate_is_error_58_and_names_the_file()
    {
        var (certificate, otherKey) = (_folder.Write("c", Pem(Alice)), _folder.Write("k", KeyPem(Server)));
        var archive = _folder.Write("p", Alice.Export(X509ContentType.Pkcs12, "pw"));
        (TlsOptions Options, string Start)[] cases =
        [
            (new() { Certificate = otherKey }, $"could not load PEM client certificate from {otherKey}"),
            (new() { Certificate = certificate }, $"unable to set private key file: '{certificate}' type PEM"),
            (new() { Certificate = certificate, Key = otherKey }, $"unable to set private key file: '{otherKey}' type PEM"),
            (new() { Certificate = certificate, Key = otherKey, KeyType = "DER" },
                $"unable to set private key file: '{otherKey}' type DER"),
            (new() { Certificate = archive, CertificateType = "P12" },
                $"could not parse PKCS12 file '{archive}', check password"),
            (new() { Certificate = certificate, CertificateType = "ENG" }, "not supported file type 'ENG' for certificate"),
        ];

        foreach (var (options, start) in cases)
        {
            var error = await FailAsync(options);
            Assert.Equal(ErrorCode.ClientCertificate, error.Code);
            Assert.StartsWith(start, error.Message);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Session_tickets_do_not_pass_for_data(bool blocking)
    {
        using var connection = await OpenHop.With(new(), blocking).SecureAsync(_peer.Port, Lax);

        Assert.False(await connection.WaitReadableAsync(TimeSpan.FromMilliseconds(100), default));
        Assert.False(await connection.WaitReadableAsync(TimeSpan.Zero, default));
        await connection.Stream.WriteAsync(new byte[1]);

        Assert.True(await connection.WaitReadableAsync(TimeSpan.FromMinutes(1), default));
        Assert.Equal("nobody", await new StreamReader(connection.Stream).ReadLineAsync());
    }

    [Fact]
    public async Task A_failure_after_the_handshake_is_told_in_the_words_of_OpenSSL()
    {
        using var pair = new SocketPair();
        await using var server = new SslStream(pair.Theirs);
        await Task.WhenAll(
            server.AuthenticateAsServerAsync(Server),
            TlsClient.SecureAsync(new OpenHop().Context, pair.Ours, "localhost", Lax, []).AsTask());
        pair.Theirs.Write([23, 3, 3, 0, 32, .. new byte[32]]);

        var error = await Assert.ThrowsAsync<IOException>(async () => await pair.Ours.Stream.ReadExactlyAsync(new byte[1]));

        Assert.StartsWith("SSL_read: error:", error.Message);
    }

    [Fact]
    public async Task Child_processes_inherit_the_trust_variables_of_the_user()
    {
        TlsRuntime.Prepare();

        using var child = Process.Start(
            new ProcessStartInfo("sh", ["-c", "printf %s \"$SSL_CERT_FILE\""]) { RedirectStandardOutput = true });

        var inherited = await child.StandardOutput.ReadToEndAsync();
        Assert.Equal(Environment.GetEnvironmentVariable("SSL_CERT_FILE") ?? "", inherited);
        Assert.DoesNotContain("/dev/null", inherited);
    }

    private Task<TransferError> FailAsync(TlsOptions options) =>
        OpenHop.FailureOf(() => new OpenHop().SecureAsync(_peer.Port, options));
}
