using System.Text;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Curl;

public sealed class ConfigTests : IDisposable
{
    private readonly TempFolder _home = new();
    private readonly Dictionary<string, string> _variables = [];
    private readonly List<string> _warnings = [];

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData("user-agent = a", "a")]
    [InlineData("  user-agent:a # why", "a")]
    [InlineData("--user-agent =a", "=a")]
    [InlineData("-Aa", "a")]
    [InlineData("-A \"a \\\"\\t\\\\\\q\" lost", "a \"\t\\q")]
    [InlineData("-A \"\"", "")]
    [InlineData("# -A a\n\n/ -A b\n* -A c", null)]
    public void A_line_holds_one_option(string text, string? agent)
    {
        Assert.Equal(agent, Read("-K", _home.Write("rc", text)).Http.UserAgent);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_bad_line_is_named_and_the_rest_still_counts()
    {
        var command = CurlCommand.ParseConfig("foo\ninsecure x\nuser-agent a b\nheader\nurl u", "rc");

        Assert.Equal(["-A", "a", "-k", "u"], CurlArguments.Flat(command.Requests.Single()));
        Assert.Equal(
            [
                "rc:1: warning: 'foo' is unknown",
                "rc:2: warning: 'insecure' had unsupported trailing garbage",
                "rc:3: warning: 'user-agent' uses unquoted whitespace in the line that may cause side-effects!",
                "rc:4: warning: 'header' requires parameter",
            ],
            command.Notices);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_and_crlf_change_nothing(string encoding) => Assert.Equal(
        "é", Read("-K", _home.Write("rc", Encoding.GetEncoding(encoding).GetBytes("\uFEFF-A é\r\n\r\n"))).Http.UserAgent);

    [Fact]
    public void Bytes_of_a_legacy_code_page_are_kept_as_they_are() =>
        Assert.Equal([0xE9], RawText.Encode(Read("-K", _home.Write("rc", [.. "-A "u8, 0xE9])).Http.UserAgent));

    [Fact]
    public void Curlrc_is_looked_for_in_curls_order_and_comes_before_the_arguments()
    {
        _home.Write(".config/curlrc", "-A config");
        Assert.Equal("config", Read().Http.UserAgent);
        _home.Write(".curlrc", "-A home");
        Assert.Equal("home", Read().Http.UserAgent);
        _variables["XDG_CONFIG_HOME"] = Path.GetDirectoryName(_home.Write("xdg/.curlrc", "-A xdg"));
        Assert.Equal("xdg", Read().Http.UserAgent);
        _variables["CURL_HOME"] = Path.GetDirectoryName(_home.Write("own/.curlrc", "-A own"));

        Assert.Equal("own", Read("-k", "-q").Http.UserAgent);
        Assert.Equal("typed", Read("-A", "typed").Http.UserAgent);
        Assert.Null(Read("-q").Http.UserAgent);
    }

    [Fact]
    public void A_missing_file_is_error_26() =>
        Assert.Equal(ErrorCode.ReadFailed, Assert.Throws<CurlUsageException>(() => Read("-K", _home.PathOf("none"))).Code);

    [Fact]
    public void A_file_that_includes_itself_is_refused()
    {
        var line = $"config {_home.PathOf("rc")}\n";

        Assert.Contains("deep", Assert.Throws<CurlUsageException>(() => Read("-K", _home.Write("rc", line + line))).Message);
    }

    [Fact]
    public void Silent_mutes_only_the_warnings_after_it()
    {
        Read("-2", "-s", "-3");

        Assert.Equal(["Ignores instruction to use SSLv2"], _warnings);
    }

    [Theory]
    [InlineData("v= a\"b ", "{{v:trim:json}}|{{v:url}}", "a\\\"b|%20a%22b%20")]
    [InlineData("v=hi", @"{{v:b64}}{{v:b64:64dec}}{{none}}\{{v}}{{not one}}", "aGk=hi{{v}}{{not one}}")]
    [InlineData("v[1-2]=abcd", "{{v}}", "bc")]
    [InlineData("%SET=fallback", "{{SET}}", "{{SET}}!")]
    [InlineData("%UNSET=fallback", "{{UNSET}}", "fallback")]
    public void Variables_expand_once_through_their_functions(string definition, string template, string value)
    {
        _variables["SET"] = "{{SET}}!";

        Assert.Equal(value, Read("--variable", definition, "--expand-user-agent", template).Http.UserAgent);
    }

    [Fact]
    public void A_variable_comes_from_a_file_and_a_plain_option_leaves_it_alone()
    {
        var request = Read("--variable", $"v@{_home.Write("v", "x\n")}", "--expand-referer", "{{v:trim}}", "-A", "{{v}}");

        Assert.Equal(("x", "{{v}}"), (request.Http.Referer, request.Http.UserAgent));
    }

    [Theory]
    [InlineData("--variable", "%UNSET")]
    [InlineData("--expand-url", "{{v:shout}}")]
    [InlineData("--expand-insecure")]
    public void A_variable_that_cannot_be_had_stops_the_command(params string[] arguments) =>
        Assert.Throws<CurlUsageException>(() => Read(arguments));

    private Request Read(params string[] arguments)
    {
        _variables["HOME"] = _home.Path;
        var host = new CurlHost { GetVariable = _variables.GetValueOrDefault, Warn = _warnings.Add };
        return CurlCommand.Parse(arguments, host).Operations[0].Settings;
    }
}
