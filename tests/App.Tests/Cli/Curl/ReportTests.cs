using System.Text.Json;
using Workbench.App.Cli.Curl.Progress;
using Workbench.App.Cli.Curl.Reports;

namespace Workbench.App.Tests.Cli.Curl;

public class ReportTests : CommandTest
{
    [Fact]
    public async Task Write_out_describes_the_last_response_and_the_way_there()
    {
        using var server = new ScriptedServer(
            Reply.Redirect(307, "/b?q"), Reply.Ok("hello", "Content-Type: a/b", "X: 1", "x: \"2\""));
        const string format = @"%{method} %{http_code} %{http_connect} %{http_version} %{scheme} %{content_type} "
            + @"%{num_redirects} %{num_connects} %{num_headers} %{size_upload} %{size_download} %{remote_ip} "
            + @"%{urle.path} %header{X}%header{no}\n"
            + @"%{header_json}%% %x \q %{stderr}e%{stdout}%{nope}%{onerror}never";

        var outcome = await RunAsync(0, "curl", "-sL", "-d", "abc", "--out-null", "-w", format, server.Url);

        Assert.Equal(
            "POST 200 000 1.1 HTTP a/b 1 1 4 3 5 127.0.0.1 /b 1\n"
                + "{\"content-type\":[\"a/b\"],\n\"x\":[\"1\",\"\\\"2\\\"\"],\n\"content-length\":[\"5\"]\n}% %x \\q ",
            outcome.Output);
        Assert.Equal("ecurl: unknown --write-out variable: 'nope'\n", outcome.Error);
    }

    [Fact]
    public async Task Json_has_every_variable_with_its_type_and_times_in_order()
    {
        using var server = new ScriptedServer(Reply.Ok());

        var json = JsonElement.Parse(
            (await RunAsync(0, "curl", "-s", "-w", "@" + Temp.Write("w", "%{js\non}"), server.Url)).Output);

        Assert.Equal([.. WriteOutVariables.Names, "curl_version"], json.EnumerateObject().Select(member => member.Name));
        Assert.Equal(
            (200, JsonValueKind.Null), (json.GetProperty("http_code").GetInt32(), json.GetProperty("errormsg").ValueKind));
        var times = "namelookup connect pretransfer starttransfer total".Split(' ')
            .Select(name => json.GetProperty("time_" + name).GetDouble());
        Assert.Equal(times.Where(time => time > 0).Order(), times);
    }

    [Fact]
    public async Task A_failure_prints_curls_line_and_still_writes_out()
    {
        var outcome = await RunAsync(1, "curl", "-w", "%{onerror}%{exitcode} %{http_code} %{errormsg}", "foo://127.0.0.1");

        Assert.Matches("^curl: \\(1\\) Protocol \"foo\" not supported.*\n$", outcome.Error);
        Assert.StartsWith("1 000 Protocol", outcome.Output);
    }

    [Fact]
    public async Task A_wait_that_would_outlast_the_time_for_retries_is_skipped_with_a_warning()
    {
        using var server = new ScriptedServer(Reply.Status(429, "", "Retry-After: 9000"));

        var outcome = await RunAsync(0, "curl", "--no-progress-meter", "--retry", "2", "--retry-max-time", "600", server.Url);

        Assert.StartsWith("Warning: The Retry-After: time would make", outcome.Error);
    }

    [Fact]
    public async Task Verbose_lines_can_be_timed_and_sent_to_a_file()
    {
        using var server = new ScriptedServer(Reply.Ok("x"));

        var outcome = await RunAsync(0, "curl", "--stderr", "log", "-sv", "--trace-time", "-d", "ab", server.Url);

        var lines = File.ReadAllText(Temp.PathOf("log")).TrimEnd('\n').Split('\n');
        Assert.All(lines, line => Assert.Matches(@"^\d\d:\d\d:\d\d\.\d{6} [*<>{}] ", line));
        Assert.Superset(
            new HashSet<string> { "> POST / HTTP/1.1\r", "> \r", "} [2 bytes data]", "< HTTP/1.1 200 OK\r", "{ [1 bytes data]" },
            lines.Select(line => line[16..]).ToHashSet());
        Assert.Equal(("x", ""), (outcome.Output, outcome.Error));
    }

    [Fact]
    public void A_dump_has_hex_rows_or_text_rows_that_end_at_crlf()
    {
        Assert.Equal($"0000: 61 0d 0a 00 {new string(' ', 36)}a...\n", TraceWriter.Dump("a\r\n\0"u8, withHex: true));
        Assert.Equal("0000: a\n0003: \n0005: b.\n", TraceWriter.Dump("a\r\n\r\nb\n"u8, withHex: false));
    }

    [Theory]
    [InlineData("-k", @"^  % Total .*\n.*Speed\n(\r[^\n]*)?\r100     5  100     5    0     0 [^\n\r]{46}\n$")]
    [InlineData("-#", @"\r#{72} 100\.0%\n$")]
    [InlineData("-Z", @"^DL% UL% .*\n.*\r100 --      5     0     1     0 .*\n$")]
    [InlineData("--no-progress-meter", "^$")]
    public async Task Progress_takes_curls_forms(string option, string pattern)
    {
        using var server = new ScriptedServer(Reply.Ok("hello"));

        Assert.Matches(pattern, (await RunAsync(0, "curl", option, server.Url)).Error);
    }

    [Fact]
    public void Meter_fields_keep_their_width()
    {
        Assert.Equal(
            ["99999", "  97k", "10.5M", " 100M", "8191P"],
            new[] { 99_999, 100_000, 21 << 19, 100 << 20, long.MaxValue }.Select(MeterText.Size));
        Assert.Equal(["--:--:--", " 1:01:01", "  5d 00h"], new long[] { 0, 3661, 432_000 }.Select(MeterText.Time));
    }

    [Fact]
    public async Task Bad_usage_names_the_option_and_points_to_help() => Assert.Equal(
        "curl: option --foo: is unknown\ncurl: try 'curl --help' or 'curl --manual' for more information\n",
        (await RunAsync(2, "curl", "-s", "--foo")).Error);

    [Theory]
    [InlineData("help", "", " -d, --data <data> ")]
    [InlineData("help", "all", "Demand a stapled OCSP response (refused)")]
    [InlineData("help", "category", "\n tls ")]
    [InlineData("help", "SMTP", "--mail-rcpt")]
    [InlineData("help", "--no-buffer", "the moment it arrives")]
    [InlineData("help", "what", "Invalid category")]
    [InlineData("manual", "", "Refused: curl has disabled it too.")]
    [InlineData("version", "", "\nProtocols: dict file ftp ")]
    public void Help_answers_from_the_table(string option, string topic, string expected) =>
        Assert.Contains(expected, CurlHelp.Answer(new(option, topic)));
}
