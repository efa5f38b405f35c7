using System.Text;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Curl.Shell;

public class PastedCurlTests
{
    private const string Url = "http://a.test/";

    [Fact]
    public void The_url_cookie_and_header_are_kept_and_survive_export()
    {
        var request = One($"curl -b a=1 -H 'X-A: 2' {Url}");

        Assert.Equal(new() { Url = Url, Headers = [new("X-A", "2")], Cookies = new() { Values = ["a=1"] } }, request);
        Assert.Equal(request, One(CurlScript.Write(request)));
    }

    [Theory]
    [InlineData("curl -X PUT \\\n  URL")]
    [InlineData("curl -X PUT \\\r\n  URL\r\n")]
    [InlineData("curl -X PUT \\\r  URL")]
    [InlineData("curl -X PUT \\  \n\u00A0\u00A0URL")]
    [InlineData("curl URL \\\n\n  -X PUT")]
    [InlineData("curl URL\n  -X PUT")]
    [InlineData("curl -X PUT \\   URL")]
    [InlineData("curl.exe -X PUT `\r\n  URL")]
    [InlineData("$ curl -X PUT \\\n> URL\n{\"it's\": 1}\n")]
    [InlineData("me@box:~/src$ curl -X PUT URL")]
    [InlineData("```sh\n/usr/bin/curl -X PUT URL # update it\n```")]
    [InlineData("curl ^\n\"URL\" ^\n-X PUT")]
    [InlineData("sudo curl -X PUT URL;")]
    [InlineData("workbench curl -X PUT URL")]
    [InlineData("C:\\Users\\me>curl.exe -X PUT ^\r\n  \"URL\"")]
    public void However_a_command_was_copied_it_is_one_request(string text)
    {
        var pasted = PastedCurl.Read(text.Replace("URL", Url));

        Assert.True(PastedCurl.LooksLikeCurl(text));
        Assert.Equal([new() { Url = Url, Method = "PUT" }], pasted.Requests);
        Assert.Empty(pasted.Notices);
    }

