using Workbench.Interop.Tests.Http.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Http;

public sealed class ConnectionTests(Nginx server) : IClassFixture<Nginx>
{
    [SkippableTheory]
    [InlineData("--http2-prior-knowledge {h2c}", "HTTP/2.0")]
    [InlineData("--unix-socket {dir}/socket http://any.test/", "HTTP/1.1")]
    [InlineData("--interface 127.0.0.3 {http} -w %{local_ip}", "127.0.0.3")]
    [InlineData("--resolve 127.0.0.9:{port}:127.0.0.1 {http} --next http://127.0.0.9:{port}/", "HTTP/1.1  HTTP/1.1")]
    [InlineData("{ca} -L {https}/away {https} -w ' %{num_connects}/%{num_redirects} '", " 1/1 HTTP/2.0 TLSv1.3  0/0")]
    [InlineData("{ca} -I {https}/files/large", "HTTP/2 200 \r\nserver: nginx")]
    [InlineData("{ca} {https}/files/large", "399998399999")]
    [InlineData("{ca} --compressed {https}/files/large", "399998399999")]
    [InlineData("{ca} -r 3-5 {https}/files/large", "345")]
    [InlineData("{ca} -Z {https}/[1-20] -o /dev/null -w %{http_version}", "22222222222222222222")]
    public async Task The_output_is_that_of_curl(string command, string expected)
    {
        var comparison = await server.CompareAsync(command) with { Varying = "date: .*" };

        Assert.Contains(expected, await comparison.AgreeAsync(0));
    }

    [SkippableTheory]
    [InlineData("--http2 -T {dir}/files/large")]
    [InlineData("--http1.1 -T {dir}/files/large")]
    [InlineData("--http2 -T -")]
    public async Task An_upload_over_TLS_arrives_whole(string options)
    {
        var comparison = await server.CompareAsync($"{{ca}} -f {options} {{https}}/files/{{me}}") with
        {
            Effect = (_, me) => server.Read($"files/{me}"),
        };

        Assert.Equal(options.EndsWith('-') ? CurlComparison.Upload : server.Read("files/large"), await comparison.AgreeAsync(0));
    }
}
