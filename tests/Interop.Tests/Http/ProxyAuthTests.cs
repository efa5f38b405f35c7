using System.Text.Json;
using System.Text.RegularExpressions;
using Workbench.Interop.Tests.Http.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Http;

/// <summary>Each case lists the status of every leg, then the number of connections made, and curl must agree.</summary>
public sealed class ProxyAuthTests(Proxies server) : IClassFixture<Proxies>
{
    [SkippableTheory]
    [InlineData("{origin}", "401 on 1")]
    [InlineData("{origin} -u alice:secret", "200 on 1")]
    [InlineData("{origin} -u alice:wrong", "401 on 1")]
    [InlineData("{origin} --digest -u alice:secret", "401 200 on 1")]
    [InlineData("{origin} --digest -u alice:wrong", "401 401 on 1")]
    [InlineData("{origin} --anyauth -u alice:secret", "401 200 on 1")]
    [InlineData(@"{origin} --ntlm -u OPS\alice:secret -d x=1", "401 200 on 1")]
    [InlineData("{origin} --ntlm -u alice@OPS:secret", "401 200 on 1")]
    [InlineData(@"{origin} --ntlm -u OPS\alice:wrong", "401 401 on 1")]
    [InlineData(@"{secureOrigin} {ca} --fail --ntlm -u OPS\alice:secret", "401 200 on 1")]
    public async Task An_origin_checks_the_password(string command, string legs) =>
        Assert.Equal(legs, await LegsAsync(0, command));

    [SkippableTheory]
    [InlineData("", "407 on 1")]
    [InlineData("-U alice:secret", "200 on 1")]
    [InlineData("-U alice:wrong", "407 on 1")]
    [InlineData("--proxy-digest -U alice:secret", "407 200 on 1")]
    [InlineData("--proxy-digest -U alice:wrong", "407 407 on 1")]
    [InlineData(@"--proxy-ntlm -U OPS\alice:secret -d x=1", "407 200 on 1")]
    [InlineData(@"--proxy-ntlm -U OPS\alice:wrong", "407 407 on 1")]
    public async Task A_proxy_checks_the_password(string options, string legs) =>
        Assert.Equal(legs, await LegsAsync(0, "-x {proxy} {http} " + options));

    [SkippableTheory]
    [InlineData("", 56, "407 on 1")]
    [InlineData("-U alice:secret", 0, "200 200 on 1")]
    [InlineData("-U alice:wrong", 56, "407 on 1")]
    [InlineData("--proxy-digest -U alice:secret", 0, "407 200 200 on 1")]
    [InlineData("--proxy-digest -U alice:wrong", 56, "407 407 on 1")]
    [InlineData("--proxy-anyauth -U alice:secret", 0, "407 200 200 on 1")]
    [InlineData(@"--fail --proxy-ntlm -U OPS\alice:secret", 0, "407 200 200 on 1")]
    [InlineData(@"--proxy-ntlm -U OPS\alice:wrong", 56, "407 407 on 1")]
    public async Task A_tunnel_checks_the_password(string options, int exitCode, string legs) =>
        Assert.Equal(legs, await LegsAsync(exitCode, "-x {proxy} {ca} {https} " + options));

    [SkippableTheory]
    [InlineData("--proxy-cacert {dir}/ca.pem {http}", 0, "200 on 1")]
    [InlineData("--proxy-cacert {dir}/ca.pem {ca} {https}", 0, "200 200 on 1")]
    [InlineData("--proxy-insecure {ca} --http1.1 {https}", 0, "200 200 on 1")]
    [InlineData(@"--proxy-insecure {ca} --ntlm -u OPS\alice:secret {secureOrigin}", 0, "200 401 200 on 1")]
    public async Task An_HTTPS_proxy_has_TLS_options_of_its_own(string options, int exitCode, string legs) =>
        Assert.Equal(legs, await LegsAsync(exitCode, "-x {secureProxy} -U alice:secret " + options));

