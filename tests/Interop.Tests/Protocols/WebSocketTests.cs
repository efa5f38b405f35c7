using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Workbench.Interop.Tests.Protocols;

/// <summary>The installed curl has no WebSocket, so these run against Kestrel alone.</summary>
public sealed class WebSocketTests
{
    [Theory]
    [InlineData("ws")]
    [InlineData("wss")]
    public async Task The_body_and_each_line_of_input_are_messages_and_replies_are_the_output(string scheme)
    {
        using var folder = new TempFolder();
        await using var server = await KestrelServer.StartAsync(EchoAsync, https: scheme == "wss");
        var client = Executable.Workbench with { Input = "one\r\nbye"u8.ToArray() };

        var outcome = await client.RunAsync(
            "curl", "-sS", "--cacert", TestCertificates.WriteTo(folder).Ca, "-u", "a:b", "-d", "first",
            $"{scheme}://127.0.0.1:{server.Port}/");

        Assert.Equal((0, "", "<first><one><bye>"), (outcome.ExitCode, outcome.Error, outcome.Output));
    }

    [Fact]
    public async Task A_refused_upgrade_exits_with_22()
    {
        await using var server = await KestrelServer.StartAsync(EchoAsync);

        var outcome = await Executable.Workbench.RunAsync("curl", "-sS", $"ws://127.0.0.1:{server.Port}/");

        Assert.Equal((22, "curl: (22) Refused WebSockets upgrade: 401\n"), (outcome.ExitCode, outcome.Error));
    }

    [Fact]
    public async Task A_reply_is_printed_while_standard_input_is_still_open_and_the_servers_close_ends_the_program()
    {
        await using var server = await KestrelServer.StartAsync(EchoAsync);
        using var client = Executable.Workbench.Start("curl", "-s", "-m", "60", "-u", "a:b", $"ws://127.0.0.1:{server.Port}/");

        await client.StandardInput.WriteLineAsync("one");
        var reply = new char[5];
        await client.StandardOutput.ReadBlockAsync(reply);
        await client.StandardInput.WriteLineAsync("bye");
        await client.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));

        Assert.Equal(("<one>", 0), (new string(reply), client.ExitCode));
    }

    private static async Task EchoAsync(HttpContext http)
    {
        if (http.Request.Headers.Authorization != "Basic YTpi")
        {
            http.Response.StatusCode = 401;
            return;
        }

        using var socket = await http.WebSockets.AcceptWebSocketAsync();
        var buffer = new byte[100];
        for (var text = ""; text != "bye";)
        {
            text = Encoding.UTF8.GetString(buffer, 0, (await socket.ReceiveAsync(buffer, default)).Count);
            await socket.SendAsync(Encoding.UTF8.GetBytes($"<{text}>"), WebSocketMessageType.Text, true, default);
        }

        await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, "done", default);
    }
}
