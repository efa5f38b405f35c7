using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http.Features;
using Workbench.Engine.Auth.Ntlm;

namespace Workbench.App.Tests.Tui.Inspector;

public class InspectorTests
{
    private static readonly string Token =
        string.Join('.', new[] { """{"alg":"HS256"}""", """{"sub":"ada","exp":1000000000}""", "signature" }
        .Select(part => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(part))));

    [Fact]
    public void Headers_keep_their_order_and_challenges_are_decoded()
    {
        using var server =
            new ScriptedServer(Reply.Status(401, "", "Z-First: 1", "WWW-Authenticate: Digest realm=\"shop\", nonce=\"n1\""));
        using var screen = Inspect(server.Url, "Headers");

        screen.Shows("HTTP/1.1 401 Unauthorized", "↳ The server asks for Digest", "realm         shop");
        Assert.True(screen.Find("Z-First: 1").Y < screen.Find("WWW-Authenticate").Y);
    }

    [Fact]
    public void An_NTLM_message_is_decoded()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen =
            Inspect($"curl -H 'Authorization: NTLM {Convert.ToBase64String(NtlmMessages.Negotiate())}' {server.Url}", "Sent");

        screen.Shows("type 1, negotiate");
    }

    [Fact]
    public void A_JWT_shows_its_claims_while_the_token_stays_masked()
    {
        using var server = new ScriptedServer(Reply.Ok($$"""{"id_token":"{{Token}}"}"""));
        using var screen = Inspect($"curl --oauth2-bearer {Token} {server.Url}", "Sent");

        screen.Shows("Authorization: Bearer ********", "sub           ada", "2001-09-09 01:46 UTC", "ago: expired").Lacks("eyJ");
        screen.Press("2").Shows("In the body", "alg           HS256");
    }

    [Theory]
    [InlineData("Headers", "cookie-secret")]
    [InlineData("Sent", "body-secret")]
    [InlineData("Sent", "query-secret")]
    [InlineData("Sent", "pass-secret")]
    [InlineData("Cookies", "cookie-secret")]
    [InlineData("Wire", "YWRhOnBhc3Mtc2VjcmV0")]
    [InlineData("Wire", "query-secret")]
    [InlineData("Wire", "cookie-secret")]
    public void Secrets_are_masked_until_revealed_in_copies_too(string tab, string secret)
    {
        using var server = new ScriptedServer(Reply.Ok("", "Set-Cookie: sid=cookie-secret"));
        using var screen = Inspect($"curl -u ada:pass-secret -d password=body-secret '{server.Url}/?api_key=query-secret'", tab);

        Assert.DoesNotContain(secret, screen.Press("y").Terminal.Clipboard);
        Assert.Contains(secret, screen.Run("secrets.reveal").Press("y").Terminal.Clipboard);
    }

    [Fact]
    public void A_secret_part_of_a_multipart_body_is_masked()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var screen = Inspect($"curl -F user=ada -F password=part-secret {server.Url}", "Sent").Press("y");

        Assert.Matches(@"(?s)ada.*name=""password""\s+\*{8}", screen.Terminal.Clipboard);
    }

    [Fact]
    public void Changes_lists_what_differs_from_the_request_before()
    {
        using var server = new ScriptedServer(Reply.Redirect(303, "/b", "Set-Cookie: sid=1"), Reply.Ok());
        using var screen = Inspect($"curl -L -d x=1 {server.Url}/a", "Changes");

        screen.Shows($"- POST {server.Url}/a", $"+ GET {server.Url}/b", "+ Cookie: sid=", "- a body of 3 B").Lacks("User-Agent");
    }

    [Fact]
    public void Timing_gives_each_phase_and_the_connection()
    {
        using var server = new ScriptedServer(Reply.Ok("12345"));
        using var screen = Inspect(server.Url, "Timing");

        screen.Shows("│ connect ", "│ wait ", "│ total ", "#0, new", $"Remote        127.0.0.1:{server.Port}", "body 5 B");
    }

    [Fact]
    public async Task TLS_shows_the_chain_of_a_rejected_certificate_and_one_key_skips_the_check()
    {
        await using var server = await KestrelServer.StartAsync(_ => Task.CompletedTask, https: true);
        using var screen = Inspect(server.Url, "TLS");

        screen.Shows("✗ Rejected", "localhost, ", "*.example.test", "Expires", "Workbench Test Root", "sha256//");

        screen.Press("i").WaitForTransfer().Shows("! Not verified · TLSv1.3", "ALPN h2", "HTTP/2");
    }

    [Fact]
    public void Cookies_says_which_were_sent_set_and_rejected_and_why()
    {
        using var server = new ScriptedServer(Reply.Ok("", "Set-Cookie: good=1", "Set-Cookie: bad=1; Domain=other.test"));
        using var screen = Inspect($"curl -b mine=1 {server.Url}", "Cookies");

        screen.Shows("sent      mine=", "set       good=");
        Assert.Contains("other.test", screen.LineWith("rejected  bad="));
    }

    [Fact]
    public void Wire_shows_line_ends_and_chunk_framing()
    {
        using var server = new ScriptedServer("HTTP/1.1 200 OK\r\nTransfer-Encoding:chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n");
        using var screen = Inspect(server.Url, "Wire");

        screen.Shows("> GET / HTTP/1.1␍␊", "< Transfer-Encoding:chunked␍␊", "< 2␍␊", "< hi␍␊");
    }

    [Fact]
    public void Escape_sequences_in_a_reason_a_header_or_a_body_are_drawn_as_symbols_on_every_tab()
    {
        using var server =
            new ScriptedServer("HTTP/1.1 200 \e[2JOK\r\nX-Title: \e]0;x\a\r\nContent-Length: 7\r\n\r\n\e[31m\u009b.");
        using var screen = Inspect(server.Url, "Body").Shows("200 ␛[2JOK", "␛[31m").Press("2").Shows("X-Title: ␛]0;x␇");

        Assert.All("12345678",
            tab => Assert.DoesNotContain(screen.Type($"{tab}").Text, shown => char.IsControl(shown) && shown != '\n'));
    }

    [Fact]
    public void A_step_of_another_protocol_shows_its_dialogue()
    {
        using var gopher = new TcpListener(IPAddress.Loopback, 0);
        gopher.Start();
        using var screen = new ScreenHarness(100, 40).Paste($"gopher://{gopher.LocalEndpoint}/0/readme").Press("Enter");
        using (var client = gopher.AcceptTcpClient())
        {
            Assert.Equal("/readme", new StreamReader(client.GetStream()).ReadLine());
            client.GetStream().Write("from gopherspace"u8);
        }

        screen.WaitForTransfer().Shows("from gopherspace").Lacks("Cookies  Wire").Palette("Response: Dialogue")
            .Shows("→ /readme");
    }

    [Fact]
    public async Task A_WebSocket_has_a_live_log_and_a_line_to_send_from()
    {
        await using var server = await KestrelServer.StartAsync(async context =>
        {
            var key = context.Request.Headers.SecWebSocketKey + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
            context.Response.Headers.Upgrade = "websocket";
            context.Response.Headers.SecWebSocketAccept =
                Convert.ToBase64String(CryptographicOperations.HashData(HashAlgorithmName.SHA1, Encoding.ASCII.GetBytes(key)));
            using var socket = WebSocket.CreateFromStream(await context.Features.Get<IHttpUpgradeFeature>()!.UpgradeAsync(),
                new() { IsServer = true });
            var buffer = new byte[100];
            while (await socket.ReceiveAsync(buffer, default) is { MessageType: WebSocketMessageType.Text } message)
            {
                await socket.SendAsync(Encoding.UTF8.GetBytes($"echo {Encoding.UTF8.GetString(buffer, 0, message.Count)}"),
                    message.MessageType, true, default);
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
        });
        using var screen = new ScreenHarness().Paste(server.Url.Replace("http", "ws")).Press("Enter").WaitFor("Type a message");

        screen.Type("next x").Press("Enter").WaitFor("← echo next x").Shows("→ next x", "1 GET      101");
        screen.Type("two").Press("Enter").WaitFor("← echo two");

        screen.Press("Esc", "x").WaitForTransfer().Lacks("Type a message", "failed", "cancelled");
    }

    private static ScreenHarness Inspect(string request, string tab) =>
        new ScreenHarness(100, 50).Send(request).Palette($"Response: {tab}");
}
