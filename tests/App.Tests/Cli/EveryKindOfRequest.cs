using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats;

namespace Workbench.App.Tests.Cli;

/// <summary>A collection with each kind of body and auth, and with texts that a shell or curl could misread.</summary>
internal static class EveryKindOfRequest
{
    private const string Awkward = "@it's \"$HOME\" `id` \\ ! %s;type=x & é 雪\r\n\t{{!x}} {{word}}";
    private const string File = "a file.txt";

    private static readonly Request Plain = new() { Url = "{{base}}/a" };
    private static readonly AuthOptions Login = new() { Enabled = true, User = "me", Password = "p:w'é" };

    private static readonly Request[] Requests =
    [
        Plain with { Url = "{{base}}/[1-2]/{a,b}?q={{word}}#top" },
        Plain with { UrlQuery = ["n=a b"], DisabledParams = [new("off", "1", true)] },
        Plain with { Headers = [new("X-T", "{{env.TOKEN}}"), new("Empty", ""), new("x-t", "2")] },
        Plain with { Headers = [new("Accept"), new("Off", "1", true)] },
        Plain with { Http = new() { UserAgent = "me", Referer = "http://r.test/" }, Content = new() { Range = "0-9" } },
        Plain.WithMethod("HEAD"),
        Plain.WithMethod("POST"),
        Plain.WithMethod("DELETE"),
        With(new Body { Kind = BodyKind.Text, Text = Awkward }).WithMethod("PATCH"),
        With(new Body { Kind = BodyKind.Text, Text = "-" + RawText.Decode([0, 0xFF, 0x1B, 0x31]) + "%d{{env.TOKEN}}" }),
        With(new Body { Kind = BodyKind.Text, Text = new('x', 200_000) }),
        With(new Body { Kind = BodyKind.Json, Text = "{\n  \"a\": \"{{word}}\"\n}\n" }),
        With(new Body { Kind = BodyKind.Json, Text = Awkward }),
        With(new Body { Kind = BodyKind.GraphQl, Text = "{ a(b: \"<é>\") }\n", Variables = "{ \"n\": 1.50 }" }),
        With(new Body { Kind = BodyKind.Form, Fields = [new("a b", Awkward), new("t", "{{env.TOKEN}}"), new("off", "1", true)] }),
        With(new Body { Kind = BodyKind.Form, Fields = [new("q", "a b")] }) with { Http = new() { DataInQuery = true } },
        With(new Body { Kind = BodyKind.File, Path = File }),
        With(new Body { Kind = BodyKind.Upload, Path = File }),
        With(new Body { Kind = BodyKind.Data, Pieces = [new(DataKind.Ascii, "@" + File), new(DataKind.UrlEncode, "n@" + File)] }),
        With(new Body
        {
            Kind = BodyKind.Multipart,
            Parts =
            [
                new("text", Awkward), new("typed", Awkward) { ContentType = "text/x" }, new("env", "{{env.TOKEN}}"),
                new("file", File, PartSource.File) { FileName = "b;c.txt" }, new("content", File, PartSource.FileContent),
            ],
        }),
        With(Login),
        With(Login with { Enabled = false }),
        With(new AuthOptions { Enabled = true, Schemes = AuthSchemes.Bearer, Token = "{{secret}}" }),
        With(Login with { Schemes = AuthSchemes.Digest }, "/digest"),
        With(Login with { Schemes = AuthSchemes.Any }, "/any"),
        With(Login with { Schemes = AuthSchemes.Ntlm, User = @"D\me" }),
        With(new AuthOptions { Enabled = true, Netrc = NetrcMode.Required, NetrcFile = "netrc" }),
        With(Login with { Schemes = AuthSchemes.AwsSigV4, AwsSigV4 = "aws:amz:eu:x" }),
        Plain with { Cookies = new() { Values = ["a=1"] } },
        Plain with { Url = "{{base}}/login", Redirects = new() { Follow = true } },
        Plain,
        Plain with { Cookies = new() { NoSharedJar = true } },
    ];

    public static int Count => Requests.Length;

    public static string Json(string baseUrl)
    {
        var root = new Folder("Shop")
        {
            Defaults = new() { Url = "", Headers = [new("X-Inherited", "{{word}}")] },
            Variables = [new("base", baseUrl), new("word", "a b"), new("secret", "s3cret", Secret: true)],
            Items = [.. Requests.Select((request, index) => new SavedRequest($"Request {index}", request))],
        };
        return Exporter.Write(new(root), ExportFormat.Json, withSecrets: true).Text;
    }

    private static Request With(Body body) => Plain with { Body = body };

    private static Request With(AuthOptions auth, string path = "/a") => new() { Url = "{{base}}" + path, Auth = auth };
}
