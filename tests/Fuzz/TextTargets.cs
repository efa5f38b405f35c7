using System.Text;
using Workbench.Engine.Auth;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Protocols.Ldap;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Formats;

namespace Workbench.Fuzz;

/// <summary>The parsers of what a person types, pastes or imports. Nothing here is sent.</summary>
internal static class TextTargets
{
    private const string Script = """
        A=1; $ curl -sL -X PUT "http://a.test/$A/{b,c}?d=${E:-f}" -H 'G: h' -u u:p --retry 2 -m 1.5 \
          --data-raw $'a\r\n\u0021' --url-query i=j | jq . # k
        curl a.test -F 'l=@m;type=n/o;filename="p"' -F 'q=(' -F r=s -F '=)' -x socks5h://t:1 --cert u:v
        curl a.test --json @- <<'W'
        {"x": 1}
        W
        """;

    private const string Cmd = "curl ^\"http://a.test/%A%^\" ^\r\n  -d ^\"^{^\\^\"k^\\^\":1^}^\" & echo";

    private const string HttpFile =
        "@a = 1\n### One\n# @name one\nPOST http://a.test/{{a}}\n  ?b={{$guid}} HTTP/1.1\nAuthorization: Basic u p\n"
        + "Content-Type: multipart/form-data; boundary=x\n\n--x\nContent-Disposition: form-data; name=\"c\"\n\n< ./d\n--x--\n> {% e %}\n";

    private const string OpenApi = """
        openapi: 3.0.0
        servers: [{url: "http://{h}/v1", variables: {h: {default: a.test}}}]
        paths:
          /a/{id}:
            post:
              parameters: [&p {name: id, in: path, schema: {type: integer}}, *p]
              security: [{k: []}]
              requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/A"}}}}
        components:
          securitySchemes: {k: {type: http, scheme: bearer}}
          schemas: {A: {properties: {a: {$ref: "#/components/schemas/A"}, b: {type: array, items: {enum: [c]}}}}}
        """;

    private const string Har =
        """{"log":{"entries":[{"request":{"method":"POST","url":"http://a.test/","headers":[{"name":"a","value":"b"}],"""
        + """ "postData":{"mimeType":"text/plain","text":"c","params":[{"name":"d","value":"e"}]}}}]}}""";

    private const string Insomnia =
        """{"_type":"export","__export_format":4,"resources":[{"_id":"w","_type":"workspace","name":"W"},"""
        + """{"_id":"r","parentId":"w","_type":"request","name":"R","method":"PUT","url":"{{ _.a }}","body":{"mimeType":"a/b","text":"{% uuid %}"}}]}""";

    public static IEnumerable<Target> All(IEnumerable<byte[]> extra)
    {
        var collection = Importer.Read(Encoding.UTF8.GetBytes(Script), "seed").Collection;
        var exports = Enum.GetValues<ExportFormat>()
            .Select(format => Exporter.Write(collection, format, withSecrets: true).Text.Replace("\": \"", "\":\""));
        return
        [
            Text("url", ["imap://u:p;o@[fe80::1%25e]:1/a/../é?q#f", "0x7f.1:8", "bücher.test", "file:///a", "../g h?y"], Url,
                typeof(TransferException)),
            Text("netrc", ["# c\nmachine a login \"u\\n\" password p account x\nmacdef m\nx\n\ndefault login d"],
                text => Netrc.Search(text, "a", null) is null, typeof(FormatException)),
            Text("dotenv", ["# c\nexport A=\"1\\n${B}\" # d\nB='2\n3'\nC: 4"], text => DotEnv.Parse(text, "f").Count,
                typeof(InvalidDataException)),
            Text("ldap", [@"(&(cn=a*b\2a)(!(x:dn:1.2:=y))(|(a>=1)(b~=2)))"], text => LdapFilter.Encode(text).Length / 8,
                typeof(TransferException), typeof(FormatException)),
            Text("shell", [Script, Cmd], text =>
                PastedCurl.Read(text).Requests.Sum(request => CurlScript.Write(request).Length) / 50, typeof(ShellException)),
            new("http-file", Target.Latin1(HttpFile), Import, typeof(ImportException)),
            new("importers", [.. Target.Latin1([OpenApi, Har, Insomnia, "url = a.test\n-H \"a: b\"\nnext\nurl b", .. exports]),
                .. extra], Import, typeof(ImportException)),
        ];
    }

    private static Target Text(string name, string[] seeds, Func<string, object> run, params Type[] refusals) =>
        new(name, [.. seeds.Select(RawText.Encode)], bytes => run(RawText.Decode(bytes)), refusals);

    private static object Url(string text) =>
        (UrlParser.Resolve(UrlParser.Parse("http://a/b/c"), text).Path.Length / 4, Secrets.MaskUrl(text) == text,
            UrlParser.Parse(text).Port > 0);

    /// <summary>What imports must also export, in every format.</summary>
    private static object Import(byte[] bytes)
    {
        var result = Importer.Read(bytes, "fuzz");
        var notices = Enum.GetValues<ExportFormat>()
            .Sum(format => Exporter.Write(result.Collection, format, withSecrets: false).Notices.Count);
        return (result.Format, result.RequestCount, result.Notices.Count, notices);
    }
}