    [SkippableTheory]
    [InlineData("-x {secureProxy} -k {ca} {https}", 60)]
    [InlineData("--socks5 {socks} -4 {http}", 0)]
    [InlineData("-x socks5h://alice:secret@{guarded} {ca} {https}", 0)]
    [InlineData("-x socks5h://alice:wrong@{guarded} {http}", 97)]
    [InlineData("--socks5-hostname {guarded} {http}", 97)]
    [InlineData("--preproxy socks5://{socks} -x {proxy} -U alice:secret {ca} {https}", 0)]
    public async Task A_route_works_or_fails_as_in_curl(string command, int exitCode) =>
        Assert.Equal(exitCode == 0, (await server.AgreeAsync(exitCode, command)).StartsWith("HTTP/", StringComparison.Ordinal));

    [SkippableFact]
    public async Task Not_checking_the_proxy_still_checks_the_origin() =>
        Assert.Equal(60, (await server.RunAsync("-x {secureProxy} -U alice:secret --proxy-insecure {https}")).ExitCode);

    [SkippableTheory]
    [InlineData("url = \"{secureOrigin}\"\nntlm\nuser = \"OPS\\\\alice:secret\"\n")]
    [InlineData("url = \"{https}\"\nproxy = \"{proxy}\"\nproxy-user = \"alice:secret\"\n")]
    public async Task Credentials_can_come_from_a_config_file(string settings)
    {
        using var folder = new TempFolder();
        var path = folder.Write("curl.conf", await server.ExpandAsync(settings));

        Assert.EndsWith(
            "\nHTTP 200\n", await server.AgreeAsync(0, $@"{{ca}} --fail --config {path} -w '\nHTTP %{{http_code}}\n'"));
    }

    [SkippableFact]
    public async Task A_password_that_is_left_out_is_asked_for()
    {
        var arguments = CurlComparison.Split(await server.ExpandAsync(@"curl -sSf --ntlm -u OPS\alice {origin}"));

        // In a session of its own the program has no terminal to ask on, and reads standard input.
        var outcome = await (Daemon.Require("setsid", "util-linux") with { Input = "secret\n"u8.ToArray() })
            .RunAsync(["-w", Executable.Workbench.Path, .. arguments]);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains(@"Enter host password for user 'OPS\alice':", outcome.Error);
    }

    [SkippableFact]
    public async Task Each_NTLM_leg_to_the_proxy_and_the_origin_is_a_hop_on_one_connection()
    {
        var command = @"trace --json {ca} -x {proxy} --proxy-ntlm -U OPS\alice:secret --ntlm -u OPS\alice:secret {secureOrigin}";

        var outcome = await Executable.Workbench.RunAsync(CurlComparison.Split(await server.ExpandAsync(command)));

        var hops = JsonDocument.Parse(outcome.Output).RootElement.GetProperty("hops").EnumerateArray().ToList();
        Assert.Equal(
            ["CONNECT 407", "CONNECT 200", "GET 401", "GET 200"],
            hops.Select(hop => $"{hop.GetProperty("method")} {hop.GetProperty("status")}"));
        Assert.Single(hops.Select(hop => $"{hop.GetProperty("connection").GetProperty("id")}").Distinct());
        Assert.All(
            hops[2..], hop => Assert.True(hop.GetProperty("connection").GetProperty("tls").GetProperty("verified").GetBoolean()));
    }

    private async Task<string> LegsAsync(int exitCode, string command)
    {
        var comparison = await server.CompareAsync(
            "-D - -o /dev/null -w 'on %{num_connects}' " + command) with
        { Varying = @"(?m)^[\w-]+: .*" };
        return string.Join(' ', Regex.Matches(await comparison.AgreeAsync(exitCode), @"(?m)(?<=^HTTP/\S+ )\d+|^on \d+"));
    }
}
