using System.Text;
using CsCheck;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Tests.Curl.Shell;

public class CurlScriptTests
{
    private static readonly Gen<string> AnyText = Gen.OneOf(
        Gen.Byte[1, 255].Array[0, 12].Select(bytes => RawText.Decode(bytes)),
        Gen.String[Gen.Char["'\"\\$`!^%{}()<>|&;#*?~= \n\r\ta1é\u202E\uFEFF"], 0, 12]);

    [Fact]
    public void A_short_command_is_one_line_and_a_long_one_has_an_option_a_line()
    {
        var request = new Request { Url = "http://a.test/", Method = "PUT" };
        var note = new string('x', 70);

        Assert.Equal("curl -X PUT 'http://a.test/'", CurlScript.Write(request));
        Assert.Equal(
            $"curl -X PUT \\\n  -H 'A: {note}' \\\n  'http://a.test/'",
            CurlScript.Write(request with { Headers = [new("A", note)] }));
    }

    [Fact]
    public void References_become_shell_variables_and_escaped_braces_stay_text() => Assert.Equal(
        "curl -H 'A: '\"$X\"' {{b}}' \"$base_url\"/a",
        CurlScript.Write(new() { Url = "{{base-url}}/a", Headers = [new("A", "{{env.X}} {{!b}}")] }));

    [Fact]
    public void Braces_from_a_server_never_read_the_environment() =>
        Assert.DoesNotContain("$", CurlScript.WriteExact(new() { Url = "http://a.test/{{env.HOME}}" }));

    [Fact]
    public void Nothing_in_a_quoted_word_can_act_on_a_terminal() => Assert.All(
        AnyText.Cases(500).Select(text => ShellQuote.Of(text).Replace('\n', ' ')),
        word => Assert.Equal(word, Printable.Of(word)));

    [Fact]
    public void Any_body_survives_being_written_and_pasted()
    {
        foreach (var text in Gen.Select(AnyText, Gen.Bool, (text, hasNul) => hasNul ? $"{text}\0" : text).Cases(500))
        {
            var request = new Request { Url = "a", Body = new() { Kind = BodyKind.Text, Text = text } };

            var pasted = PastedCurl.Read(CurlScript.WriteExact(request));

            Assert.Equal(Template.Escape(text), Assert.Single(pasted.Requests).Body.Text);
            Assert.Empty(pasted.Notices);
        }
    }

    [SkippableFact]
    public async Task Bash_reads_each_quoted_word_as_exactly_its_bytes()
    {
        var bash = Executable.Find("bash");
        Skip.If(bash is null, "bash is not installed.");
        var words = AnyText.Cases(500).ToList();
        var script = $"printf '%s\\0' {string.Join(' ', words.Select(ShellQuote.Of))}";

        var outcome = await (bash with { Input = Encoding.UTF8.GetBytes(script) }).RunAsync();

        Assert.Equal(RawText.Encode(string.Concat(words.Select(word => word + "\0"))), outcome.Bytes);
    }
}
