using CsCheck;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Curl;

public class CommandLineTests
{
    [Theory]
    [InlineData("-LkXPUT", "-X PUT -L -k")]
    [InlineData("--insec --COMPRESSED --max-red 3", "--compressed --max-redirs 3 -k")]
    [InlineData("-k -L --no-insecure --no-location", "")]
    [InlineData("--no-alpn --alpn --no-keepalive --no-epsv", "--no-keepalive --disable-epsv")]
    [InlineData("-N --buffer --no-clobber --clobber --show-headers", "--buffer --clobber -i")]
    [InlineData("-A a -A b -0 --http2 -1", "-A b --http2 --tlsv1.0")]
    [InlineData("--limit-rate 2K --max-filesize 1g -m .5", "-m 0.5 --limit-rate 2048 --max-filesize 1073741824")]
    [InlineData("--retry 2 --retry 0 -r 5", "-r 5-")]
    [InlineData("--socks5 a -x b", "-x b")]
    [InlineData("--proxy-ntlm --proxy-basic", "--proxy-ntlm")]
    [InlineData("--ssl-reqd --ssl -P - --ftp-pasv", "--ssl-reqd")]
    [InlineData("--netrc-optional -n", "--netrc-optional")]
    [InlineData("--proto -all --proto +https", "--proto -all,+https")]
    [InlineData(@"-E a\:b\\c\d:p:w", @"-E a\:b\\c\\d --pass p:w")]
    [InlineData("--no-include -I", "-I")]
    [InlineData("-I --no-include", "-I --no-include")]
    [InlineData("-v --trace t", "--trace t")]
    public void Spellings_and_overrides_come_to_one_form(string given, string normal) =>
        Assert.Equal($"{normal} u".Trim(), string.Join(' ', CurlArguments.Flat(One($"{given} u"))));

    [Theory]
    [InlineData("--foo", "option --foo: is unknown")]
    [InlineData("-sW", "option -sW: is unknown")]
    [InlineData("-", "option -: is unknown")]
    [InlineData("--no-sil", "option --no-sil: is unknown")]
    [InlineData("--no-no-buffer", "option --no-no-buffer: is unknown")]
    [InlineData("--ver", "option --ver: is ambiguous")]
    [InlineData("-d", "option -d: requires parameter")]
    [InlineData("--no-proxy x", "option --no-proxy: used '--no-' for option that isn't a boolean")]
    [InlineData("--no-http1.1", "option --no-http1.1: used '--no-' for option that isn't a boolean")]
    [InlineData("--max-redirs -2", "option --max-redirs: expected a proper numerical parameter")]
    [InlineData("--retry-delay 1.5", "option --retry-delay: expected a proper numerical parameter")]
    [InlineData("-m nan", "option -m: expected a proper numerical parameter")]
    [InlineData("-C -3", "option -C: expected a positive numerical parameter")]
    [InlineData("-m 1e99", "option -m: too large number")]
    [InlineData("--max-filesize 99999999999G", "option --max-filesize: too large number")]
    [InlineData("--limit-rate 1.5k", "option --limit-rate: is badly used here: unsupported unit")]
    [InlineData("--rate 3/x", "option --rate: is badly used here")]
    [InlineData("-f --fail-with-body", "option --fail-with-body: is badly used here: You must select either")]
    [InlineData("-F a", "option -F: is badly used here: Illegally formatted input field!")]
    [InlineData("-F =)", "option -F: is badly used here: no multipart to terminate!")]
    [InlineData("-I -d a", "You can only select one HTTP request method! You asked for both POST (-d, --data) and HEAD")]
    [InlineData("-T f -F a=b", "You can only select one HTTP request method! You asked for both PUT")]
    public void Bad_usage_is_refused_in_curls_words(string given, string message) =>
        Assert.StartsWith(message, Assert.Throws<CurlUsageException>(() => One($"u {given}")).Message);

    [Fact]
    public void Auth_and_retry_options_turn_their_switches_on()
    {
        var request = One(@"-u OPS\svc:p:w --ntlm --retry 4 u");

        Assert.Equal(new() { Enabled = true, User = @"OPS\svc", Password = "p:w", Schemes = AuthSchemes.Ntlm }, request.Auth);
        Assert.Equal(new() { Enabled = true, Count = 4 }, request.Retry);
    }

