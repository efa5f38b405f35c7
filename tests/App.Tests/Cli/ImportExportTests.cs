using System.Text;
using System.Text.RegularExpressions;

namespace Workbench.App.Tests.Cli;

public sealed class ImportExportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private Executable Workbench => Executable.Workbench with { Home = _folder.Path };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_import_keeps_requests_of_the_same_name_and_lists_what_it_left_out()
    {
        var outcome = await ImportAsync("curl a.test | jq .\ncurl a.test");

        Assert.Equal((0, "Imported 2 requests into Shop (curl commands).\n"), (outcome.ExitCode, outcome.Output));
        Assert.Equal("workbench: Line 1: The pipe to \"jq .\" was left out.\n", outcome.Error);
        Assert.Equal(2, Regex.Count((await Workbench.RunAsync("list")).Output, "^Shop/GET a.test", RegexOptions.Multiline));
    }

    [Fact]
    public async Task A_fault_anywhere_or_a_dry_run_stores_nothing()
    {
        var failed = await ImportAsync("curl a.test\ncurl -d 'x");
        var dry = await ImportAsync("curl a.test", "--dry-run");

        Assert.Equal((2, 0), (failed.ExitCode, dry.ExitCode));
        Assert.StartsWith("workbench: standard input:2: a single quote", failed.Error);
        Assert.Equal("", (await Workbench.RunAsync("list")).Output);
    }

    [Fact]
    public async Task A_legacy_code_page_is_read_once_it_is_named()
    {
        var path = _folder.Write("old.http", Encoding.Latin1.GetBytes("### Café\nGET http://a.test/"));

        await Workbench.RunAsync("import", path, "--encoding", "windows-1252");

        Assert.StartsWith("old/Café\t", (await Workbench.RunAsync("list")).Output);
    }

    [Fact]
    public async Task Part_of_a_collection_is_exported_with_what_it_inherits_and_the_chosen_environment()
    {
        await ImportAsync("""
            { "auth": { "type": "basic", "basic": { "username": "me", "password": "hunter2" } },
              "item": [{ "name": "F", "item": [{ "name": "A", "request": "{{host}}/a" }, { "name": "B",
                "request": "b.test" }] }] }
            """);
        await ImportAsync("""{ "name": "Live", "values": [{ "key": "host", "value": "live.test" }] }""");

        var outcome = await Workbench.RunAsync("export", "Shop/F/A", "--format", "curl", "--env", "live");

        Assert.Equal("#!/usr/bin/env bash\n\n# F / A\ncurl -u 'me:********' --basic -L live.test/a\n", outcome.Output);
        Assert.Contains("--with-secrets", outcome.Error);
    }

    [SkippableFact]
    public async Task Real_curl_given_the_export_sends_the_same_bytes_as_a_run()
    {
        var bash = Executable.Find("bash");
        Skip.If(bash is null || Executable.Find("curl") is null, "bash or curl is not installed.");
        using var server = new ScriptedServer(Answer);
        _folder.Write("a file.txt", "one\r\ntwo\n");
        _folder.Write("netrc", "machine 127.0.0.1 login nina password from-netrc\n");
        var variables = new Dictionary<string, string> { ["TOKEN"] = "t'1 $x" };
        var imported = await ImportAsync(EveryKindOfRequest.Json(server.Url));

        var run = await (Workbench with { Variables = variables }).RunAsync("run", "Shop");
        var ours = server.Requests;
        var export = await Workbench.RunAsync("export", "Shop", "--format", "curl", "--with-secrets");
        var script = await (bash with { Home = _folder.Path, Variables = variables })
            .RunAsync(_folder.Write("run.sh", export.Bytes));

        Assert.True(run.ExitCode == 0 && script.ExitCode == 0, imported.Error + run.Output + run.Error + script.Error);
        Assert.True(ours.Count > EveryKindOfRequest.Count);
        Assert.Equal(ours.Count * 2, server.Requests.Count);
        Assert.All(
            ours.Zip(server.Requests.Skip(ours.Count)), pair => Assert.Equal(Comparable(pair.Second), Comparable(pair.First)));
    }

    private static Reply Answer(string request) => request.Split(' ')[1] switch
    {
        "/login" => Reply.Redirect(302, "/home", "Set-Cookie: session=1"),
        "/digest" or "/any" when !request.Contains("Authorization:") =>
            Reply.Status(401, "", "WWW-Authenticate: Digest realm=\"r\", nonce=\"n\""),
        _ => Reply.Ok(),
    };

    /// <summary>
    /// Blanks what is the client's own (its name, the NTLM features that it offers), random, or from the clock.
    /// </summary>
    private static string Comparable(string request) => Regex.Replace(
        request,
        @"(?<=User-Agent: )(curl|workbench)/\S+|(?<=NTLM TlRMTVNTUAABAAAA)\S+|(?<=-{20})[0-9A-Za-z]{16,}"
            + @"|(?<=Signature=)\w+|\d{8}(T\d{6}Z|(?=/eu))",
        "…");

    private Task<Outcome> ImportAsync(string text, params string[] options) =>
        (Workbench with { Input = Encoding.UTF8.GetBytes(text) }).RunAsync(["import", "-", "--collection", "Shop", .. options]);
}
