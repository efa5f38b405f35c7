using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class HttpFileImportTests
{
    private static readonly ImportResult File = Imports.Read(Samples.Http);

    [Fact]
    public void Directives_continued_lines_and_clear_text_credentials_are_read()
    {
        var request = File.Request("login");

        Assert.Equal(("{{base}}/login?a=1&b=2", "me", "p w"), (request.Url, request.Auth.User, request.Auth.Password));
        Assert.Equal(
            (false, 0.5, HttpVersionChoice.Http11), (request.Redirects.Follow, request.Limits.MaxSeconds, request.Http.Version));
        Assert.Equal([new("user", "{{who}}"), new("note", "a&b")], request.Body.Fields);
        Assert.Equal("Gets a token.", File.Saved("login").Description);
    }

    [Fact]
    public void A_variable_with_a_second_value_gets_a_second_name()
    {
        Assert.Equal(
            [new("base", "http://a.test"), new("who", "{{env.USER}} café"), new("base-3", "http://b.test")],
            File.Collection.Root.Variables);
        Assert.Equal("{{base-3}}/files", File.Request("Upload").Url);
        File.HasNotice("Reads the environment variable USER.");
    }

    [Fact]
    public void Handlers_and_request_variables_become_checks_and_captures()
    {
        Assert.Equal([new(Expected: "200")], File.Saved("login").Checks);
        Assert.Equal(
            [new("id", Subject.JsonPath, "$.user.id"), new("login.token", Subject.JsonPath, "$.token", Secret: true)],
            File.Saved("login").Captures);
        Assert.Equal([new("Authorization", "Bearer {{login.token}}")], File.Request("Upload").Headers);
    }

    [Fact]
    public void Multipart_and_graphql_are_taken_apart()
    {
        Assert.Equal(
            [new("title", "Hello"), new("image", "/no/1.png", PartSource.File) { ContentType = "image/png" }],
            File.Request("Upload").Body.Parts);
        Assert.Equal(
            new() { Kind = BodyKind.GraphQl, Text = "query { me }", Variables = """{ "a": 1 }""" }, File.Request("Query").Body);
    }

    [Fact]
    public void A_body_with_no_type_is_sent_with_none()
    {
        var request = File.Request("Plain");

        Assert.Equal(("http://a.test/notes", "one\n\ntwo"), (request.Url, request.Body.Text));
        Assert.Equal([new("Content-Type")], request.Headers);
    }

    [Fact]
    public void A_curl_command_can_use_the_file_s_variables() =>
        Assert.Equal(new() { Url = "{{base-3}}/1", Method = "DELETE" }, File.Request("Pasted"));

    [Fact]
    public void A_body_file_is_found_beside_the_http_file()
    {
        using var folder = new TempFolder();

        var result = Importer.Read(folder.Write("api/a.http", "### A\nPOST a.test\n\n< ./body.json\n"));

        Assert.Equal(folder.PathOf("api/body.json"), result.Request("A").Body.Path);
        result.HasNotice("body.json, which does not exist.");
    }

    [Theory]
    [InlineData("POST http://a.test\n{\"a\": 1}", "api.txt:2: \"{\"a\": 1}\" is not a header. Put an empty line before a body")]
    [InlineData("GET http://a.test\n\n###\nsome words", "api.txt:4: \"some words\" is not a request line.")]
    public void A_mistake_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Imports.Refusal(text));

    [Fact]
    public void An_environment_file_gives_each_of_its_environments() => Assert.Equal(
        [new("dev", [new("host", "a.test"), new("v", "1")])],
        Imports.Read("""{ "$shared": { "v": 1, "host": "x" }, "dev": { "host": "a.test" } }""", "http-client.env.json")
            .Collection.Environments);

    [Fact]
    public void An_encoded_variable_and_a_random_range_mean_what_they_do_in_VS_Code()
    {
        var imported = Imports.Read("@q = a&b\n### A\nGET http://a/?q={{%q}}&n={{$randomInt 7 8}}");

        var scope = new Scope(Scope.Define(imported.Collection.Root.Variables, ""));
        Assert.Equal("http://a/?q=a%26b&n=7", scope.Preview(imported.Request("A").Url));
    }

    [Fact]
    public void The_environments_beside_a_file_come_with_it_and_the_private_ones_win()
    {
        using var folder = new TempFolder();
        folder.Write("http-client.env.json", """{ "dev": { "host": "a", "pw": "" } }""");
        folder.Write("http-client.private.env.json", """{ "dev": { "pw": "p" } }""");

        var imported = Importer.Read(folder.Write("api.http", "GET {{host}}"));

        Assert.Equal([new("dev", [new("pw", "p", Secret: true), new("host", "a")])], imported.Collection.Environments);
    }
}
