using System.Net.WebSockets;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

/// <summary>WebSocket, MQTT and TELNET, with lines from the screen and with nobody there.</summary>
public class ConversationTests
{
    [Fact]
    public async Task The_upgrade_is_a_hop_and_the_messages_are_its_next_step()
    {
        await using var server = await KestrelServer.StartAsync(EchoAsync);
        using var client = new Client { Blocking = true, Options = new() { Messages = Transcript.Typed("one", "雪") } };

        var sent = await client.RunAsync($"ws://127.0.0.1:{server.Port}/");

        Assert.Equal(("GET 101, MESSAGES 101", ErrorCode.None), (sent.Chain, sent.Code));
        Assert.Equal(["> one", "> 雪"], sent.Result.Last.Lines().Where(line => line[0] == '>'));
        Assert.Equal(["< one", "< 雪"], sent.Result.Last.Lines().Where(line => line[0] == '<'));
    }

    [Fact]
    public async Task A_replay_sends_the_body_and_ends_after_the_first_reply()
    {
        using var folder = new TempFolder();
        await using var server = await KestrelServer.StartAsync(EchoAsync);
        byte[] message = [0xFF, .. new byte[200_000]];

        var sent = await Client.SendAsync(
            "--data-binary", "@" + folder.Write("message", message), $"ws://127.0.0.1:{server.Port}/");

        Assert.Equal((ErrorCode.None, message.Length), (sent.Code, sent.Body.Length));
        Assert.Contains(sent.Result.Last.Lines(), line => line.StartsWith("< binary, 200 kB: ff00", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("wrong", "", 8)]
    [InlineData("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=", "\x81\x05hi", 56)]
    [InlineData("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=", "\x8F\0", 56)]
    [InlineData("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=", "\x81\x02hi\x88\0", 0)]
    public async Task Only_a_proper_handshake_and_close_are_success(string accept, string frames, int code)
    {
        using var server = new DialogueServer(async peer =>
        {
            await peer.HearUntilAsync("");
            await peer.SayAsync($"HTTP/1.1 101 Go\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: {accept}\r\n\r\n{frames}");
        });
        using var client = new Client { Options = new() { StandardInput = () => Stream.Null } };

        var sent = await client.RunAsync("-H", "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==", $"ws://{server.Address}/");

        Assert.Equal(code, (int)sent.Code);
    }

    [Fact]
    public async Task Cancelling_ends_an_open_WebSocket()
    {
        using var cancel = new CancellationTokenSource();
        await using var server = await KestrelServer.StartAsync(async http =>
        {
            using var socket = await http.WebSockets.AcceptWebSocketAsync();
            await socket.ReceiveAsync(new byte[10], default);
            await cancel.CancelAsync();
            await Task.Delay(Timeout.Infinite, http.RequestAborted);
        });
        var lines = Channel.CreateUnbounded<string>();
        lines.Writer.TryWrite("hello");
        using var client = new Client { Options = new() { Messages = lines } };

        var sent = await client.RunAsync(Client.Parse($"ws://127.0.0.1:{server.Port}/"), cancel.Token);

        Assert.Equal(ErrorCode.Cancelled, sent.Code);
    }

    [Fact]
    public async Task A_replayed_subscription_ends_with_its_first_message_and_keeps_no_password()
    {
        using var server = new DialogueServer(peer => peer.SayAsync("\x20\x02\0\0" + "\x90\x03\0\x01\0" + "\x30\x05\0\x01thi"));

        var sent = await Client.SendAsync("-u", "a:hunter2", $"mqtt://{server.Address}/t");

        Assert.Equal(("CONNECT LOGIN SUBSCRIBE", ErrorCode.None, "\0\x01thi"), (sent.Steps(), sent.Code, sent.Body));
        Assert.Equal(["> SUBSCRIBE t", "< SUBACK granted", "< PUBLISH t: hi", "> DISCONNECT"], sent.Result.Last.Lines());
        Assert.DoesNotContain("hunter2", sent.Kept());
    }

    [Fact]
    public async Task Lines_typed_during_a_subscription_are_published()
    {
        var heard = new TaskCompletionSource<string>();
        using var server = new DialogueServer(async peer =>
        {
            await peer.HearAsync((await peer.HearAsync(2))[1]);
            await peer.SayAsync("\x20\x02\0\0");
            await peer.HearAsync((await peer.HearAsync(2))[1]);
            heard.SetResult(await peer.HearAsync(9));
        });
        using var client = new Client { Options = new() { Messages = Transcript.Typed("hi") } };

        var sent = await client.RunAsync($"mqtt://{server.Address}/t");

        Assert.Equal((ErrorCode.None, "\x30\x05\0\x01thi\xE0\0"), (sent.Code, await heard.Task));
    }

    [Theory]
    [InlineData("\x90\x03\0\x01\x80", 8)]
    [InlineData("\x30\xFF\xFF\xFF\xFF\x01", 8)]
    [InlineData("\x30\x03\0\x09t", 8)]
    [InlineData("\x30\x09\0\x01t", 56)]
    public async Task A_refused_topic_or_a_broken_packet_is_an_error(string packet, int code)
    {
        using var server = new DialogueServer(peer => peer.SayAsync("\x20\x02\0\0" + packet));

        Assert.Equal(code, (int)(await Client.SendAsync($"mqtt://{server.Address}/t")).Code);
    }

    [Fact]
    public async Task Telnet_negotiates_once_and_masks_the_answer_to_a_password_prompt()
    {
        const string Answers = "ÿû\x18" + "ÿû'" + "ÿü\x05" + "ÿý\x01" + "ÿú\x18\0vt100ÿð" + "ÿú'\0\0USER\u0001bobÿð";
        var (lines, heard) = (Channel.CreateUnbounded<string>(), "");
        using var server = new DialogueServer(async peer =>
        {
            await peer.SayAsync("Password: " + "ÿý\x18ÿý\x18" + "ÿý\x05" + "ÿû\x01" + "ÿú\x18\x01ÿð" + "ÿú'\x01ÿð");
            heard = await peer.HearAsync(Answers.Length);
            lines.Writer.TryWrite("hunter2");
            await peer.HearLineAsync();
        });
        using var client = new Client { Options = new() { Messages = lines } };

        var sent = await client.RunAsync("-t", "TTYPE=vt100", "-u", "bob:", $"telnet://{server.Address}");

        Assert.Equal((Answers, "Password: ", "hunter2"), (heard, sent.Body, server.Heard[0]));
        Assert.DoesNotContain("hunter2", sent.Kept());
    }

    private static async Task EchoAsync(HttpContext http)
    {
        using var socket = await http.WebSockets.AcceptWebSocketAsync();
        var buffer = new byte[4096];
        while (await socket.ReceiveAsync(buffer, default) is { CloseStatus: null } piece)
        {
            await socket.SendAsync(buffer.AsMemory(0, piece.Count), piece.MessageType, piece.EndOfMessage, default);
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
    }
}
