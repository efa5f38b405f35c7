using Workbench.Interop.Tests.Http.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Http;

public sealed class ApacheAuthTests(Kerberos server) : IClassFixture<Kerberos>
{
    [SkippableTheory]
    [InlineData("--negotiate -u : {http}/page", true, "200")]
    [InlineData("--negotiate -u : {ca} --delegation always {https}/page", true, "200")]
    [InlineData("--anyauth -u : {http}/page", true, "200")]
    [InlineData("--negotiate -u : --service-name other {http}/page", true, "401")]
    [InlineData("--negotiate -u : {http}/page", false, "401")]
    public async Task Negotiate_needs_a_ticket_for_the_service_as_in_curl(string command, bool signedIn, string status)
    {
        Assert.Equal(status, (await RunAsync(Daemon.Require("curl", "curl"), command, signedIn)).Output);
        Assert.Equal(status, (await RunAsync(Executable.Workbench, "curl " + command, signedIn)).Output);
    }

    [SkippableTheory]
    [InlineData("alice@TEST:secret", "200")]
    [InlineData("alice@TEST:wrong", "401")]
    public async Task Without_a_ticket_a_password_gets_one(string login, string status) =>
        Assert.Equal(
            status,
            (await RunAsync(Executable.Workbench, $"curl --negotiate -u {login} {{http}}/page", signedIn: false)).Output);

    [SkippableFact]
    public async Task Without_either_the_trace_says_what_to_do() =>
        Assert.Contains(
            "run kinit",
            (await RunAsync(Executable.Workbench, "curl -v --negotiate -u : {http}/page", signedIn: false)).Error);

    [SkippableFact]
    public async Task Digest_signs_the_query_and_serves_several_URLs() =>
        Assert.Equal(
            "welcomewelcome",
            await server.AgreeAsync(0, "-f --digest -u alice:secret {http}/digest/page?a=b {http}/digest/page"));

    private async Task<Outcome> RunAsync(Executable client, string command, bool signedIn) =>
        await (client with { Variables = server.Variables(signedIn) })
            .RunAsync(
                [.. CurlComparison.Split(await server.ExpandAsync(command)), "-sS", "-o", "/dev/null", "-w", "%{http_code}"]);
}