    [Theory]
    [InlineData(@"-d 'o'\''k'", "o'k")]
    [InlineData(@"--data-raw $'a\r\nb\u0021'", "a\r\nb!")]
    [InlineData(@"--data-raw $'\xc3\xa9\101\ud83d\ude00\q'", @"éA😀\q")]
    [InlineData(@"-d ""\$a \""b\"" \n $""", @"$a ""b"" \n $")]
    [InlineData("--data-urlencode 'q=a&b'", "q=a%26b")]
    [InlineData("""-d '{"t":"{{name}}"}'""", """{"t":"{{name}}"}""")]
    [InlineData("^\n  -d ^\"^{^\\^\"k^\\^\":1^}^\" ^\n  -s", """{"k":1}""")]
    [InlineData("--data-raw ^\"a^\n\nb ^& 5^%^C3^\"", "a\nb & 5%C3")]
    [InlineData("^\n -d \"{\"\"k\"\":\"\"%C3%A9t%C3%A9\"\"}\"", """{"k":"%C3%A9t%C3%A9"}""")]
    [InlineData("-d \"$Price\" ^\n -s", "$Price")]
    [InlineData("--data-binary @- <<'END'\n$a\n b\nEND", "$a\n b\n")]
    [InlineData("-sd @- <<-END\n\ta=$X\n\tb\n\tEND", "a=<env.X>b")]
    [InlineData("--json @- <<< '[1]'", "[1]\n")]
    [InlineData("-d \"a=$X&b={$Y}\"", "a=<env.X>&b={<env.Y>}")]
    [InlineData("--data-urlencode \"a=${X}\"", "a=%3Cenv.X%3E")]
    public void The_body_is_what_the_shell_would_hand_to_curl(string options, string body) =>
        Assert.Equal(body, BodyOf(One($"curl {Url} {options}")));

    [Theory]
    [InlineData("echo '{\"a\": 1}' | curl --data-binary @- URL", "{\"a\": 1}\n")]
    [InlineData("echo -n a b |\n curl -d @- URL", "a b")]
    [InlineData("printf 'a\\0%s%%' b | curl --data-binary @- URL", "a\0b%")]
    [InlineData("cat <<EOF | curl --data-binary @- URL\nx\nEOF", "x\n")]
    public void Text_piped_in_becomes_the_body(string text, string body) => Assert.Equal(body, BodyOf(One(text)));

    [Theory]
    [InlineData("cat a.bin | curl --data-binary @- URL")]
    [InlineData("curl --data-binary @- URL < a.bin")]
    public void A_file_piped_in_becomes_a_file_body(string text) =>
        Assert.Equal(new() { Kind = BodyKind.File, Path = "a.bin" }, One(text).Body);

    [Fact]
    public async Task A_proxy_password_keeps_its_special_characters()
    {
        using var proxy = new ScriptedServer(Reply.Ok());
        using var session = new TransferSession { GetVariable = _ => null };

        await session.RunAsync(One($"curl -x {proxy.Url} -U 'u:a@b#' {proxy.Url}/a"));

        Assert.Contains("Proxy-Authorization: Basic dTphQGIj\r\n", Assert.Single(proxy.Requests));
    }

    [Fact]
    public void An_account_keeps_its_domain_and_a_password_its_colons_and_dollars()
    {
        var auth = One($@"curl --ntlm -u 'OPS\svc:p:w$d' {Url}").Auth;

        Assert.Equal((@"OPS\svc", "p:w$d", AuthSchemes.Ntlm), (auth.User, auth.Password, auth.Schemes));
    }

    [Theory]
    [InlineData("curl -H \"X-T: $TOKEN\" URL")]
    [InlineData("curl -H 'X-T: '${TOKEN:?} URL")]
    [InlineData("curl -H \"X-T: %TOKEN%\" URL")]
    [InlineData("T=$TOKEN; curl -H \"X-T: $T\" URL")]
    public void An_environment_variable_becomes_a_reference(string text) =>
        Assert.Equal([new("X-T", "{{env.TOKEN}}")], One(text).Headers);

    [Theory]
    [InlineData("$(cat f)")]
    [InlineData("`cat f`")]
    [InlineData("$(echo \")\" | tr -d x)")]
    [InlineData("${BODY%.*}")]
    public void A_substitution_is_named_and_leaves_a_variable_to_set(string substitution)
    {
        var pasted = PastedCurl.Read($"curl -d \"{substitution}\" {Url}");

        Assert.Equal("<shell1>", BodyOf(pasted.Requests[0]));
        Assert.Contains($"{substitution} was not run", Assert.Single(pasted.Notices));
    }

    [Theory]
    [InlineData("curl URL | jq .", "The pipe to \"jq .\" was left out.")]
    [InlineData("curl URL > out.json", "The redirection \"> out.json\" was left out.")]
    [InlineData("cd /tmp\ncurl URL", "Line 1: \"cd /tmp\" is not a curl request and was left out.")]
    [InlineData("curl -V; curl URL", "Line 1: \"curl -V\" is not a curl request and was left out.")]
    [InlineData("https_proxy=p curl URL", "Setting https_proxy for this one command was left out.")]
    [InlineData("curl -u \"$LOGIN\" URL", "-u {{env.LOGIN}} was taken as a user name without a password.")]
    [InlineData("gzip -c f | curl -T - URL", "The pipe from \"gzip -c f\" was not run, so what it feeds to curl is missing.")]
    public void What_is_left_out_is_named(string text, string notice)
    {
        var pasted = PastedCurl.Read(text);

        Assert.Equal("URL", Assert.Single(pasted.Requests).Url);
        Assert.Equal([notice], pasted.Notices);
    }

    [Fact]
    public void An_unquoted_query_keeps_its_ampersands() => Assert.Equal($"{Url}?a=1&b=2", One($"curl {Url}?a=1&b=2 &").Url);

    [Fact]
    public void A_script_keeps_the_variables_that_can_be_references_and_fills_in_the_rest()
    {
        var pasted = PastedCurl.Read("""
            #!/bin/bash
            set -e
            export BASE=http://a.test
            LOGIN=me:pw
            COMMON=(-L -H 'A: b c')

            # List them
            curl "${COMMON[@]}" "$BASE/items" && curl -u $LOGIN ${OTHER:-http://b.test}
            """, keepVariables: true);

        Assert.Equal([new("BASE", "http://a.test")], pasted.Variables);
        Assert.Equal(["List them", null], pasted.Commands.Select(command => command.Comment));
        Assert.Equal(
            new() { Url = "{{BASE}}/items", Headers = [new("A", "b c")], Redirects = new() { Follow = true } },
            pasted.Requests[0]);
        Assert.Equal(("http://b.test", "pw"), (pasted.Requests[1].Url, pasted.Requests[1].Auth.Password));
    }

    [Fact]
    public void A_batch_file_gives_its_commands_with_their_variables()
    {
        var pasted = PastedCurl.Read(
            "@echo off\r\nset \"host=a.test\"\r\nrem First\r\ncurl \"http://%HOST%/a%%20b\" 2>nul & curl b.test\r\n");

        Assert.Equal(["http://a.test/a%20b", "b.test"], pasted.Requests.Select(request => request.Url));
        Assert.Equal("First", pasted.Commands[0].Comment);
    }

    [Theory]
    [InlineData("curl a\ncurl 'b", 2, "single quote (') is never closed")]
    [InlineData("curl \"$(a", 1, "$( is never closed")]
    [InlineData("curl -H “A: b” a", 1, "typographic quote")]
    [InlineData("\n\ncurl --nonsense a", 3, "--nonsense")]
    [InlineData("wget a", 1, "no curl command")]
    public void A_fault_names_its_line_and_cause(string text, int line, string cause)
    {
        var error = Assert.Throws<ShellException>(() => PastedCurl.Read(text));

        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Variables_that_keep_doubling_are_refused()
    {
        var script = "A=0123456789\n" + string.Concat(Enumerable.Repeat("A=$A$A\n", 60)) + "curl $A";

        Assert.Contains("many times its size", Assert.Throws<ShellException>(() => PastedCurl.Read(script)).Message);
    }

    [Theory]
    [InlineData("https://curl.se/docs")]
    [InlineData("curl.test/a b")]
    [InlineData("http://a.test/?q=curl x")]
    [InlineData("curl")]
    public void A_url_that_holds_the_word_is_not_a_command(string text) => Assert.False(PastedCurl.LooksLikeCurl(text));

    private static Request One(string text) => Assert.Single(PastedCurl.Read(text).Requests);

    /// <summary>The bytes that would be sent, with each reference shown in angle brackets.</summary>
    private static string BodyOf(Request template)
    {
        var request = RequestJson.MapText(template, (_, text) => Template.Expand(text, name => $"<{name}>"));
        using var reader = new StreamReader(RequestBody.Open(request, null)!.OpenRead(), Encoding.UTF8);
        return reader.ReadToEnd();
    }
}
