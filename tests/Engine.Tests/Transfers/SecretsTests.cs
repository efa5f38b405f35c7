using System.Text.Json;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Transfers;

public class SecretsTests
{
    [Theory]
    [InlineData("Authorization", "Bearer abc", "Bearer ********")]
    [InlineData("Authorization", "Bearer {{token}}", "Bearer {{token}}")]
    [InlineData("X-API-Key", "abc", "********")]
    [InlineData("Cookie", "a=1; b=2", "a=********; b=********")]
    [InlineData("Set-Cookie", "a=1; Path=/", "a=********; Path=/")]
    [InlineData("Location", "http://u:p@a/?page=2&access_token=t#x", "http://u:********@a/?page=2&access_token=********#x")]
    [InlineData("Access-Control-Allow-Credentials", "true", "true")]
    public void A_header_keeps_all_but_its_secret(string name, string value, string masked) =>
        Assert.Equal(masked, Secrets.MaskHeader(name, value));

    [Theory]
    [InlineData("""{"user": "a", "password": "p\"q"}""", """{"user": "a", "password": "********"}""")]
    [InlineData("grant_type=x&client_secret=s", "grant_type=x&client_secret=********")]
    public void A_body_keeps_all_but_its_secrets(string body, string masked) => Assert.Equal(masked, Secrets.MaskBody(body));

    [Fact]
    public async Task A_redacted_hop_holds_no_secret_anywhere_and_survives_json()
    {
        using var server = new ScriptedServer(
            Reply.Redirect(302, "/?token=hush1", "Set-Cookie: s=hush2"), Reply.Ok("", "Echo: hush 3"));
        var sent = await Client.SendAsync(
            $"http://u:hush4@127.0.0.1:{server.Port}/hush%203", "-L", "-b", "", "-b", "c=hush5", "-H", "X-Token: hush6", "-d",
                "password=hush7", "--pass", "hush8");

        Hop[] redacted = [.. sent.Hops.Select(hop => Secrets.Redact(hop, ["hush 3"]))];
        var json = JsonSerializer.Serialize(redacted, HopJson.Default.HopArray);

        Assert.DoesNotContain("hush", json);
        Assert.Equal(
            json, JsonSerializer.Serialize(JsonSerializer.Deserialize(json, HopJson.Default.HopArray), HopJson.Default.HopArray));
    }
}
