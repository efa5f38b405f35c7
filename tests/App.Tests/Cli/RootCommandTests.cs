using System.Text.Json;
using Workbench.Engine;
using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Cli;

public class RootCommandTests : CommandTest
{
    [Fact]
    public async Task Help_lists_every_command_and_version_names_the_release()
    {
        var commands = "open demo curl trace list run env history import export backup restore completions".Split(' ');

        var help = (await RunAsync(0, "--help")).Output;

        Assert.All(commands, command => Assert.Contains($"\n  {command} ", help));
        Assert.Equal($"workbench {Product.Version}\n", (await RunAsync(0, "--version")).Output);
    }

    [Theory]
    [InlineData("lsit", "unknown command 'lsit'. Did you mean 'list'?")]
    [InlineData("run", "'workbench run' needs COLLECTION")]
    [InlineData("run --jsno Shop", "unknown option '--jsno'. Did you mean '--json'?")]
    [InlineData("run Shop --token=hunter2", "unknown option '--token'.")]
    [InlineData("run Shop --var hunter2", "--var takes NAME=VALUE")]
    [InlineData("run Shop --parallel 0", "--parallel takes a number")]
    [InlineData("run Shpo", "Did you mean 'Shop'?")]
    [InlineData("run Shop --env prod", "there is no environment 'prod'")]
    [InlineData("run Shop --env-file none.env", "cannot read none.env: no such file")]
    [InlineData("run Shop --compare", "has no baseline")]
    [InlineData("run Shop --junit store", "cannot write store: it is a directory")]
    [InlineData("run none.http", "none.http")]
    public async Task Bad_usage_exits_with_2_and_says_what_to_do_before_anything_is_sent(string line, string message)
    {
        using var server = new ScriptedServer(Reply.Ok());
        Save(Get("r", server.Url));

        var outcome = await RunAsync(2, line.Split(' '));

        Assert.Contains(message, outcome.Error);
        Assert.DoesNotContain("hunter2", outcome.Error);
        Assert.Empty(outcome.Output);
        Assert.Empty(server.Requests);
    }

    [Theory]
    [InlineData("https://a.test", true)]
    [InlineData("localhost", true)]
    [InlineData("host:8080", true)]
    [InlineData("a.test/path", true)]
    [InlineData("lsit", false)]
    [InlineData("--env=a.b", false)]
    public void A_URL_is_told_from_a_mistyped_command(string word, bool isUrl) =>
        Assert.Equal(isUrl, App.Program.LooksLikeUrl(word));

    [Fact]
    public async Task List_prints_one_safe_line_for_each_request()
    {
        Save(Get("two\nlines\e", "http://u:hunter2@a.test/"), new Folder("f") { Items = [Get("r", "{{base}}/x")] });

        Assert.Equal(
            "Shop/two␊lines␛\tGET\thttp://u:********@a.test/\nShop/f/r\tGET\t{{base}}/x\n", (await RunAsync(0, "list")).Output);
        var json = JsonElement.Parse((await RunAsync(0, "list", "Shop/f", "--json")).Output);
        Assert.Equal("Shop/f/r", Assert.Single(json.GetProperty("requests").EnumerateArray()).GetProperty("path").GetString());
    }

    [Fact]
    public async Task Environments_are_set_shown_and_unset()
    {
        await RunAsync(0, "env", "set", "local", "key=hunter2", "--secret");
        await RunAsync(0, "env", "set", "local", "key=a=b", "gone=1", "--env-file", Temp.Write("more.env", "host=a.test"));
        await RunAsync(0, "env", "unset", "local", "gone");

        Assert.Equal("key=********\nhost=a.test\n", (await RunAsync(0, "env", "show", "local")).Output);
        Assert.Equal(
            [new("key", "a=b", Secret: true), new("host", "a.test")], Assert.Single(Store.Environments.List()).Set.Variables);
    }

    [Fact]
    public async Task A_damaged_store_is_reported_and_a_backup_brings_it_back()
    {
        Save(Get("r", "a.test"));
        await RunAsync(0, "backup", "saved.zip");
        Temp.Write("store/collections.db", "garbage");

        Assert.Contains("is damaged", (await RunAsync(2, "list")).Error);
        await RunAsync(0, "restore", "saved.zip");

        Assert.Equal("Shop/r", Assert.Single(Store.Collections.Outline().Requests).Path);
    }
}
