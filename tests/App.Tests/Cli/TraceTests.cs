using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Tests.Cli;

public class TraceTests : CommandTest
{
    [Fact]
    public async Task Text_gives_each_hop_its_reason_and_ends_with_the_diagnosis()
    {
        using var other = new ScriptedServer(Reply.Status(401, "the body", "WWW-Authenticate: Basic realm=\"r\""));
        using var first = new ScriptedServer(Reply.Redirect(302, other.Url + "/b"));

        var outcome = await RunAsync(22, "trace", "-fL", "-u", "ann:hunter2", "-d", "a=1", "-w", "written out", first.Url);

        Assert.Matches(
            $@"(?s)^1 POST {first.Url}/  302 Found .*\d ms.*\n  -> redirect.*POST became GET.*\n2 GET {other.Url}/b  401 "
                + @".*\n2 hops, 1 redirect, .*exit code 22\n.*\n  fix: .*--location-trusted\n",
            outcome.Output);
        Assert.DoesNotMatch("the body|written out", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public async Task Json_is_versioned_and_a_later_json_option_is_curls()
    {
        using var server = new ScriptedServer(Reply.Redirect(307, "/b"), Reply.Ok("{}", "X: 1"));

        var json = JsonElement.Parse((await RunAsync(0, "trace", "--json", "--json", "[1]", "-L", "-o", "f", server.Url)).Output);

        var hop = json.GetProperty("hops")[1];
        Assert.Equal((1, 200), (json.GetProperty("version").GetInt32(), json.GetProperty("status").GetInt32()));
        Assert.Equal(
            "redirect POST 3", $"{hop.GetProperty("cause")} {hop.GetProperty("method")} {hop.GetProperty("bodyBytesSent")}");
        Assert.Equal("X", hop.GetProperty("responseHeaders")[0].GetProperty("name").GetString());
        Assert.NotEmpty(hop.GetProperty("phasesMs").EnumerateObject());
        Assert.Equal("{}", File.ReadAllText(Temp.PathOf("f")));
    }

    [Theory]
    [InlineData("{\"a\":1}")]
    [InlineData("@body")]
    public async Task A_first_json_option_with_data_is_curls(string data)
    {
        using var server = new ScriptedServer(Reply.Ok());
        Temp.Write("body", "[]");

        Assert.StartsWith("1 POST ", (await RunAsync(0, "trace", "--json", data, server.Url)).Output);
    }

    [Fact]
    public async Task Text_shows_early_responses_and_where_an_unfollowed_redirect_points()
    {
        var hints = Reply.Raw("HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n");
        using var server = new ScriptedServer(hints.Then(Reply.Redirect(301, "/b")));

        var (brief, full) = (await RunAsync(0, "trace", server.Url), await RunAsync(0, "trace", "-v", server.Url));

        Assert.Contains($"    103 Early Hints came first\n    points to {server.Url}/b\n", brief.Output);
        Assert.Contains("    < HTTP/1.1 103 Early Hints\n    < Link: </a>\n    < HTTP/1.1 301 Moved Permanently\n", full.Output);
    }

    [Fact]
    public async Task Every_member_and_word_of_the_json_is_in_the_manual()
    {
        await using var server = await KestrelServer.StartAsync(_ => Task.CompletedTask, https: true);
        var json = (await RunAsync(60, "trace", "--json", server.Url)).Output;
        var page = File.ReadAllText(Executable.InCheckout("docs/trace.md"));
        Type[] kinds = [typeof(HopKind), typeof(HopCause), typeof(CookieAction), typeof(Direction), typeof(FindingKind)];

        var members = Regex.Matches(json, "(?m)^ *\"(\\w+)\":").Select(member => member.Groups[1].Value);
        var words = kinds.SelectMany(Enum.GetNames).Select(JsonNamingPolicy.CamelCase.ConvertName);

        Assert.Equal(60, JsonElement.Parse(json).GetProperty("error").GetProperty("code").GetInt32());
        Assert.All(members.Concat(words), name => Assert.Contains($"`{name}`", page));
    }

    [Theory]
    [InlineData("--json")]
    [InlineData("-v")]
    public async Task Secrets_show_only_when_asked_for(string form)
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/?token=SECRET1", "Set-Cookie: s=SECRET2", "X-Echo: SECRET4"));
        string[] command =
        [
            "trace", form, "-L", "--max-redirs", "2", "-b", "c=SECRET3", "-H", "X-Api-Key: SECRET4", "--oauth2-bearer", "SECRET5",
            server.Url.Replace("//", "//ann:SECRET6@") + "/?password=SECRET7",
        ];

        var (hidden, shown) = (await RunAsync(47, command), await RunAsync(47, [.. command, "--with-secrets"]));

        Assert.DoesNotContain("SECRET", hidden.Output + hidden.Error);
        Assert.All("123457", number => Assert.Contains($"SECRET{number}", shown.Output));
    }

    [Theory]
    [InlineData("http://ann:SECRET@127.0.0.1/[")]
    [InlineData("http://ann:SECRET@127.0.0.1:port/?token=SECRET")]
    public async Task A_url_that_cannot_be_read_gives_no_secret_away_either(string url)
    {
        var outcome = await RunAsync(3, "trace", "--json", url);

        Assert.DoesNotContain("SECRET", outcome.Output + outcome.Error);
    }

    [Fact]
    public async Task An_option_written_with_an_equals_sign_is_named_without_its_value() =>
        Assert.Contains("option --user=********: is unknown", (await RunAsync(2, "trace", "--user=ann:SECRET")).Error);

    [Fact]
    public async Task What_a_server_says_never_reaches_the_terminal_as_a_control_character()
    {
        using var server = new ScriptedServer("HTTP/1.1 200 \e[2J\r\nX: \e]0;t\a\r\nContent-Length: 0\r\n\r\n");

        var outcome = await RunAsync(0, "trace", "-v", server.Url);

        Assert.Contains("< X: ␛]0;t␇", outcome.Output);
        Assert.DoesNotContain('\e', outcome.Output);
    }

    [Fact]
    public async Task An_interrupt_still_prints_the_hops_so_far()
    {
        var stalled = new TaskCompletionSource();
        using var server = new ScriptedServer(
            Reply.Redirect(302, "/slow"), new Reply((_, _) => Task.FromResult(stalled.TrySetResult())));

        // A test runner started in the background ignores SIGINT, and its children would inherit that.
        using var process = (Program with { Path = "env" })
            .Start("--default-signal=INT", Program.Path, "trace", "-L", server.Url);
        await stalled.Task;
        using var interrupt = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);

        Assert.Contains("/slow  failed", await process.StandardOutput.ReadToEndAsync());
    }
}
