using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Http;

public sealed class KestrelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string[] Trust => ["--cacert", TestCertificates.WriteTo(_folder).Ca];

    [Theory]
    [InlineData("--http1.1", "HTTP/1.1")]
    [InlineData("--http2", "HTTP/2")]
    public async Task A_large_body_is_echoed_while_it_is_still_being_sent(string option, string version)
    {
        await using var server = await KestrelServer.StartAsync(
            http => http.Request.Body.CopyToAsync(http.Response.Body), https: true);
        var bytes = RandomNumberGenerator.GetBytes(12_000_000);

        using var result = (await Client.SendAsync([server.Url, option, "-T", _folder.Write("big", bytes), .. Trust])).Result;

        Assert.Equal((null, version), (result.Error, result.Last.Response.Version));
        Assert.True(bytes.AsSpan().SequenceEqual(result.Last.Capture.Body.ToArray()));
    }

    [Fact]
    public async Task Phases_are_timed_in_order_and_the_second_transfer_skips_the_connecting()
    {
        await using var server = await KestrelServer.StartAsync(http => http.Response.WriteAsync("ok"), https: true);
        using var client = new Client();

        var first = (await client.RunAsync([server.Url, .. Trust])).Result.Last.Times;
        var second = (await client.RunAsync([server.Url, .. Trust])).Result.Last;

        TimeSpan?[] marks = [first.Start, first.Resolved, first.Connected, first.Secured, first.Sent, first.FirstByte, first.End];
        Assert.Equal(marks.OfType<TimeSpan>().Order(), marks.Select(mark => mark.Value));
        Assert.Equal((true, null), (second.ReusedConnection, second.Times.Connected));
    }

    [Fact]
    public async Task A_connection_made_without_checks_is_not_reused_by_a_request_that_checks()
    {
        await using var server = await KestrelServer.StartAsync(http => Task.CompletedTask, https: true);
        using var client = new Client();
        await client.RunAsync(server.Url, "-k");

        Assert.Equal(ErrorCode.PeerNotVerified, (await client.RunAsync(server.Url)).Code);
    }

    [Fact]
    public async Task Hsts_from_one_run_upgrades_the_next()
    {
        await using var server = await AnnouncingAsync("Strict-Transport-Security", "max-age=600; includeSubDomains");
        string[] options = ["--hsts", _folder.PathOf("hsts"), "-k"];
        await Client.SendAsync([$"https://localhost:{server.Port}", .. options]);

        var sent = await Client.SendAsync([$"http://a.localhost:{server.Port}", .. options]);

        Assert.Equal((200, $"https://a.localhost:{server.Port}/"), (sent.Result.Status, sent.Result.EffectiveUrl));
        Assert.StartsWith(".localhost \"20", File.ReadAllText(_folder.PathOf("hsts")));
    }

    [Fact]
    public async Task Alt_svc_from_one_run_moves_the_next()
    {
        await using var second = await KestrelServer.StartAsync(
            http => http.Response.WriteAsync($"{http.Request.Headers["Alt-Used"]}"), https: true);
        await using var first = await AnnouncingAsync("Alt-Svc", $"h3=\":1\", h2=\":{second.Port}\"; ma=600");
        string[] arguments = [first.Url, "--alt-svc", _folder.PathOf("alt"), .. Trust];
        await Client.SendAsync(arguments);

        Assert.Equal($"127.0.0.1:{second.Port}", (await Client.SendAsync(arguments)).Body);
    }

    public void Dispose() => _folder.Dispose();

    private static Task<KestrelServer> AnnouncingAsync(string header, string value) => KestrelServer.StartAsync(
        http =>
        {
            http.Response.Headers[header] = value;
            return Task.CompletedTask;
        },
        https: true);
}
