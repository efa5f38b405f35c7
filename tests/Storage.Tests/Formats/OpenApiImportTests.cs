using System.Text.Json.Nodes;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class OpenApiImportTests
{
    private static readonly ImportResult Pets = Imports.Read(Samples.OpenApi);

    [Fact]
    public void Tags_become_folders_and_servers_become_environments()
    {
        Assert.Equal(["Café/Pets/Replace", "Café/photo"], Pets.All().Select(planned => planned.Path));
        Assert.Equal([new("baseUrl", "https://eu.a.test/v1"), new("pet-id", "7")], Pets.Collection.Root.Variables);
        Assert.Equal(new("Local", [new("baseUrl", "{{host}}/v1")]), Pets.Collection.Environments[1]);
    }

    [Fact]
    public void Required_parameters_are_on_and_optional_ones_are_off()
    {
        var request = Pets.Request("Replace");

        Assert.Equal("{{baseUrl}}/pets/{{pet-id}}", request.Url);
        Assert.Equal([new("limit", "20", Disabled: true)], request.DisabledParams);
        Assert.Equal([new("X-Trace", "{{X-Trace}}"), new("Accept", "application/json")], request.Headers);
    }

    [Fact]
    public void An_example_is_made_from_a_schema_that_refers_to_itself() => Assert.Equal(
        """{"name":"{{!Rex}}","kind":"dog","born":"2000-01-01","young":[]}""",
        JsonNode.Parse(Pets.Request("Replace").Body.Text!)!.ToJsonString());

    [Fact]
    public void An_operation_s_security_replaces_the_document_s()
    {
        var oauth = Pets.Request("Replace").Auth.OAuth;

        Assert.Equal((OAuthGrant.ClientCredentials, "https://a.test/token", "write"), (oauth.Grant, oauth.TokenUrl, oauth.Scope));
        Assert.Equal([new("X-Key", "{{key}}")], Pets.Request("photo").Headers);
    }

    [Fact]
    public void A_binary_property_becomes_a_file_to_choose() =>
        Assert.Equal([new("image", "{{image}}", PartSource.File), new("note", "string")], Pets.Request("photo").Body.Parts);

    [Fact]
    public void A_reference_to_another_server_is_named_and_not_fetched()
    {
        using var server = new ScriptedServer(Reply.Ok("{}"));

        var result = Imports.Read(Samples.OpenApi.Replace("other.yaml", server.Url));

        result.HasNotice($"{server.Url}#/parameter is to another file");
        result.HasNotice("#/components/schemas/Loop leads in a circle");
        Assert.Equal(0, server.Connections);
    }

    [Fact]
    public void References_into_the_middle_of_a_bundled_file_are_followed()
    {
        var result = Imports.Read("""
            openapi: 3.0.0
            paths:
              /a:
                post:
                  parameters: [{ name: q, in: query, required: true, example: 1 }]
                  requestBody: { content: { application/json: { schema: { properties: { n: { type: boolean } } } } } }
              /b:
                put:
                  parameters: [{ $ref: "#/paths/~1a/post/parameters/0" }]
                  requestBody:
                    content:
                      application/json: { schema: { $ref: "#/paths/~1a/post/requestBody/content/application~1json/schema" } }
              /c: { $ref: "#/paths/~1b" }
            """);

        Assert.Equal(
            ("{{baseUrl}}/c?q=1", "{\n  \"n\": false\n}"), (result.Request("PUT /c").Url, result.Request("PUT /c").Body.Text));
    }

    [Fact]
    public void Swagger_2_is_read()
    {
        var result = Imports.Read("""
            { "swagger": "2.0", "info": { "title": "T" }, "host": "a.test", "basePath": "/v2", "schemes": ["https"],
              "securityDefinitions": { "b": { "type": "basic" } },
              "definitions": { "N": { "properties": { "n": { "type": "integer" } } } },
              "paths": { "/a": {
                "post": { "consumes": ["application/x-www-form-urlencoded"], "security": [{ "b": [] }],
                  "parameters": [{ "name": "q", "in": "formData", "type": "string", "default": "x" }] },
                "put": { "parameters": [{ "name": "body", "in": "body", "schema": { "$ref": "#/definitions/N" } }] } } } }
            """);

        Assert.Equal([new("baseUrl", "https://a.test/v2")], result.Collection.Root.Variables);
        Assert.Equal([new("q", "x")], result.Request("POST /a").Body.Fields);
        Assert.Equal("{{username}}", result.Request("POST /a").Auth.User);
        Assert.Equal("{\n  \"n\": 0\n}", result.Request("PUT /a").Body.Text);
    }

    [Fact]
    public void Schemas_that_fan_out_give_an_example_of_bounded_size()
    {
        static string Properties(int next) =>
            string.Join(", ", "abcdefgh".Select(name => $"{name}: {{ $ref: '#/components/schemas/S{next}' }}"));
        var schemas = Enumerable.Range(0, 30).Select(at => $"    S{at}: {{ properties: {{ {Properties((at + 1) % 30)} }} }}");

        var result = Imports.Read($$"""
            openapi: 3.1.0
            paths:
              /a: { post: { requestBody: { content: { application/json: { schema: { $ref: '#/components/schemas/S0' } } } } } }
            components:
              schemas:
            {{string.Join('\n', schemas)}}
            """);

        Assert.InRange(result.Request("POST /a").Body.Text!.Length, 100, 100_000);
        result.HasNotice("cut off after 1000 values");
    }

    [Fact]
    public void Aliases_that_multiply_are_refused()
    {
        var levels = Enumerable.Range(1, 12)
            .Select(level => $"a{level}: &a{level} [{string.Join(',', Enumerable.Repeat($"*a{level - 1}", 9))}]");

        Assert.Contains("aliases expand", Imports.Refusal($"openapi: 3.0.0\na0: &a0 x\n{string.Join('\n', levels)}"));
    }

    [Theory]
    [InlineData("openapi: 3.0.0\na: &a [*a]", "api.txt:2: the alias *a has no complete anchor")]
    [InlineData("openapi: 3.0.0\na: b\n c: d\n", "api.txt:3: this is not valid YAML.")]
    [InlineData("openapi: 3.0.0\na:\n\tb: c", "api.txt:3: this is not valid YAML. It is indented with a tab")]
    [InlineData("openapi: 4.0.0", "api.txt: OpenAPI 4.0.0 is not supported.")]
    public void A_fault_is_named(string text, string message) => Assert.StartsWith(message, Imports.Refusal(text));

    [Theory]
    [InlineData("style: deepObject, example: { a: 1, b: x }", "q%5Ba%5D=1&q%5Bb%5D=x")]
    [InlineData("example: { a: 1, b: [x, y] }", "a=1&b=x&b=y")]
    [InlineData("style: pipeDelimited, explode: false, example: [a, b]", "q=a%7Cb")]
    public void A_query_parameter_is_written_in_its_style(string parameter, string query) => Assert.EndsWith(
        $"/a?{query}",
        Imports.Read($$"""
            openapi: 3.0.3
            paths: { /a: { get: { summary: A, parameters: [{ name: q, in: query, required: true, {{parameter}} }] } } }
            """).Request("A").Url);

    [Fact]
    public void Path_parameters_of_one_name_keep_their_own_examples()
    {
        var imported = Imports.Read("""
            openapi: 3.0.3
            servers: [{ url: "http://h" }]
            paths:
              /pets/{id}: { get: { parameters: [{ name: id, in: path, example: 5 }] } }
              /owners/{id}: { get: { parameters: [{ name: id, in: path, example: ada }] } }
            """);

        var scope = new Scope(Scope.Define(imported.Collection.Root.Variables, ""));
        Assert.Equal(
            ["http://h/pets/5", "http://h/owners/ada"], imported.All().Select(each => scope.Preview(each.Saved.Request.Url)));
    }
}
