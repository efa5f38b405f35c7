using System.Text.Json.Nodes;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Storage.Formats.Har;

namespace Workbench.Storage.Tests.Formats;

public class HarWriterTests
{
    [Fact]
    public async Task Each_hop_is_an_entry_with_its_reason_timings_and_bodies()
    {
        using var run = await RunAsync();

        var har = HarWriter.Write(run, withSecrets: true);

        var entries = JsonNode.Parse(har)!["log"]!["entries"]!.AsArray();
        var (first, second) = (entries[0]!, entries[1]!);
        Assert.Equal([303, 200], entries.Select(entry => (int)entry!["response"]!["status"]!));
        Assert.Equal(
            ("a b", "password=hunter22"),
            ((string?)first["request"]!["queryString"]![0]!["value"], (string?)first["request"]!["postData"]!["text"]));
        Assert.Equal((string?)second["request"]!["url"], (string?)first["response"]!["redirectURL"]);
        Assert.Equal(
            ("base64", "/wA="),
            ((string?)second["response"]!["content"]!["encoding"], (string?)second["response"]!["content"]!["text"]));
        Assert.Equal(run.Results[0].Transfer.Last.Reason, (string?)second["comment"]);
        Assert.Equal(
            (double)first["time"]!,
            first["timings"]!.AsObject().Where(phase => phase.Key != "ssl").Sum(phase => Math.Max(0, (double)phase.Value!)),
            precision: 3);
        Assert.Equal(["POST", "GET"], Imports.Read(har).All().Select(planned => planned.Saved.Request.EffectiveMethod()));
    }

    [Fact]
    public async Task Secrets_are_left_out_of_headers_cookies_and_bodies()
    {
        using var run = await RunAsync();

        Assert.DoesNotContain("hunter", HarWriter.Write(run, withSecrets: false));
    }

    private static async Task<Run> RunAsync()
    {
        using var server = new ScriptedServer(
            Reply.Redirect(303, "/next", "Set-Cookie: s=hunter33"), "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n\u00FF\0");
        using var session = new TransferSession { GetVariable = _ => null };
        var request = new Request
        {
            Url = server.Url + "/?q=a+b",
            Auth = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = "hunter11" },
            Body = new() { Kind = BodyKind.Text, Text = "password=hunter22" },
            Redirects = new() { Follow = true },
        };
        return Run.Of(await new Sender(session).SendAsync(new(new("Login", request))), null);
    }
}
