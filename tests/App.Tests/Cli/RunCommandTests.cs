using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Cli;

public class RunCommandTests : CommandTest
{
    [Fact]
    public async Task A_collection_is_replayed_with_its_environment_captures_and_cookies()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"id":7}""", "Set-Cookie: sid=1"), Reply.Ok());
        Save(
            Get("login", "{{base}}/{{who}}") with { Captures = [new("id", Subject.JsonPath, "$.id")] },
            Get("order", "{{base}}/{{id}}/{{env.PAGE}}"));
        var local = Store.Environments.Add(new("local", [new("base", server.Url), new("who", "env")]));

        var outcome = await RunAsync(
            0, "run", "Shop", "--env", "local", "--var", "who=var", "--env-file", Temp.Write("ci.env", "PAGE=p\nwho=file"));

        Assert.Matches(
            @"^PASS  Shop/login  GET +200 .*\nPASS  Shop/order  GET +200 .*\n\n2 passed, 0 failed in ", outcome.Output);
        Assert.StartsWith("GET /var ", server.Requests[0]);
        Assert.Matches("(?s)^GET /7/p .*Cookie: sid=1", server.Requests[1]);
        Assert.Equal("sid", Assert.Single(Store.Environments.LoadJar(local.Id)).Name);
        Assert.Matches(
            "^ +1 .* PASS  Shop  2 passed, 0 failed  env local\n$", (await RunAsync(0, "history", "--search", "order")).Output);
    }

    [Fact]
    public async Task A_protocol_without_methods_is_listed_by_its_scheme()
    {
        Save(Get("files", $"ftp://127.0.0.1:{ScriptedServer.ClosedPort()}/"));

        Assert.Contains("\tFTP\t", (await RunAsync(0, "list")).Output);
        Assert.Contains(" FTP ", (await RunAsync(1, "run", "Shop")).Output);
        Assert.Contains("FTP ftp://", (await RunAsync(0, "history")).Output);
    }

    [Fact]
    public async Task Failures_are_reported_as_JSON_and_JUnit_whatever_bytes_the_server_sends()
    {
        using var server = new ScriptedServer(
            Reply.Ok(), "HTTP/1.1 500 \u0001]]>\e[2J\r\nContent-Length: 8\r\n\r\n\0<&\u00ff\u00ef\u00bf\u00bf\e");
        Save(
            Get("good", server.Url),
            Get("bad\u0002", server.Url) with { Checks = [new(Subject.Body, Expected: "x")] },
            Get("status", server.Url),
            Get("refused", $"http://127.0.0.1:{ScriptedServer.ClosedPort()}"));

        var json = JsonElement.Parse((await RunAsync(1, "run", "Shop", "--json", "--junit", "reports/junit.xml")).Output);

        Assert.Equal([1, 1, 3], new[] { "version", "passed", "failed" }.Select(name => json.GetProperty(name).GetInt32()));
        Assert.Equal(7, json.GetProperty("requests")[3].GetProperty("error").GetProperty("code").GetInt32());
        var cases = XDocument.Load(Temp.PathOf("reports/junit.xml")).Descendants("testcase");
        Assert.Equal(
            [null, "failure", "failure", "error"], cases.Select(test => test.Elements().FirstOrDefault()?.Name.LocalName));
        Assert.DoesNotContain('\e', (await RunAsync(0, "history", "show", "1")).Output);
    }

    [Fact]
    public async Task Fail_fast_stops_at_an_unset_variable_and_names_the_environments()
    {
        Save(Get("first", "{{base}}"), Get("second", "{{base}}"));
        Store.Environments.Add(new("local"));

        var outcome = await RunAsync(1, "run", "Shop", "--fail-fast");

        Assert.Contains("{{base}} is not set.", outcome.Output);
        Assert.Contains("SKIP  Shop/second", outcome.Output);
        Assert.Contains("--env with one of: local", outcome.Error);
    }

    [Fact]
    public async Task Secrets_stay_out_of_every_report_unless_asked_for_and_out_of_history_always()
    {
        using var server = new ScriptedServer(sent => Reply.Ok(sent));
        Save(Get("r", server.Url + "/{{token}}") with { Checks = [new(Subject.Body, Expected: "other")] });
        string[] line = ["run", "Shop", "--var", "token=hunter2-Zq9", "--verbose", "--junit", "out.xml", "--har", "out.har"];
        IEnumerable<string> Reports(Outcome outcome) =>
            [outcome.Output, File.ReadAllText(Temp.PathOf("out.xml")), File.ReadAllText(Temp.PathOf("out.har"))];

        Assert.All(Reports(await RunAsync(1, line)), report => Assert.DoesNotContain("hunter2", report));
        Assert.All(Reports(await RunAsync(1, [.. line, "--with-secrets"])), report => Assert.Contains("hunter2", report));

        Assert.DoesNotContain("hunter2", Encoding.Latin1.GetString(File.ReadAllBytes(Store.HistoryFile.Path)));
        Assert.DoesNotContain(
            "hunter2", Encoding.UTF8.GetString(Store.History.Load(2).Results[0].Transfer.Last.Capture.Body.ToArray()));
    }

    [Fact]
    public async Task Drift_from_the_baseline_fails_a_run_unless_it_is_ignored()
    {
        using var server = new ScriptedServer(Reply.Ok("""{"n":1,"at":1}"""), Reply.Ok("""{"n":1,"at":2}"""));
        Save(Get("r", server.Url));

        await RunAsync(0, "run", "Shop", "--pin");

        Assert.Contains("DIFF  Shop/r\n      body $.at: 1 -> 2\n", (await RunAsync(1, "run", "Shop", "--compare")).Output);
        Assert.Contains("No drift", (await RunAsync(0, "run", "Shop", "--compare", "--ignore", "$.at")).Output);
        Assert.Contains("$.at: 1 -> 2", (await RunAsync(1, "history", "compare", "1", "3")).Output);
    }

    [Fact]
    public async Task A_file_is_run_and_compared_without_touching_the_store()
    {
        using var server = new ScriptedServer(Reply.Ok("same"), Reply.Ok("same"), Reply.Ok("other"));
        Temp.Write("api/.env", $"BASE_URL={server.Url}");
        Temp.Write("api/shop.http", "GET {{env.BASE_URL}}/list\n");

        await RunAsync(0, "run", "api/shop.http", "--pin", "--baseline", "base.json");
        await RunAsync(0, "run", "--parallel", "api/shop.http", "--compare", "--baseline", "base.json");
        await RunAsync(1, "run", "api/shop.http", "--compare", "--baseline", "base.json");

        Assert.Equal(3, server.Requests.Count);
        Assert.False(Directory.Exists(Store.Home.Data));
    }

    [Fact]
    public async Task A_time_limit_ends_a_request_that_has_none()
    {
        using var server = new ScriptedServer(Reply.Stall);
        Save(Get("r", server.Url));

        Assert.Contains("timed out", (await RunAsync(1, "run", "Shop/r", "--max-time", "0.2")).Output);
    }

    [Fact]
    public async Task An_interrupted_run_still_writes_its_report()
    {
        var arrived = new TaskCompletionSource();
        using var server = new ScriptedServer(_ =>
        {
            arrived.SetResult();
            return Reply.Stall;
        });
        Save(Get("stalled", server.Url), Get("never", server.Url));
        using var process = Program.Start("run", "Shop", "--junit", "out.xml");

        await arrived.Task.WaitAsync(TimeSpan.FromMinutes(1));
        await new Executable("/bin/sh").RunAsync("-c", $"kill -TERM {process.Id}");
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(130, process.ExitCode);
        Assert.Single(XDocument.Load(Temp.PathOf("out.xml")).Descendants("skipped"));
    }

    [Fact]
    public async Task A_missing_password_is_asked_for_once_in_a_terminal_and_fails_the_request_elsewhere()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var saved = new SavedRequest("r", new() { Url = server.Url, Auth = new() { Enabled = true, User = "a" } });
        Save(saved, saved);
        using var terminal = new PtySession(Program, ["run", "Shop"]);

        terminal.WaitFor("Password for a at 127.0.0.1");
        terminal.Send("hunter2\r");
        terminal.WaitFor("2 passed");

        Assert.All(server.Requests, sent => Assert.Contains("Authorization: Basic YTpodW50ZXIy\r\n", sent));
        Assert.DoesNotContain("hunter2", terminal.Output);
        Assert.Contains("A password is needed.", (await RunAsync(1, "run", "Shop")).Output);
    }
}
