using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

public class RtspTests
{
    [Fact]
    public async Task A_custom_method_uses_the_url_and_answers_a_Digest_challenge_in_a_second_hop()
    {
        using var server = new ScriptedServer(
            "RTSP/1.0 401 Unauthorized\r\nCSeq: 1\r\nWWW-Authenticate: Digest realm=\"cam\", nonce=\"n\"\r\n"
                + "Content-Length: 2\r\n\r\nno",
            "RTSP/1.0 200 OK\r\nCSeq: 2\r\nContent-Length: 3\r\n\r\nv=0");
        var url = $"rtsp://127.0.0.1:{server.Port}/live";

        var sent = await Client.SendAsync("-X", "DESCRIBE", "--anyauth", "-u", "a:b", url);

        Assert.Equal(("CONNECT 0, DESCRIBE 401, DESCRIBE 200", "v=0"), (sent.Chain, sent.Body));
        Assert.Equal(HopCause.Auth, sent.Hops[2].Cause);
        Assert.StartsWith($"DESCRIBE {url} RTSP/1.0\r\nCSeq: 2\r\nAccept: application/sdp\r\n", server.Requests[1]);
        Assert.Contains($"uri=\"{url}\"", server.Requests[1]);
    }
}
