using System.Text.RegularExpressions;
using CsCheck;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Curl;

public class RoundTripTests
{
    private static readonly Gen<string> Awkward =
        Gen.Char["ab1 @<;,=&%+\"\\(){}[]#:-é"].Array[0, 6].Select(text => new string(text));
    private static readonly Gen<string> Name = Gen.Char["ab \"%é"].Array[1, 4].Select(text => new string(text));

    private static readonly Gen<Header> Headers = Gen.Select(
        Seeded.OneOf("X-A", "x-b", "Accept", "Accept-Language"),
        Gen.OneOf(Awkward.Select(text => text.Trim()), Gen.Const((string)null)),
        Gen.Int[0, 4],
        (name, value, dice) => new Header(name, value, Disabled: dice == 0));

    [Fact]
    public void Any_command_line_means_the_same_after_being_written_and_read_again()
    {
        var options = OptionTable.All.Where(option => option.IsEditable || option.Role == OptionRole.Body).ToArray();
        var words = Gen.Select(Seeded.OneOf(options), Awkward, Awkward, Gen.Int[0, 3], (option, first, second, dice) =>
            (string[])((option.Argument, dice) switch
            {
                (null, 0) => ["--" + CurlOption.Opposite(option.Name)],
                (null, _) => ["--" + option.Name],
                (_, 0) => ["--" + option.Name, first],
                (_, 1) => ["--" + option.Name, $"{first}={second}"],
                _ => ["--" + option.Name, OptionTableTests.SampleFor(option)],
            }));
        var tried = 0;

        foreach (var line in words.Array[1, 8].Cases(4000))
        {
            if (TryParse([.. line.SelectMany(option => option), "-g", "u"]) is { } request)
            {
                var arguments = CurlArguments.Flat(request);
                Assert.Equal(arguments, CurlArguments.Flat(CurlCommand.Parse(arguments).Requests.Single()));
                tried++;
            }
        }

        Assert.True(tried > 2000);
    }

    [Fact]
    public void Any_body_and_headers_come_back_unchanged()
    {
        foreach (var request in Requests("u", "f;,\"").Cases(2000).Where(request => request.Body.Kind != BodyKind.GraphQl))
        {
            var sent = request with { Headers = [.. request.Headers.Where(header => !header.Disabled)] };
            Assert.Equal(sent, CurlCommand.Parse(CurlArguments.Flat(request)).Requests.Single());
        }
    }

    [SkippableFact]
    public async Task Curl_given_our_arguments_sends_the_bytes_that_we_send()
    {
        using var folder = new TempFolder();
        using var server = new ScriptedServer(Reply.Ok().ThenClose());
        using var client = new Client { Blocking = true };
        var curl = InstalledCurl.Program;

        foreach (var request in Requests(server.Url, folder.Write("a,b;c.txt", "one\r\ntwo\n")).Cases(150))
        {
            var arguments = CurlArguments.Flat(request);
            var outcome = await curl.RunAsync(["-sS", .. arguments]);
            var ours = await Task.Run(() => client.RunAsync(request));

            Assert.True((outcome.ExitCode, ours.Result.Error) == (0, null), $"{string.Join(' ', arguments)}\n{outcome.Error}");
            Assert.Equal(Neutral(server.Requests[^2]), Neutral(server.Requests[^1]));
        }
    }

    [Fact]
    public void What_is_switched_off_is_left_out() => Assert.Equal(["u"], CurlArguments.Flat(new()
    {
        Url = "u",
        Auth = new() { User = "a", Password = "b", Token = "t" },
        Retry = new() { Count = 5 },
        Redirects = new() { Trusted = true },
        Body = new() { Text = "kept for later" },
        DisabledParams = [new("a", "b")],
    }));

    private static Request? TryParse(string[] arguments)
    {
        try
        {
            return CurlCommand.Parse(arguments).Requests.Single();
        }
        catch (CurlUsageException)
        {
            return null;
        }
    }

    private static string Neutral(string request) => Regex.Replace(request, @"-{24}[0-9a-f]{16}|(curl|workbench)/[\d.]+", "*");

    private static Gen<Request> Requests(string origin, string file) => Gen.Select(
        Seeded.OneOf("/", "/a%20b?c=d", "/{a,b}?x[1]=2"),
        Seeded.OneOf(null, null, "PATCH"),
        Headers.Array[0, 3],
        Bodies(file),
        Gen.OneOf(
            Gen.Const(default(AuthOptions)),
            Awkward.Select(text => new AuthOptions { Enabled = true, User = "u", Password = text })),
        Seeded.OneOf<HttpOptions>(default, new() { UserAgent = "", Referer = "http://r/" }, new() { FormEscape = true }),
        Seeded.OneOf<CookieOptions>(default, new() { Values = ["a=1", "b=2"] }),
        (path, method, headers, body, auth, http, cookies) => new Request
        {
            Url = origin + path,
            Method = method,
            Headers = [.. headers],
            Body = body,
            Auth = auth,
            Http = http,
            Cookies = cookies,
        });

    private static Gen<Body> Bodies(string file) => Gen.OneOf(
        Seeded.OneOf<Body>(default, new() { Kind = BodyKind.Empty }, new() { Kind = BodyKind.File, Path = file }),
        Gen.Select(Seeded.OneOf(BodyKind.Text, BodyKind.Json, BodyKind.GraphQl), Awkward,
            (kind, text) => new Body { Kind = kind, Text = text }),
        Gen.Select(Name, Awkward, (name, value) => new Field(name, value)).Array[1, 3]
            .Select(fields => new Body { Kind = BodyKind.Form, Fields = [.. fields] }),
        Awkward.Select(
            text => new Body { Kind = BodyKind.Data, Pieces = [new(DataKind.Raw, text), new(DataKind.Ascii, "@" + file)] }),
        Parts(file).Array[1, 3].Select(parts => new Body { Kind = BodyKind.Multipart, Parts = [.. parts] }));

    private static Gen<FormPart> Parts(string file)
    {
        var leaves = Gen.Select(
            Name,
            Awkward,
            Seeded.OneOf(PartSource.Text, PartSource.Text, PartSource.File, PartSource.FileContent),
            Seeded.OneOf(null, null, "text/x; charset=a"),
            Gen.OneOf(Gen.Const((string)null), Awkward),
            Seeded.OneOf<ValueList<string>>([], [], ["X-P: a;b"]),
            (name, text, source, type, fileName, headers) => new FormPart(name, source == PartSource.Text ? text : file, source)
            {
                ContentType = type,
                FileName = source == PartSource.FileContent ? null : fileName,
                Headers = headers,
            });
        var groups = leaves.Array[1, 2].Select(inner => new FormPart("g", Source: PartSource.Group) { Parts = [.. inner] });
        return Gen.OneOf(leaves, leaves, groups);
    }
}
