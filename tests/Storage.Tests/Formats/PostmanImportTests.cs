using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class PostmanImportTests
{
    private static readonly ImportResult Shop = Imports.Read(Samples.Postman);

    [Fact]
    public void Folders_variables_and_descriptions_keep_their_places()
    {
        Assert.Equal(
            ["Shop/Café", "Shop/Item", "Shop/Login", "Shop/Keyed/Upload", "Shop/Keyed/Query"],
            Shop.All().Select(planned => planned.Path));
        Assert.Equal(
            [new("host", "a.test"), new("api_token", "t0ken", Secret: true), new("importedApiKey", "k", Secret: true)],
            Shop.Collection.Root.Variables);
        Assert.Equal("All of it", Shop.Collection.Root.Description);
    }

    [Fact]
    public void A_request_inherits_the_collection_s_auth_and_follows_redirects()
    {
        var request = Shop.Request("Café");

        Assert.Equal(
            ("http://{{host}}/a%20b", "{{api_token}}", true), (request.Url, request.Auth.Token, request.Redirects.Follow));
    }

    [Fact]
    public void Path_variables_disabled_rows_and_settings_are_carried_over() => Assert.Equal(
        new()
        {
            Url = "http://{{host}}:81/items/7/{{part}}?x=1",
            Method = "PUT",
            DisabledParams = [new("y", "2", Disabled: true)],
            Headers = [new("A", "1"), new("B", "2", Disabled: true), new("Accept", "*/*")],
            Body = new() { Kind = BodyKind.Json, Text = """{"a":{"id":"{{$guid}}","n":"{{randomCity}}"}}""" },
            Tls = new() { Insecure = true },
        },
        Shop.Request("Item"));

    [Fact]
    public void Version_2_0_auth_and_a_url_in_parts_are_read()
    {
        var request = Shop.Request("Login");

        Assert.Equal(("https://a.test/login", @"D\u", AuthSchemes.Ntlm), (request.Url, request.Auth.User, request.Auth.Schemes));
        Assert.Equal([new("a", "1 2")], request.Body.Fields);
    }

    [Fact]
    public void The_nearest_auth_replaces_all_the_others()
    {
        var (upload, query) = (Shop.Request("Upload"), Shop.Request("Query"));

        Assert.Equal([new("X-Key", "{{importedApiKey}}")], upload.Headers);
        Assert.Empty(query.Headers);
        Assert.False(upload.Auth.Enabled || query.Auth.Enabled);
    }

    [Fact]
    public void Files_and_graphql_become_their_kinds_of_body()
    {
        Assert.Equal(
            [new("f", "/no/a.png", PartSource.File), new("f", "/no/b.png", PartSource.File)], Shop.Request("Upload").Body.Parts);
        Assert.Equal(new() { Kind = BodyKind.GraphQl, Text = "{ me }", Variables = "{}" }, Shop.Request("Query").Body);
    }

    [Fact]
    public void A_plain_test_script_gives_a_check_and_a_capture()
    {
        Assert.Equal([new(Expected: "201")], Shop.Saved("Login").Checks);
        Assert.Equal([new("token", Subject.JsonPath, "$.auth[0].token", Secret: true)], Shop.Saved("Login").Captures);
    }

    [Theory]
    [InlineData("if (x) pm.response.to.have.status(200)")]
    [InlineData("// pm.response.to.have.status(200)")]
    public void A_statement_that_may_not_run_gives_no_check(string code) => Assert.Empty(Imports.Read($$"""
        { "item": [{ "name": "A", "request": "a", "event": [{ "listen": "test", "script": { "exec": "{{code}}" } }] }] }
        """).Saved("A").Checks);

    [Theory]
    [InlineData("Login: Its pre-request script was left out.")]
    [InlineData("Login: Its test script was left out, apart from 1 check and 1 capture.")]
    [InlineData("Item: Its setting tlsCipherSelection was left out.")]
    [InlineData("Item: {{$randomCity}} has no equivalent.")]
    [InlineData("Keyed/Query: Its hawk auth is not supported")]
    [InlineData("Reads the file /no/b.png, which does not exist.")]
    [InlineData("Set these variables before sending: part, randomCity.")]
    public void What_is_not_carried_over_is_listed(string notice) => Shop.HasNotice(notice);

    [Fact]
    public void The_body_of_a_get_is_kept_but_not_sent()
    {
        var request = Imports.Read("""
            { "item": [{ "name": "A", "request": { "url": "a", "body": { "mode": "raw", "raw": "x" } } }] }
            """).Request("A");

        Assert.Equal((BodyKind.None, "x", null), (request.Body.Kind, request.Body.Text, request.Method));
    }

    [Fact]
    public void An_environment_file_gives_an_environment() => Assert.Equal(
        [new("Live", [new("host", "b.test"), new("pin", "1", Secret: true, Disabled: true)])],
        Imports.Read("""
            { "name": "Live", "values": [{ "key": "host", "value": "b.test" }, { "key": "pin", "value": 1,
              "type": "secret", "enabled": false }] }
            """).Collection.Environments);

    [Fact]
    public void An_API_key_stays_out_of_an_export_whatever_its_name()
    {
        var imported = Imports.Read("""
            { "item": [{ "name": "A", "request": { "url": "a", "auth": { "type": "apikey",
              "apikey": { "key": "shop", "value": "hush+1", "in": "query" } } } }] }
            """);

        Assert.Equal("a?shop={{importedApiKey}}", imported.Request("A").Url);
        Assert.Equal([new("importedApiKey", "hush%2B1", Secret: true)], imported.Collection.Root.Variables);
        Assert.DoesNotContain("hush", Exporter.Write(imported.Collection, ExportFormat.Json, withSecrets: false).Text);
    }

    [Fact]
    public void Comments_leave_a_JSON_body_and_a_query_is_encoded_as_Postman_sends_them()
    {
        var request = Imports.Read("""
            { "item": [{ "name": "A", "request": { "method": "POST", "url": "a?q=\"é\"&r=%41", "body": { "mode": "raw",
              "raw": "{\"u\":\"http://a\"/* b */}// c", "options": { "raw": { "language": "json" } } } } }] }
            """).Request("A");

        Assert.Equal(("a?q=%22%C3%A9%22&r=%41", """{"u":"http://a"}"""), (request.Url, request.Body.Text));
    }
}
