using System.Text.RegularExpressions;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Curl;

public class OptionTableTests
{
    private static readonly Request Blank = new() { Url = "u" };

    [Fact]
    public void Names_and_letters_are_unique_and_every_alias_has_its_target()
    {
        Assert.All(OptionTable.All, option => Assert.Same(option, OptionTable.Find(option.Name)));
        Assert.Distinct(OptionTable.All.Select(option => option.Letter).OfType<char>());
        Assert.All(
            OptionTable.All.Select(option => option.AliasOf).OfType<string>(), name => Assert.NotNull(OptionTable.Find(name)));
    }

    [Fact]
    public void What_is_not_supported_says_why() =>
        Assert.All(OptionTable.All, option => Assert.Equal(option.Support == OptionSupport.Supported, option.Reason is null));

    [SkippableFact]
    public async Task Every_option_of_the_installed_curl_is_known_with_the_same_letter_and_need_for_a_value()
    {
        var lines = Regex.Matches(
            (await InstalledCurl.Program.RunAsync("--help", "all")).Output, @"(?m)^ +(?:-(.), )?--(\S+)( [<\[])?");

        Assert.True(lines.Count > 240);
        Assert.All(lines, line =>
        {
            var option = OptionTable.Find(line.Groups[2].Value);
            Assert.Equal((line.Groups[1].Value, line.Groups[3].Success), ($"{option.Letter}", option.Argument is not null));
        });
    }

    [Theory]
    [InlineData("--cert-status")]
    [InlineData("--doh-cert-status")]
    [InlineData("--curves", "X25519")]
    [InlineData("--tlsuser", "u")]
    [InlineData("--proxy-tlspassword", "p")]
    [InlineData("--krb", "private")]
    [InlineData("--socks5-gssapi")]
    [InlineData("--dns-interface", "tun0")]
    [InlineData("--http3-only")]
    public void An_option_that_tightens_security_and_cannot_be_honoured_is_refused_even_in_a_config_file(params string[] option)
    {
        var typed = Assert.Throws<CurlUsageException>(() => CurlCommand.Parse([.. option, "u"]));
        var filed = Assert.Throws<CurlUsageException>(() => CurlCommand.ParseConfig($"url u\n{string.Join(' ', option)}", "rc"));

        Assert.StartsWith($"option {option[0]}: is not supported: ", typed.Message);
        Assert.StartsWith($"rc:2: '{option[0]}' is not supported: ", filed.Message);
    }

    [Fact]
    public void Every_editable_option_reads_back_what_was_set_and_survives_export_and_can_be_cleared() =>
        Assert.All(OptionTable.All.Where(option => option.IsEditable), option =>
        {
            string[] values = [SampleFor(option)];
            var changed = option.Set(Blank, values);

            Assert.Equal(values, option.Get(changed));
            Assert.Equal(changed, CurlCommand.Parse(CurlArguments.Flat(changed)).Requests.Single());
            Assert.Empty(option.Get(option.Set(changed, [])));
        });

    [Fact]
    public void Setting_an_unusable_value_throws() =>
        Assert.Throws<CurlUsageException>(() => OptionTable.Find("local-port").Set(Blank, ["many"]));

    [Theory]
    [InlineData("compressed", "wss", true)]
    [InlineData("compressed", "ftp", false)]
    [InlineData("quote", "ftps", true)]
    [InlineData("max-time", "mqtt", true)]
    public void An_option_knows_its_schemes(string name, string scheme, bool applies) =>
        Assert.Equal(applies, OptionTable.Find(name).AppliesTo(scheme));

    internal static string SampleFor(CurlOption option) => option.Name switch
    {
        _ when option.Argument is null => "",
        "header" or "proxy-header" => "A: b",
        "proto" or "proto-redir" or "proto-default" => "https",
        "tls-max" => "1.2",
        "range" => "1-2",
        "delegation" => "always",
        "ftp-method" => "nocwd",
        "hostpubmd5" => new('a', 32),
        _ => "7",
    };
}
