using System.Text.Json;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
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
    [InlineData("Link", "</?token=t>; rel=next, </?page=1>", "</?token=********>; rel=next, </?page=1>")]
    [InlineData("Refresh", "0; url=/?access_token=t", "0; url=/?access_token=********")]
    [InlineData("Content-Location", "/a?sig=s", "/a?sig=********")]
    [InlineData("Cookie", "nameless", "********")]
    [InlineData("Proxy-Authorization", "bare", "********")]
    [InlineData("X-Functions-Key", "a1b2c3d4e5f6g7h8", "********")]
    [InlineData("Idempotency-Key", "a1b2c3d4e5f6g7h8", "a1b2c3d4e5f6g7h8")]
    [InlineData("Access-Control-Allow-Credentials", "true", "true")]
    public void A_header_keeps_all_but_its_secret(string name, string value, string masked) =>
        Assert.Equal(masked, Secrets.MaskHeader(name, value));

    [Theory]
    [InlineData("""{"user": "a", "password": "p\"q"}""", """{"user": "a", "password": "********"}""")]
    [InlineData("grant_type=x&client_secret=s", "grant_type=x&client_secret=********")]
    [InlineData("""{"inner":"{\"password\": \"p\"}"}""", """{"inner":"{\"password\": \"********\"}"}""")]
    [InlineData("""{ login(user: "a", password: "p") }""", """{ login(user: "a", password: "********") }""")]
    [InlineData("""{"query":"f(password: \"p\")"}""", """{"query":"f(password: \"********\")"}""")]
    [InlineData("<u>a</u><w:Password t='x'>p</w:Password>", "<u>a</u><w:Password t='x'>********</w:Password>")]
    [InlineData("form-data; name=\"password\"\r\n\r\np\r\n--b", "form-data; name=\"password\"\r\n\r\n********\r\n--b")]
    [InlineData("""{"key":"a1b2c3d4e5f6g7h8"}""", """{"key":"a1b2c3d4e5f6g7h8"}""")]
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

    [Theory]
    [InlineData("http://a/?code=a1b2c3d4e5f6g7h8&key=AIza0000000000000000", "http://a/?code=********&key=********")]
    [InlineData("http://a/?code=DE&key=user:12345678901234567", "http://a/?code=DE&key=user:12345678901234567")]
    [InlineData("http://ghp_a1b2c3d4e5f6g7h8@a/", "http://********@a/")]
    [InlineData("ftp://ada@a/", "ftp://ada@a/")]
    [InlineData("http://u:pass/word@a/", "http://u:********@a/")]
    [InlineData("http://a:8080/users/ada@b", "http://a:8080/users/ada@b")]
    [InlineData("http://{{host}}:{{port}}/x/ada@b", "http://{{host}}:{{port}}/x/ada@b")]
    [InlineData("Bad proxy: see http://u:p@a/", "Bad proxy: see http://u:********@a/")]
    public void A_URL_keeps_all_but_its_secrets(string url, string masked) => Assert.Equal(masked, Secrets.MaskUrl(url));

    [Theory]
    [InlineData("--referer", "http://a/?token=hush")]
    [InlineData("--request-target", "/?token=hush")]
    [InlineData("--doh-url", "https://u:hush@a/")]
    [InlineData("--quote", "PASS hush")]
    [InlineData("--ftp-account", "hush")]
    public void A_rare_option_does_not_keep_a_secret(string option, string value)
    {
        var request = CurlCommand.Parse([option, value, "http://a/"]).Requests[0];

        Assert.DoesNotContain("hush", JsonSerializer.Serialize(Secrets.Redact(request), RequestJson.Default.Request));
    }
}