    [Fact]
    public void Outputs_and_uploads_pair_with_urls_in_order_wherever_they_stand() => Assert.Equal(
        ["-T f -o x a", "-O b", "c", "-O d"],
        Requests("-o x -O a b c -T f --remote-name-all d").Select(request => string.Join(' ', CurlArguments.Flat(request))));

    [Fact]
    public void Next_resets_all_but_the_global_options() => Assert.Equal(
        ["-k -v -Z -i a", "-v -Z b"],
        Requests("-vki a -: b -Z").Select(request => string.Join(' ', CurlArguments.Flat(request))));

    [Fact]
    public void After_two_dashes_everything_is_a_url() => Assert.Equal(["--url", "-k"], CurlArguments.Flat(One("-- -k")));

    [Theory]
    [InlineData("A: b", "A", "b", null)]
    [InlineData("A:\tb ", "A", "b ", "\t")]
    [InlineData("A:  ", "A", null, null)]
    [InlineData("A;", "A", "", null)]
    [InlineData("A; b", "A", null, null)]
    public void A_header_is_sent_emptied_or_removed(string line, string name, string? value, string? gap) =>
        Assert.Equal(new(name, value, Gap: gap), Client.Parse("-H", line, "u").Headers.Single());

    [Theory]
    [InlineData("-d a=1&b=x+y --data-urlencode c=&", "Form")]
    [InlineData("-d a=%41", "Text")]
    [InlineData("-d a=1 -H Content-Type:text/plain", "Text")]
    [InlineData("--data-raw a=1", "Text")]
    [InlineData("--json [1, --json 2]", "Json")]
    [InlineData("--data-binary @f", "File")]
    [InlineData("-d @f", "Data")]
    [InlineData("--data-urlencode n@f", "Data")]
    public void A_body_takes_the_plainest_kind_that_is_exact(string given, string kind) =>
        Assert.Equal(kind, One($"{given} u").Body.Kind.ToString());

    [Fact]
    public void A_pasted_command_reads_nothing_local_and_says_what_it_left_out()
    {
        using var folder = new TempFolder();
        var file = folder.Write("f", "insecure\nA: b\n");

        var command = CurlCommand.Parse(
            ["-K", file, "-H", $"@{file}", "-F", $"a=b;headers=@{file}", "--variable", "%PATH", "--expand-url", "u{{PATH}}"]);

        Assert.Equal(["-F", "a=b", "u"], CurlArguments.Flat(command.Requests.Single()));
        Assert.Equal(4, command.Notices.Count);
    }

    [Theory]
    [InlineData("u/{{id}}")]
    [InlineData("u?a[0]=1")]
    [InlineData("u/[1-9000000000]")]
    public void A_pasted_url_keeps_brackets_that_are_no_usable_glob(string url)
    {
        var command = CurlCommand.Parse([url]);

        Assert.Equal(url, command.Requests.Single().Url);
        Assert.Contains("brackets", command.Notices.Single());
    }

    [Fact]
    public void No_value_however_mangled_ends_in_anything_but_a_usage_error()
    {
        const string pieces = "a 0 9 - : = @ < ; , \" \\ ( ) { } [ ] {{ }} % # / type= headers= 99999999999999999999";
        var values = Seeded.OneOf([.. pieces.Split(' '), " "]).Array[0, 7].Select(some => string.Concat(some));
        var names = Gen.OneOf(
            Seeded.OneOf("form", "url", "expand-url", "variable", "output", "upload-file"),
            Seeded.OneOf([.. OptionTable.All.Select(option => option.Name)]));

        foreach (var line in Gen.Select(names, values).Array[1, 2].Cases(10_000))
        {
            string[] arguments = [.. line.SelectMany(option => new[] { "--" + option.Item1, option.Item2 }), "u{a,b}"];
            var failure = Record.Exception(() => CurlCommand.Parse(arguments).Requests.Select(CurlArguments.Flat).ToList());
            Assert.True(failure is null or CurlUsageException, $"{string.Join(' ', arguments)}\n{failure}");
        }
    }

    private static IReadOnlyList<Request> Requests(string line) => CurlCommand.Parse(line.Split(' ')).Requests;

    private static Request One(string line) => Requests(line).Single();
}
