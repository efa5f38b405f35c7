using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Workbench.App.Tests.Cli.Curl;

/// <summary>
/// The commands that guides to retries, redirects, netrc and Basic auth teach, run by a shell as a reader would.
/// </summary>
public class RecipeTests : CommandTest
{
    private const string Retrying =
        """curl --silent --show-error --fail --retry-delay 1 -o /dev/null -w "%{response_code} %{exitcode}" """;
    private const string Landing = """-o /dev/null --write-out "%{url_effective} %{num_redirects} %{http_code}" """;
    private const string Netrc = "printf 'machine 127.0.0.1\n login ann\n password pw\n' >";

    [Theory]
    [InlineData(Retrying + "--retry 2 --retry-max-time 60 $U/flaky", @"^(curl: \(22\) .* 503\n){2}200 0$")]
    [InlineData(Retrying + "--retry 50 --retry-max-time 2 $U/down", @"^(curl: \(22\) .* 503\n){1,4}503 22$")]
    [InlineData(Retrying + "--retry 2 --retry-connrefused $CLOSED", @"^(curl: \(7\) Failed to connect .*\n){3}000 7$")]
    [InlineData(Retrying + "--retry 2 $CLOSED", @"^curl: \(7\) .*\n000 7$")]
    [InlineData(Retrying + "--retry 1 --retry-all-errors $U/private", @"^(curl: \(22\) .* 401\n){2}401 22$")]
    public Task Retries(string script, string output) => CheckAsync(script, output);

    [Theory]
    [InlineData("curl -sS --include $U/hops/2", @"^HTTP/1.1 302 Found\r\nLocation: /hops/1\r\n[^/]*$")]
    [InlineData("curl -sS --location --include $U/hops/2", @"(?s)^(HTTP/1.1 302 .*){2}HTTP/1.1 200 .*GET $")]
    [InlineData("curl -sS --location " + Landing + "$U/hops/2", "/hops/0 2 200$")]
    [InlineData("curl -sS --location --max-redirs 1 $U/hops/3", @"^curl: \(47\) Maximum \(1\) redirects followed\n$")]
    [InlineData("curl -sS --location --proto-redir '=http,https' " + Landing + "$U/hops/2", "/hops/0 2 200$")]
    [InlineData("curl -sS --location --proto-redir '=https' $U/hops/1", @"^curl: \(1\) Protocol ""http""")]
    [InlineData("curl -sSvL -o /dev/null $U/hops/1", @"(?s)< HTTP/1.1 302.*\* Issue another request to this URL.*> GET /hops/0")]
    [InlineData("curl -sS --location --post302 --data 'a=1&b=2' $U/hops/1", "^POST a=1&b=2$")]
    [InlineData("curl -sS --location --data 'a=1&b=2' $U/hops/1", "^GET $")]
    public Task Redirects(string script, string output) => CheckAsync(script, output);

    [Theory]
    [InlineData(Netrc + ".netrc; chmod 600 .netrc; curl -sS --netrc $U/private", "^ann:pw GET $")]
    [InlineData(Netrc + """.netrc; curl -sS --fail -n --write-out "\nHTTP %{http_code}\n" $U/private""", "\nHTTP 200\n$")]
    [InlineData(Netrc + ".netrc; curl -vsn $U/private", @"(?s)\* Server auth using Basic with user 'ann'.*Basic YW5uOnB3")]
    [InlineData(Netrc + "other; curl -s --netrc-file other $U/private", "^ann:pw GET $")]
    public Task Netrc_files(string script, string output) => CheckAsync(script, output);

    [Theory]
    [InlineData("curl -s -u ann:pw $U/private; curl -s --user \"$WHO:pw\" $U/private", "^(ann:pw GET ){2}$")]
    [InlineData("echo pw | curl -s -u ann $U/private", "^Enter host password for user 'ann':\nann:pw GET $")]
    [InlineData("curl -s http://ann:p%40w@${U#http://}/private", "^ann:p@w GET $")]
    [InlineData("""curl -s -u ann:pw -X POST -H "Content-Type: application/json" -d '{}' $U/private""", "^ann:pw POST {}$")]
    [InlineData("""curl -s -o /dev/null -w "%{http_code}\n" $U/private""", "^401\n$")]
    [InlineData("""curl -s -H "Authorization: Basic $(printf ann:pw | base64)" $U/private""", "^ann:pw GET $")]
    [InlineData("""curl -s -H "Authorization: Basic $(echo ann:pw | base64)" $U/private""", "^ann:pw\n GET $")]
    [InlineData("""curl -s -u 'ann:p@&!' $U/private; curl -s -u ann:p\@\&\! $U/private""", "^(ann:p@&! GET ){2}$")]
    [InlineData("curl -s -u 'ann:p:w' $U/private", "^ann:p:w GET $")]
    [InlineData("curl -sv -H 'Authorization: Bearer t' $U", "\n> Authorization: Bearer t\r\n")]
    [InlineData("curl -sv --digest -u ann:pw $U/private", "\n> Authorization: Digest username=\"ann\"")]
    [InlineData("curl -sv -x $U -U p:q -u ann:pw http://127.0.0.1/private", "(?s)> Proxy-Authorization: Basic cDpx.*ann:pw GET")]
    public Task Basic_auth(string script, string output) => CheckAsync(script, output);

    [Fact]
    public async Task A_private_certificate_needs_its_authority_or_k()
    {
        await using var server = await KestrelServer.StartAsync(
            context => context.Response.WriteAsync(context.Request.Headers.Authorization), https: true);
        string[] command = ["curl", "-sS", "-u", "ann:pw", server.Url];

        Assert.Matches(@"^curl: \(60\) .*\nMore details here: ", (await RunAsync(60, command)).Error);
        Assert.Equal("Basic YW5uOnB3", (await RunAsync(0, [.. command, "-k"])).Output);
        Assert.Equal("Basic YW5uOnB3", (await RunAsync(0, [.. command, "--cacert", TestCertificates.WriteTo(Temp).Ca])).Output);
    }

    private static Reply Answer(string request, int number)
    {
        var (words, basic) = (request.Split(' '), Regex.Match(request, @"\nAuthorization: Basic (\S+)"));
        var echo = $"{words[0]} {request.Split("\r\n\r\n")[1]}";
        return words[1].Split('/') switch
        {
            [.., "flaky"] when number <= 2 => Reply.Status(503),
            [.., "down"] => Reply.Status(503),
            [.., "hops", [> '0' and var left]] => Reply.Redirect(302, $"/hops/{(char)(left - 1)}"),
            [.., "private"] when basic.Success =>
                Reply.Ok($"{Encoding.UTF8.GetString(Convert.FromBase64String(basic.Groups[1].Value))} {echo}"),
            [.., "private"] => Reply.Status(401, "", "WWW-Authenticate: Digest realm=\"r\", nonce=\"n\""),
            _ => Reply.Ok(echo),
        };
    }

    private async Task CheckAsync(string script, string output)
    {
        var requests = 0;
        using var server = new ScriptedServer(request => Answer(request, Interlocked.Increment(ref requests)));
        var variables = new Dictionary<string, string>
        {
            ["U"] = server.Url,
            ["CLOSED"] = $"http://127.0.0.1:{ScriptedServer.ClosedPort()}",
            ["WHO"] = "ann",
        };

        // A session of its own has no terminal for a prompt to find.
        var outcome = await (Program with { Path = "setsid", Variables = variables })
            .RunAsync("sh", "-c", $"curl() {{ \"$0\" curl \"$@\" 2>&1; }}; {script}", Program.Path);

        Assert.Matches(output, outcome.Output);
    }
}
